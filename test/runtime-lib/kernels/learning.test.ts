// The kernels of the compute engine, in every module and for every length of tail. The engine's own tests compare the
// optimizers with their rules.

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

  /** The kind of an array of the rig's precision. */
  const kind = rig.epsilon > 1e-10 ? 2 : 3;

  test.each([
    [1, 1, 1],
    [5, 3, 1],
    [6, 9, 7],
    [3, 17, 2],
    [5, 19, 4000],
    [2, 3, 9000],
  ])("distances from %i rows to %i of %i features", (m, n, features) => {
    const [a, b] = [rig.numbers(m * features, 1), rig.numbers(n * features, 2)];
    const row = (matrix: number[], i: number) => matrix.slice(i * features, (i + 1) * features);
    const distance = (p: number[], q: number[]) => Math.sqrt(p.reduce((sum, x, i) => sum + (x - q[i]) ** 2, 0));
    const expected = upTo(m * n - 1).map((pair) => distance(row(a, Math.floor(pair / n)), row(b, pair % n)));
    const { after } = rig.run([a, b, expected.map(() => -1)], (...at) =>
      k.distanceMatrix(m, n, features, at[0], at[1], at[2]),
    );
    rig.expectClose(after[2], expected, "distances", { ulps: 40 });
  });

  test.each([1, 2, 3, 7, 32, 33, 70])("the first best of %i columns, passing over NaNs", (columns) => {
    const rows = upTo(columns - 1).map((best) => upTo(columns - 1).map((i) => (i >= best ? -2 : i % 3 ? 5 : NaN)));
    for (const sign of [1, -1]) {
      const x = [...rows, rows[0].map(() => NaN)].flat().map((value) => value * sign);
      const blank = upTo(columns).map(() => 9);
      const { after } = rig.run([x, blank, blank], (...at) =>
        k.bestOfRows(columns + 1, columns, at[0], sign, at[1], kind, at[2]),
      );
      expect(after[1]).toEqual([...upTo(columns - 1), 0]);
      expect(after[2]).toEqual([...rows.map(() => -2 * sign), NaN]);
    }
  });

  test("rows and counts by class", () => {
    const classes = [1, 0, 1];
    const sums = rig.run([upTo(8), classes, [1, 1, 1, 0, 0, 0]], (x, by, y) =>
      k.addRowsByClass(3, 3, x, by, kind, y, kind),
    );
    expect(sums.after[2]).toEqual([4, 5, 6, 6, 8, 10]);
    expect(rig.run([classes, [10, 20]], (by, y) => k.addCounts(3, by, kind, y, kind)).after[1]).toEqual([11, 22]);
    const firstBad = (last: number) => rig.run([[0, last]], (by) => k.firstNonClass(2, by, kind, 2)).result;
    expect([1, 2, -1, 0.5, NaN].map(firstBad)).toEqual([2, 1, 1, 1, 1]);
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
