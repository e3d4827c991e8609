// Reading and filtering the spectrum of a real signal. Bins `k` and `n − k` are one frequency, and a `cut` is the number
// of frequencies that are kept, from the lowest.

import { countToReach, runningShares } from "./shares.ts";

export function frequencyCount(bins: Float64Array): number {
  return Math.floor(bins.length / 4) + 1;
}

export function magnitudesOf(bins: Float64Array): Float64Array {
  const magnitudes = new Float64Array(frequencyCount(bins));
  for (let k = 0; k < magnitudes.length; k++) {
    const plain = Math.sqrt(bins[2 * k] ** 2 + bins[2 * k + 1] ** 2);
    // `hypot` is many times slower, and needed only where the squares overflow or vanish.
    magnitudes[k] = plain > 1e-150 && plain < Infinity ? plain : Math.hypot(bins[2 * k], bins[2 * k + 1]);
  }
  return magnitudes;
}

export function lowPassSize(bins: Float64Array, ratio: number): number {
  return countToReach(runningShares(magnitudesOf(bins)), ratio);
}

/** Sets the frequencies from `cut` up to 0, in place. */
export function lowPass(bins: Float64Array, cut: number): Float64Array {
  return bins.fill(0, 2 * cut, Math.max(bins.length - 2 * cut + 2, 0));
}

/** The signal at a position between or beyond its samples. */
export function signalAt(bins: Float64Array, position: number, cut: number): number {
  const n = bins.length / 2;
  let sum = 0;
  for (let k = 0; k < cut; k++) {
    const angle = (2 * Math.PI * ((k * position) % n)) / n;
    const weight = k === 0 || 2 * k === n ? 1 : 2;
    sum += weight * (bins[2 * k] * Math.cos(angle) - bins[2 * k + 1] * Math.sin(angle));
  }
  return sum / n;
}
