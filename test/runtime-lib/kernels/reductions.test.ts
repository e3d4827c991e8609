import { rigs, upTo } from "./guarded.ts";

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const squaredGap = (a: number[], b: number[]) => total(a.map((value, i) => (value - b[i]) ** 2));
const rowsOf = (values: number[], rows: number, columns: number) =>
  Array.from({ length: rows }, (_, row) => values.slice(row * columns, (row + 1) * columns));

function softmax(row: number[]) {
  const powers = row.map((value) => Math.exp(value - Math.max(...row)));
  return powers.map((power) => power / total(powers));
}

describe.each(rigs)("in %s", (_, rig) => {
  const k = rig.kernels;
  const shapes = upTo(3).flatMap((rows) => upTo(10).map((columns) => [rows, columns]));

  test("reductions match the scalar ones at every size", () => {
    for (const n of upTo(37)) {
      const a = rig.numbers(n, 1).map((value) => rig.round(value - 2));
      const b = rig.numbers(n, 2);
      const { result } = rig.run([a, b], (A, B) => [
        k.sum(n, A),
        k.dot(n, A, B),
        k.squaredDistance(n, A, B),
        k.maximum(n, A),
      ]);
      const expected = [total(a), total(a.map((value, i) => value * b[i])), squaredGap(a, b), Math.max(...a)];
      rig.expectClose(result, expected, `size ${n}`, { ulps: 32 });
    }
  });

  test("warping a constant costs its gap to each element, and the least gap for each one too many", () => {
    for (const m of upTo(6).slice(1)) {
      for (const n of upTo(9).slice(1)) {
        const [a, b] = [new Array(m).fill(2), rig.numbers(n, 1)];
        const { result } = rig.run([a, b, b], (A, B, row) => k.warpingCost(m, A, n, B, 0, row));
        const gaps = b.map((value) => (2 - value) ** 2);
        rig.expectClose([result], [total(gaps) + Math.max(m - n, 0) * Math.min(...gaps)], `${m}×${n}`);
      }
    }
  });

  test("the maximum passes over NaNs", () => {
    expect(rig.run([[Number.NaN, 1, 7, -3, Number.NaN]], (x) => k.maximum(5, x)).result).toBe(7);
  });

  test("distances between all pairs of rows match the scalar ones", () => {
    for (const [m, features] of shapes) {
      for (const n of upTo(9)) {
        const [a, b, y] = [m * features, n * features, m * n].map((size, seed) => rig.numbers(size, seed));
        const { after } = rig.run([a, b, y], (A, B, Y) => k.squaredDistances(m, n, features, A, B, Y));
        const expected = rowsOf(a, m, features).flatMap((p) => rowsOf(b, n, features).map((q) => squaredGap(p, q)));
        rig.expectClose(after[2], expected, `${m}×${n}×${features}`);
      }
    }
  });

  test.each([
    ["rowsPlus", (x: number, r: number) => x + r],
    ["rowsMinus", (x: number, r: number) => x - r],
    ["rowsTimes", (x: number, r: number) => x * r],
  ] as const)("%s applies one row to all", (name, reference) => {
    for (const [rows, columns] of shapes) {
      const [x, row] = [rig.numbers(rows * columns, 1), rig.numbers(columns, 2)];
      const { after } = rig.run([x, row, x], (X, R, Y) => k[name](rows, columns, X, R, Y));
      rig.expectClose(
        after[2],
        x.map((value, i) => reference(value, row[i % columns])),
        `${rows}×${columns}`,
      );
    }
  });

  test("columns are summed and enclosed", () => {
    for (const [rows, columns] of shapes) {
      const [x, start] = [rig.numbers(rows * columns, 1), rig.numbers(columns, 2)];
      const { after } = rig.run([x, start, start, start], (X, sums, least, greatest) => {
        k.addRows(rows, columns, X, sums);
        k.encloseRows(rows, columns, X, least, greatest);
      });
      const all = start.map((first, j) => [first, ...rowsOf(x, rows, columns).map((row) => row[j])]);
      const expected = [...all.map(total), ...all.map((c) => Math.min(...c)), ...all.map((c) => Math.max(...c))];
      rig.expectClose(after.slice(1).flat(), expected, `${rows}×${columns}`);
    }
  });

  test("softmax and its logarithm do not overflow", () => {
    for (const [rows, columns] of shapes) {
      const x = rig.numbers(rows * columns, 1, 4).map((value) => rig.round(value + 1000));
      const { after } = rig.run([x, x, x], (X, Y, logs) => {
        k.softmax(rows, columns, X, Y);
        k.logSoftmax(rows, columns, X, logs);
      });
      const expected = rowsOf(x, rows, columns).flatMap(softmax);
      rig.expectClose(after.slice(1).flat(), [...expected, ...expected.map(Math.log)], `${rows}×${columns}`);
    }
  });

  test("the gradients of softmax and its logarithm match their Jacobians", () => {
    for (const [rows, columns] of shapes) {
      const [y, dy, dx] = [1, 2, 3].map((seed) => rig.numbers(rows * columns, seed));
      const { after } = rig.run([y, dy, dx, dx], (Y, DY, plain, log) => {
        k.softmaxBackward(rows, columns, Y, DY, plain);
        k.logSoftmaxBackward(rows, columns, Y, DY, log);
      });
      const through = (jacobian: (j: number, i: number) => number) =>
        dx.map(
          (before, i) =>
            before +
            total(
              upTo(columns - 1)
                .map((c) => i - (i % columns) + c)
                .map((j) => dy[j] * jacobian(j, i)),
            ),
        );
      const expected = [
        ...through((j, i) => y[i] * (Number(i === j) - y[j])),
        ...through((j, i) => Number(i === j) - Math.exp(y[i])),
      ];
      rig.expectClose(after.slice(2).flat(), expected, `${rows}×${columns}`, { ulps: 32 });
    }
  });
});
