import type { Matrix } from "./matrix.ts";
import { addressOf, scratchArrays } from "./scratch.ts";

/** Convergence is quadratic and takes about ten sweeps. This only bounds the time if rounding keeps it from ending. */
const MAX_SWEEPS = 60;

/**
 * Rotates pairs of rows, in place, until their first `width` elements are orthogonal: the one-sided Jacobi method.
 * Those parts are then the right singular vectors, each times its singular value. The other columns turn along.
 * Gives the singular values, row by row. The elements must be finite, and the largest of them near 1.
 */
export function orthogonaliseRows({ rows, columns, data }: Matrix, width: number): Float64Array {
  const [{ f64 }, work] = scratchArrays(data.length);
  work.set(data);
  const row = (i: number): number => addressOf(work, i * columns);
  const measure = (): Float64Array => new Float64Array(rows).map((_, i) => f64.dot(width, row(i), row(i)));
  const tolerance = Number.EPSILON * Math.sqrt(width);

  for (let sweep = 0, turned = true; turned && sweep < MAX_SWEEPS; sweep++) {
    turned = false;
    const squares = measure();
    // A row that is nothing but rounding noise has no direction to settle on.
    const negligible = (Number.EPSILON / 4) ** 2 * squares.reduce((a, b) => Math.max(a, b), 0);
    for (let i = 0; i < rows; i++) {
      for (let j = i + 1; j < rows && squares[i] > negligible; j++) {
        if (squares[j] <= negligible) continue;
        const overlap = f64.dot(width, row(i), row(j));
        if (Math.abs(overlap) <= tolerance * Math.sqrt(squares[i] * squares[j])) continue;
        const cotangent = (squares[j] - squares[i]) / (2 * overlap);
        const tan = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        f64.rotate(columns, row(i), row(j), cos, cos * tan);
        squares[i] -= tan * overlap;
        squares[j] += tan * overlap;
        turned = true;
      }
    }
  }
  data.set(work);
  return measure().map(Math.sqrt);
}
