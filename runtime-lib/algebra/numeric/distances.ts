import { scratchArrays } from "./scratch.ts";

/** Below this length, copying into the kernels' memory costs more than it saves. */
const KERNEL_FROM = 512;

/** Of two arrays of one length, real or complex. */
export function euclideanDistance(a: Float64Array, b: Float64Array): number {
  if (a.length >= KERNEL_FROM) {
    const [{ f64 }, left, right] = scratchArrays(a.length, a.length);
    left.set(a);
    right.set(b);
    return Math.sqrt(f64.squaredDistance(a.length, left.byteOffset, right.byteOffset));
  }
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/**
 * Dynamic time warping: the root of the least sum of squared differences along any monotonic pairing of two non-empty
 * arrays. A pair with a NaN in it costs `missingCost`, which is a number.
 */
export function warpedDistance(a: Float64Array, b: Float64Array, missingCost: number): number {
  const [{ f64 }, left, right, row] = scratchArrays(a.length, b.length, b.length);
  left.set(a);
  right.set(b);
  return Math.sqrt(f64.warpingCost(a.length, left.byteOffset, b.length, right.byteOffset, missingCost, row.byteOffset));
}
