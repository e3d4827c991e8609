import fc from "fast-check";
import type { Matrix } from "../../../../runtime-lib/algebra/numeric/matrix.ts";
import {
  addRows,
  correlationOf,
  covarianceOf,
  deviationOf,
  meanOf,
  noMoments,
} from "../../../../runtime-lib/algebra/numeric/moments.ts";
import { largestGap, matrixOf, product, randomMatrix, SEEDED, transposed } from "./matrices.ts";

function learn({ rows, columns, data }: Matrix, batch: number) {
  const moments = noMoments(data.slice(0, columns));
  for (let row = 0; row < rows; row += batch) {
    const count = Math.min(batch, rows - row);
    addRows(moments, { rows: count, columns, data: data.subarray(row * columns, (row + count) * columns) });
  }
  return moments;
}

function expectTwoPassResult(x: Matrix, batch: number) {
  const { rows, columns } = x;
  const mean = product(
    matrixOf(1, rows, () => 1 / rows),
    x,
  ).data;
  const centred = matrixOf(rows, columns, (i, j) => x.data[i * columns + j] - mean[j]);
  const covariance = product(transposed(centred), centred).data.map((sum) => sum / Math.max(rows - 1, 1));
  const moments = learn(x, batch);
  expect(largestGap(meanOf(moments), mean)).toBeLessThan(1e-13);
  expect(largestGap(covarianceOf(moments), covariance)).toBeLessThan(1e-13);
}

test("batches of any size give what two passes over all the rows give", () => {
  const size = (max: number) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(size(60), size(9), size(60), fc.nat(), (rows, columns, batch, seed) =>
      expectTwoPassResult(randomMatrix(rows, columns, seed), batch),
    ),
    SEEDED,
  );
  expectTwoPassResult(randomMatrix(25_000, 3, 1), 25_000);
});

test.each([1, 7, 1000])(
  "a column near 1e12 keeps its variance, and a constant one has none, in batches of %d",
  (batch) => {
    const moments = learn(
      matrixOf(1000, 2, (i, j) => (j === 0 ? 1e12 + (i % 2) : 0.1)),
      batch,
    );
    expect(deviationOf(moments)[0]).toBeCloseTo(Math.sqrt(250 / 999), 13);
    expect(deviationOf(moments)[1]).toBe(0);
    expect(meanOf(moments)[1]).toBe(0.1);
    expect([...correlationOf(moments)]).toEqual([1, 0, 0, 0]);
  },
);
