// Symbolic aggregate approximation (SAX): a stretch of a series as a short word, one symbol for each slice's mean.

import { interpolate, type Samples, spanOf } from "./samples.ts";

/** Where each symbol starts: the minimum, the quantiles `i / size` up to the last but one, and the maximum. */
export function symbolBoundaries(values: Float64Array, size: number): number[] {
  const sorted = values.slice().sort();
  return Array.from({ length: size }, (_, i) => {
    if (i === size - 1) return sorted[sorted.length - 1];
    const rank = (i * (sorted.length - 1)) / size;
    return interpolate(sorted[Math.floor(rank)], sorted[Math.ceil(rank)], rank % 1);
  });
}

export function symbolOf(value: number, boundaries: readonly number[]): number {
  let symbol = boundaries.length - 1;
  while (symbol > 0 && !(boundaries[symbol] <= value)) symbol--;
  return symbol;
}

/** Neighbours count as equal, since their values may be as close as any two with one symbol. */
export function symbolDistance(a: number, b: number, boundaries: readonly number[]): number {
  return Math.abs(a - b) <= 1 ? 0 : Math.abs(boundaries[a] - boundaries[b]);
}

/**
 * The mean of each of `slices` equal parts of the span. A part has its start and not its end, but the last has both.
 * One with no known value takes `standIn` of its start, as an offset from the first entry.
 */
export function sliceMeans(samples: Samples, slices: number, standIn: (offset: number) => number): number[] {
  const { times, values } = samples;
  const span = spanOf(samples);
  const means: number[] = [];
  for (let slice = 0, at = 0; slice < slices; slice++) {
    const end = slice === slices - 1 ? Infinity : (span * (slice + 1)) / slices;
    // Summed from the first value, so that a constant's mean is that constant and stays on its side of a boundary.
    let first = 0;
    let sum = 0;
    let count = 0;
    for (; at < times.length && times[at] - times[0] < end; at++) {
      if (Number.isNaN(values[at])) continue;
      if (count++ === 0) first = values[at];
      sum += values[at] - first;
    }
    means.push(count > 0 ? first + sum / count : standIn(Math.ceil((span * slice) / slices)));
  }
  return means;
}
