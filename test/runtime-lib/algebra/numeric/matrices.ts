// Seeded matrices, and scalar arithmetic to check the SIMD code against.

import { type Matrix, zeros } from "../../../../runtime-lib/algebra/numeric/matrix.ts";

export const SEEDED = { seed: 20, numRuns: 100 };

/** Uniform in −1..1. */
export function noise(length: number, seed: number): Float64Array {
  let state = (Math.abs(seed) % 2147483646) + 1;
  return new Float64Array(length).map(() => {
    for (let i = 0; i < 3; i++) state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  });
}

export function randomMatrix(rows: number, columns: number, seed: number): Matrix {
  return { rows, columns, data: noise(rows * columns, seed) };
}

export function matrixOf(rows: number, columns: number, element: (i: number, j: number) => number): Matrix {
  const { data } = zeros(rows, columns);
  return { rows, columns, data: data.map((_, at) => element(Math.floor(at / columns), at % columns)) };
}

export function transposed(a: Matrix): Matrix {
  return matrixOf(a.columns, a.rows, (i, j) => a.data[j * a.columns + i]);
}

export function product(a: Matrix, b: Matrix): Matrix {
  return matrixOf(a.rows, b.columns, (i, j) => {
    let sum = 0;
    for (let d = 0; d < a.columns; d++) sum += a.data[i * a.columns + d] * b.data[d * b.columns + j];
    return sum;
  });
}

/** NaN if either has one, which fails every comparison. */
export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce((gap, x, i) => Math.max(gap, Math.abs(x - b[i])), 0);
}
