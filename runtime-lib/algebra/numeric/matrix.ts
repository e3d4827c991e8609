import { scratchArrays } from "./scratch.ts";

/** Row-major. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** Elements in a block of rows that is worked on at once: few enough to stay in the second-level cache. */
const BLOCK_ELEMENTS = 32768;

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

/** How many rows of this width to take at a time, so that a tall matrix needs little scratch memory. */
export function rowsPerBlock(columns: number): number {
  return Math.max(256, Math.floor(BLOCK_ELEMENTS / Math.max(columns, 1)));
}

/** `a · b`, or `a · bᵀ`. */
export function multiply(a: Matrix, b: Matrix, transposeB = false): Matrix {
  const result = zeros(a.rows, transposeB ? b.rows : b.columns);
  const [k, n] = [a.columns, result.columns];
  const block = Math.min(a.rows, rowsPerBlock(Math.max(k, n)));
  const [{ f64 }, left, right, product] = scratchArrays(block * k, k * n, block * n);
  const [A, B, C] = [left.byteOffset, right.byteOffset, product.byteOffset];
  right.set(b.data);
  for (let row = 0; row < a.rows; row += block) {
    const m = Math.min(block, a.rows - row);
    left.set(a.data.subarray(row * k, (row + m) * k));
    f64.matrixProduct(m, n, k, 1, A, k, false, B, b.columns, transposeB, 0, C, n);
    result.data.set(product.subarray(0, m * n), row * n);
  }
  return result;
}

/** The power of two that brings the largest element near 1, so that sums of squares neither overflow nor vanish. */
export function unitScale(data: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < data.length; i++) largest = Math.max(largest, Math.abs(data[i]));
  return largest === 0 ? 1 : 2 ** Math.min(-Math.floor(Math.log2(largest)), 1023);
}
