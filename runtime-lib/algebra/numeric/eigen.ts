import { orthogonaliseRows } from "./jacobi.ts";
import { type Matrix, unitScale, zeros } from "./matrix.ts";

export interface Eigensystem {
  /** Descending. */
  readonly values: Float64Array;
  /** One unit vector per row, signed so that its largest component is positive. */
  readonly vectors: Matrix;
}

/** Components this close count as equally large, so that rounding does not decide a vector's sign. */
const SIGN_TOLERANCE = 1e-9;

/**
 * Diagonalises the symmetric part of a finite square matrix. Shifted until it is positive definite, a symmetric matrix
 * has its eigenvalues and eigenvectors as its singular values and vectors.
 */
export function symmetricEigensystem({ rows: n, data }: Matrix): Eigensystem {
  const scale = unitScale(data);
  const shifted = zeros(n, n);
  let squaredNorm = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      shifted.data[i * n + j] = (data[i * n + j] * scale + data[j * n + i] * scale) / 2;
      squaredNorm += shifted.data[i * n + j] ** 2;
    }
  }
  // No eigenvalue is larger in size than the norm.
  const shift = Math.ceil(Math.sqrt(squaredNorm)) + 1;
  for (let i = 0; i < n; i++) shifted.data[i * n + i] += shift;

  const lengths = orthogonaliseRows(shifted, n);
  const order = Array.from(lengths.keys()).sort((i, j) => lengths[j] - lengths[i]);
  const vectors = zeros(n, n);
  order.forEach((row, rank) => {
    const vector = shifted.data.subarray(row * n, (row + 1) * n).map((x) => x / lengths[row]);
    vectors.data.set(withLargestPositive(vector), rank * n);
  });
  return { values: Float64Array.from(order, (row) => (lengths[row] - shift) / scale), vectors };
}

function withLargestPositive(vector: Float64Array): Float64Array {
  const largest = vector.reduce((size, x) => Math.max(size, Math.abs(x)), 0);
  const leading = vector.find((x) => Math.abs(x) >= largest - SIGN_TOLERANCE)!;
  return leading < 0 ? vector.map((x) => 0 - x) : vector;
}
