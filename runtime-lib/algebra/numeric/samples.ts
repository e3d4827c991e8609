// A stretch of a series in memory, and the ways of reading it between its entries.

/** Times ascend, in microseconds from any origin. A missing value is NaN. */
export interface Samples {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

export function spanOf({ times }: Samples): number {
  return times.length === 0 ? 0 : times[times.length - 1] - times[0];
}

export function withoutMissing(samples: Samples): Samples {
  const { times, values } = samples;
  if (!values.includes(Number.NaN)) return samples;
  return { times: times.filter((_, i) => !Number.isNaN(values[i])), values: values.filter((x) => !Number.isNaN(x)) };
}

/** How many entries are earlier than `time`. */
export function countBefore({ times }: Samples, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function interpolate(before: number, after: number, fraction: number): number {
  return fraction === 0 ? before : before + (after - before) * fraction;
}

/**
 * Fills `out` with the values at ascending offsets from the first entry: on the line between the known values around
 * each, or beyond them the nearest. With no known value they are NaN.
 */
export function readLinearly(samples: Samples, offsets: Float64Array, out: Float64Array): Float64Array {
  const { times, values } = withoutMissing(samples);
  const last = times.length - 1;
  if (last < 0) return out.fill(Number.NaN);
  for (let i = 0, at = 0; i < offsets.length; i++) {
    const time = samples.times[0] + offsets[i];
    while (at < last && times[at + 1] <= time) at++;
    out[i] =
      at === last || time <= times[at]
        ? values[at]
        : interpolate(values[at], values[at + 1], (time - times[at]) / (times[at + 1] - times[at]));
  }
  return out;
}

/** Fills the complex array `out` with the value in force at each `step` from the first entry. */
export function readInForce({ times, values }: Samples, step: number, out: Float64Array): Float64Array {
  for (let i = 0, at = 0; 2 * i < out.length; i++) {
    while (at + 1 < times.length && times[at + 1] <= times[0] + i * step) at++;
    out[2 * i] = values[at];
    out[2 * i + 1] = 0;
  }
  return out;
}

/** The mean of the known values. It is exact for a constant, whose deviation is then exactly 0. */
export function meanOfKnown(values: Float64Array): number {
  let origin = Number.NaN;
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    if (count++ === 0) origin = values[i];
    sum += values[i] - origin;
  }
  return origin + sum / count;
}

/** The sample deviation of the known values: 0 for fewer than two. */
export function deviationOfKnown(values: Float64Array): number {
  const mean = meanOfKnown(values);
  let squares = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    squares += (values[i] - mean) ** 2;
    count++;
  }
  return count < 2 ? 0 : Math.sqrt(squares / (count - 1));
}
