import { type Matrix, rowsPerBlock } from "./matrix.ts";
import { addressOf, scratchArrays } from "./scratch.ts";

/** What is kept of `count` rows. Each array has an element per column, and `comoments` one per pair of columns. */
export interface Moments {
  count: number;
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly sum: Float64Array;
  readonly sumOfSquares: Float64Array;
  /** The first row. The mean is kept relative to it, so that columns far from 0 lose no digits. */
  readonly origin: Float64Array;
  readonly meanFromOrigin: Float64Array;
  /** The sums of products of deviations from the mean. */
  readonly comoments: Float64Array;
}

/** The moments of no rows, ready for rows that begin with `origin`. */
export function noMoments(origin: Float64Array): Moments {
  const n = origin.length;
  return {
    count: 0,
    min: new Float64Array(n).fill(Infinity),
    max: new Float64Array(n).fill(-Infinity),
    sum: new Float64Array(n),
    sumOfSquares: new Float64Array(n),
    origin,
    meanFromOrigin: new Float64Array(n),
    comoments: new Float64Array(n * n),
  };
}

const ARRAYS = ["min", "max", "sum", "sumOfSquares", "origin", "meanFromOrigin", "comoments"] as const;

/** Adds rows to the earlier ones, in place. Blocks are centred on their own mean, and merged as by Chan et al. */
export function addRows(moments: Moments, { rows, columns: n, data }: Matrix): void {
  const size = Math.min(rows, rowsPerBlock(n));
  const kept = ARRAYS.map((name) => moments[name]);
  const lengths = kept.map(({ length }) => length);
  const [{ f64 }, block, squares, blockMean, ...copies] = scratchArrays((size + 1) * n, size * n, n, ...lengths);
  const [min, max, sum, sumOfSquares, origin, mean, comoments] = copies;
  for (let i = 0; i < kept.length; i++) copies[i].set(kept[i]);

  const x = block.byteOffset;
  for (let first = 0; first < rows; first += size) {
    const added = Math.min(size, rows - first);
    const earlier = moments.count + first;
    block.set(data.subarray(first * n, (first + added) * n));

    f64.encloseRows(added, n, x, min.byteOffset, max.byteOffset);
    f64.addRows(added, n, x, sum.byteOffset);
    f64.productOf(added * n, x, x, squares.byteOffset);
    f64.addRows(added, n, squares.byteOffset, sumOfSquares.byteOffset);

    f64.rowsMinus(added, n, x, origin.byteOffset, x);
    f64.addRows(added, n, x, blockMean.fill(0).byteOffset);
    f64.scale(n, blockMean.byteOffset, blockMean.byteOffset, 1 / added);
    f64.rowsMinus(added, n, x, blockMean.byteOffset, x);

    // The gap between the two means adds to the comoments just as one more row would, with this weight.
    const gap = addressOf(block, added * n);
    f64.differenceOf(n, blockMean.byteOffset, mean.byteOffset, gap);
    f64.addScaled(n, gap, mean.byteOffset, added / (earlier + added));
    f64.scale(n, gap, gap, Math.sqrt((earlier * added) / (earlier + added)));
    f64.matrixProduct(n, n, added + 1, 1, x, n, true, x, n, false, 1, comoments.byteOffset, n);
  }

  for (let i = 0; i < kept.length; i++) kept[i].set(copies[i]);
  moments.count += rows;
}

export function meanOf({ origin, meanFromOrigin }: Moments): Float64Array {
  return origin.map((first, j) => first + meanFromOrigin[j]);
}

/** The sample covariance, which is 0 for one row. */
export function covarianceOf({ count, comoments }: Moments): Float64Array {
  return comoments.map((comoment) => comoment / Math.max(count - 1, 1));
}

export function deviationOf({ count, origin, comoments }: Moments): Float64Array {
  return origin.map((_, j) => Math.sqrt(comoments[j * origin.length + j] / Math.max(count - 1, 1)));
}

/** A constant column's correlations are 0, with itself too. */
export function correlationOf({ origin, comoments }: Moments): Float64Array {
  const n = origin.length;
  const spread = origin.map((_, j) => Math.sqrt(comoments[j * n + j]));
  return comoments.map((comoment, index) => {
    const [i, j] = [Math.floor(index / n), index % n];
    if (spread[i] === 0 || spread[j] === 0) return 0;
    if (i === j && Number.isFinite(comoment)) return 1;
    return Math.min(Math.max(comoment / (spread[i] * spread[j]), -1), 1);
  });
}

/** The moments of the columns from `from` up to, but without, `to`. */
export function ofColumns(moments: Moments, from: number, to: number): Moments {
  const [n, width] = [moments.origin.length, to - from];
  const comoments = new Float64Array(width * width);
  for (let i = from; i < to; i++)
    comoments.set(moments.comoments.subarray(i * n + from, i * n + to), (i - from) * width);
  return {
    count: moments.count,
    min: moments.min.slice(from, to),
    max: moments.max.slice(from, to),
    sum: moments.sum.slice(from, to),
    sumOfSquares: moments.sumOfSquares.slice(from, to),
    origin: moments.origin.slice(from, to),
    meanFromOrigin: moments.meanFromOrigin.slice(from, to),
    comoments,
  };
}
