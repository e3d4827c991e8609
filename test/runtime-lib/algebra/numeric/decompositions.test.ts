import fc from "fast-check";
import { symmetricEigensystem } from "../../../../runtime-lib/algebra/numeric/eigen.ts";
import { leastSquares } from "../../../../runtime-lib/algebra/numeric/least-squares.ts";
import { multiply, zeros } from "../../../../runtime-lib/algebra/numeric/matrix.ts";
import { largestGap, matrixOf, product, randomMatrix, SEEDED, transposed } from "./matrices.ts";

const size = (max: number) => fc.integer({ min: 1, max });

/** Whole elements keep the rank exact. */
function ofRank(rows: number, columns: number, rank: number, seed: number) {
  const whole = (m: number, n: number, offset: number) => {
    const matrix = randomMatrix(m, n, seed + offset);
    return { ...matrix, data: matrix.data.map((x) => Math.round(8 * x)) };
  };
  return product(whole(rows, rank, 0), whole(rank, columns, 1));
}

test("a product of several blocks of rows matches the scalar one", () => {
  const [a, b] = [randomMatrix(700, 130, 1), randomMatrix(130, 7, 2)];
  expect(largestGap(multiply(a, b).data, product(a, b).data)).toBeLessThan(1e-13);
  expect(largestGap(multiply(a, transposed(b), true).data, product(a, b).data)).toBeLessThan(1e-13);
});

describe("least squares", () => {
  test("leaves a residual that is orthogonal to every column, at any shape and rank", () => {
    const isOrthogonal = (m: number, n: number, rank: number, targets: number, seed: number) => {
      const [x, y] = [ofRank(m, n, rank, seed), randomMatrix(m, targets, seed + 2)];
      const fitted = product(x, leastSquares(x, y));
      return largestGap(product(transposed(x), fitted).data, product(transposed(x), y).data) < 1e-8;
    };
    fc.assert(fc.property(size(30), size(12), size(12), size(3), fc.nat(), isOrthogonal), { ...SEEDED, numRuns: 500 });
    expect(isOrthogonal(20_000, 5, 3, 2, 1)).toBe(true);
  });

  test("gives the shortest solution, which is the one in the span of the rows", () => {
    fc.assert(
      fc.property(size(20), size(12), size(4), fc.nat(), (m, n, rank, seed) => {
        const x = ofRank(m, n, rank, seed);
        const shortest = product(transposed(x), randomMatrix(m, 1, seed + 2));
        return largestGap(leastSquares(x, product(x, shortest)).data, shortest.data) < 1e-7;
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });

  test("solves a system whose normal equations are singular in 64 bits", () => {
    const x = matrixOf(3, 2, (i, j) => (i === 0 ? 1 : Number(i === j + 1) * 1e-9));
    const w = matrixOf(2, 1, (i) => i + 1);
    expect(largestGap(leastSquares(x, product(x, w)).data, w.data)).toBeLessThan(1e-6);
  });

  test.each([1e-200, 1e200])("does not mind elements near %d", (scale) => {
    const x = matrixOf(5, 2, (i, j) => scale * (i + 1) ** j);
    const y = matrixOf(5, 1, (i) => scale * (3 + 2 * (i + 1)));
    expect(largestGap(leastSquares(x, y).data, [3, 2])).toBeLessThan(1e-13);
  });

  test("of nothing but zeros is zero", () => {
    expect([...leastSquares(zeros(3, 2), randomMatrix(3, 1, 1)).data]).toEqual([0, 0]);
  });
});

describe("the eigensystem of a symmetric matrix", () => {
  test("is orthonormal, descends, and rebuilds the matrix", () => {
    fc.assert(
      fc.property(size(20), size(20), fc.nat(), (n, rank, seed) => {
        const half = randomMatrix(n, rank, seed);
        const signed = matrixOf(n, rank, (i, j) => half.data[i * rank + j] * (j % 3 === 2 ? -1 : 1));
        const a = product(signed, transposed(half));
        const { values, vectors } = symmetricEigensystem(a);
        const stretched = matrixOf(n, n, (i, j) => values[i] * vectors.data[i * n + j]);
        const identity = matrixOf(n, n, (i, j) => Number(i === j));
        expect(largestGap(product(vectors, transposed(vectors)).data, identity.data)).toBeLessThan(1e-13);
        expect(largestGap(product(transposed(vectors), stretched).data, a.data)).toBeLessThan(1e-12);
        expect([...values]).toEqual([...values].sort((x, y) => y - x));
      }),
      SEEDED,
    );
  });

  test("signs each vector by the first of its largest components", () => {
    const { values, vectors } = symmetricEigensystem(matrixOf(2, 2, (i, j) => (i === j ? 1 : -0.5)));
    expect(largestGap(values, [1.5, 0.5])).toBeLessThan(1e-14);
    expect([...vectors.data].map(Math.sign)).toEqual([1, -1, 1, 1]);
  });
});
