// The compute engine's tests check what these kernels compute. These check that, in every module and for every length
// of tail, they stay inside their operands and treat all elements alike.

import { rigs, upTo } from "./guarded.ts";

describe.each(rigs)("%s", (_, rig) => {
  const { kernels: k } = rig;

  test.each<[string, number, (n: number, ...arrays: number[]) => void]>([
    ["regularize", 2, (n, w, g) => k.regularize(n, w, g, 3, 0.1, 0.2)],
    ["momentumStep", 3, (n, w, g, v) => k.momentumStep(n, w, g, v, 0.9, 0.1, 0.2)],
    ["rootMeanStep", 3, (n, w, g, a) => k.rootMeanStep(n, w, g, a, 0.9, 0.1, 0.2, 1e-7)],
    ["adaDeltaStep", 4, (n, w, g, a, u) => k.adaDeltaStep(n, w, g, a, u, 0.9, 0.1, 1e-7)],
    ["adamStep", 4, (n, w, g, m, v) => k.adamStep(n, w, g, m, v, 5, 0.9, 0.99, 0.1, 1e-7, true)],
    ["adaMaxStep", 4, (n, w, g, m, u) => k.adaMaxStep(n, w, g, m, u, 5, 0.9, 0.99, 0.1, 1e-7)],
    ["ftrlStep", 4, (n, w, g, z, squares) => k.ftrlStep(n, w, g, z, squares, 0.1, 0.01, 0.02, 0.5)],
    ["rowsOverNonzero", 3, (n, x, row, y) => k.rowsOverNonzero(1, n, x, row, y)],
  ])("%s gives an array what it gives each element alone", (_name, count, kernel) => {
    for (const n of upTo(9)) {
      const operands = upTo(count - 1).map((seed) => rig.numbers(n, seed).map(Math.abs));
      const { after } = rig.run(operands, (...arrays) => kernel(n, ...arrays));
      for (let i = 0; i < n; i++) {
        const alone = rig.run(
          operands.map((array) => [array[i]]),
          (...arrays) => kernel(1, ...arrays),
        );
        expect(after.map((array) => [array[i]])).toEqual(alone.after);
      }
      if (n > 0) expect(after).not.toEqual(operands);
    }
  });

  test("an optimizer's memory decays to 0, not through the subnormal numbers", () => {
    const leastNormal = rig.epsilon > 1e-10 ? 2 ** -126 : 2 ** -1022;
    const { after } = rig.run([[1], [0], [leastNormal]], (w, g, v) => k.momentumStep(1, w, g, v, 0.5, 0.1, 0));
    expect(after[2]).toEqual([0]);
  });

  test("row sums, and their gradient", () => {
    const x = [1, 2, 3, 4, 5, 6];
    expect(rig.run([x, [10, 20]], (from, y) => k.addRowSums(2, 3, from, y, 2)).after[1]).toEqual([13, 27.5]);
    expect(rig.run([[2, 4], x], (dy, dx) => k.rowSumsBackward(2, 3, dy, dx, 2)).after[1]).toEqual([2, 3, 4, 6, 7, 8]);
  });

  test("isZero finds a number or a NaN in any place", () => {
    const zeros = upTo(6).map(() => -0);
    const isZero = (values: number[]) => Boolean(rig.run([values], (x) => k.isZero(values.length, x)).result);
    expect(isZero(zeros)).toBe(true);
    for (const i of upTo(6)) expect([isZero(zeros.with(i, 1e-30)), isZero(zeros.with(i, NaN))]).toEqual([false, false]);
  });

  test.each([1, 2, 3, 5])("LSTM cells of %i units", (units) => {
    const n = 2 * units;
    const [gates, before, dc, dh] = [4 * n, n, n, n].map((size, seed) => rig.numbers(size, seed));
    const zeros = (size: number) => new Array(size).fill(0);
    const forward = rig.run([gates, before, zeros(n), zeros(n)], (...at) =>
      k.lstmCells(2, units, at[0], at[1], at[2], at[3]),
    );
    const [activated, , c, h] = forward.after;

    const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));
    const gate = (part: number, i: number) => gates[(4 * Math.floor(i / units) + part) * units + (i % units)];
    const cells = before.map((old, i) => sigmoid(gate(1, i)) * old + sigmoid(gate(0, i)) * Math.tanh(gate(2, i)));
    rig.expectClose(c, cells, "c");
    rig.expectClose(
      h,
      cells.map((cell, i) => sigmoid(gate(3, i)) * Math.tanh(cell)),
      "h",
    );

    const backward = rig.run([activated, before, c, dc, dh, zeros(4 * n), zeros(n)], (...at) =>
      k.lstmCellsBackward(2, units, at[0], at[1], at[2], at[3], at[4], at[5], at[6]),
    );
    const dCells = cells.map((cell, i) => dc[i] + dh[i] * sigmoid(gate(3, i)) * (1 - Math.tanh(cell) ** 2));
    rig.expectClose(
      backward.after[6],
      dCells.map((slope, i) => slope * sigmoid(gate(1, i))),
      "dBefore",
    );
  });
});
