// Least squares by orthogonal transformations. The normal equations would square the condition number.
//
// A system is one matrix [X | Y]: the first `n` columns are the unknowns' and the others the targets.

import type { Kernels } from "../../kernels/index.ts";
import { orthogonaliseRows } from "./jacobi.ts";
import { type Matrix, rowsPerBlock, unitScale, zeros } from "./matrix.ts";
import { addressOf, scratchArrays } from "./scratch.ts";

/** The shortest `W` that minimises `‖X · W − Y‖`, for finite matrices with the same number of rows. */
export function leastSquares(x: Matrix, y: Matrix): Matrix {
  const n = x.columns;
  const [xScale, yScale] = [unitScale(x.data), unitScale(y.data)];
  const copyRow: CopyRow = (row, target, at, step) => {
    for (let j = 0; j < n; j++) target[at + j * step] = x.data[row * n + j] * xScale;
    for (let j = 0; j < y.columns; j++) target[at + (n + j) * step] = y.data[row * y.columns + j] * yScale;
  };
  const system = zeros(Math.min(x.rows, n), n + y.columns);
  if (x.rows >= n) triangulate(x.rows, copyRow, system);
  else for (let row = 0; row < x.rows; row++) copyRow(row, system.data, row * system.columns, 1);

  const cutoff = Math.max(x.rows, n) * Number.EPSILON;
  const isRegular = x.rows >= n && conditionBound(system) * cutoff < 1;
  const solution = isRegular ? backSubstitute(system) : shortestSolution(system, n, cutoff);
  return { ...solution, data: solution.data.map((w) => (w * xScale) / yScale) };
}

/** Writes one row of the system to `target`, from index `at`, its elements `step` apart. */
type CopyRow = (row: number, target: Float64Array, at: number, step: number) => void;

/**
 * Reduces a tall system to the equivalent upper triangular one, by Householder reflections. Each block of rows is put
 * under the triangle so far and folded into it, so the work stays in the cache.
 */
function triangulate(rows: number, copyRow: CopyRow, triangle: Matrix): void {
  const { rows: n, columns } = triangle;
  const block = Math.min(rows, rowsPerBlock(columns));
  const height = n + block;
  const [{ f64 }, byColumn] = scratchArrays(columns * height);
  byColumn.fill(0);
  for (let first = 0; first < rows; first += block) {
    const count = Math.min(block, rows - first);
    for (let i = 0; i < count; i++) copyRow(first + i, byColumn, n + i, height);
    for (let j = 0; j < n; j++) reflect(f64, byColumn, height, j, n, count);
  }
  for (let i = 0; i < n; i++) {
    for (let j = i; j < columns; j++) triangle.data[i * columns + j] = byColumn[j * height + i];
  }
}

/** Folds the `count` elements of column `j` that start at row `from` into its diagonal, and turns later columns along. */
function reflect(f64: Kernels, byColumn: Float64Array, height: number, j: number, from: number, count: number): void {
  const tail = addressOf(byColumn, j * height + from);
  const tailSquare = f64.dot(count, tail, tail);
  // What is left of a dependent column shrinks with every reflection, until its square is too small to be accurate.
  if (tailSquare < 1e-200) return;
  const diagonal = byColumn[j * height + j];
  const reflected = (diagonal < 0 ? 1 : -1) * Math.sqrt(diagonal * diagonal + tailSquare);
  const head = diagonal - reflected;
  byColumn[j * height + j] = reflected;
  for (let column = (j + 1) * height; column < byColumn.length; column += height) {
    const other = addressOf(byColumn, column + from);
    const factor = (head * byColumn[column + j] + f64.dot(count, tail, other)) / (head * reflected);
    byColumn[column + j] += factor * head;
    f64.addScaled(count, tail, other, factor);
  }
}

/** At least the ratio of a triangle's largest singular value to its least: `‖R‖ · ‖R⁻¹‖`. NaN or ∞ if it is singular. */
function conditionBound({ rows: n, columns, data }: Matrix): number {
  const withIdentity = zeros(n, 2 * n);
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) withIdentity.data[i * 2 * n + j] = data[i * columns + j];
  }
  const size = norm(withIdentity.data);
  for (let i = 0; i < n; i++) withIdentity.data[i * 2 * n + n + i] = 1;
  return size * norm(backSubstitute(withIdentity).data);
}

function norm(data: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += data[i] * data[i];
  return Math.sqrt(sum);
}

function backSubstitute({ rows: n, columns, data }: Matrix): Matrix {
  const targets = columns - n;
  const solution = zeros(n, targets);
  const w = solution.data;
  for (let i = n - 1; i >= 0; i--) {
    for (let t = 0; t < targets; t++) w[i * targets + t] = data[i * columns + n + t];
    for (let j = i + 1; j < n; j++) {
      const factor = data[i * columns + j];
      for (let t = 0; t < targets; t++) w[i * targets + t] -= factor * w[j * targets + t];
    }
    for (let t = 0; t < targets; t++) w[i * targets + t] /= data[i * columns + i];
  }
  return solution;
}

/** Once the equations are orthogonal each can be solved alone, along its own direction, and the solutions add up. */
function shortestSolution(system: Matrix, n: number, cutoff: number): Matrix {
  const { rows, columns, data } = system;
  const targets = columns - n;
  const singularValues = orthogonaliseRows(system, n);
  const least = cutoff * singularValues.reduce((a, b) => Math.max(a, b), 0);
  const solution = zeros(n, targets);
  for (let i = 0; i < rows; i++) {
    if (singularValues[i] <= least) continue;
    for (let t = 0; t < targets; t++) {
      const factor = data[i * columns + n + t] / singularValues[i] ** 2;
      for (let j = 0; j < n; j++) solution.data[j * targets + t] += factor * data[i * columns + j];
    }
  }
  return solution;
}
