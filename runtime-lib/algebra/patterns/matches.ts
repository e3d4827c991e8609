// Sliding a window along a series, and keeping each window's best pattern.

import { spanOf } from "../numeric/samples.ts";
import type { Stretch } from "./stretch.ts";

/** Scores windows against one pattern. It is given them in order of time. */
export type Scorer = (window: Stretch) => number;

/** The windows that have a score, in order of time: an element of each array for each. */
export interface Matches {
  /** From the series' origin. */
  readonly times: Float64Array;
  readonly scores: Float64Array;
  readonly patterns: Int32Array;
}

export function longestSpan(patterns: readonly Stretch[]): number {
  return patterns.reduce((longest, pattern) => Math.max(longest, spanOf(pattern)), 0);
}

/** A window starts at each entry, and is as long as the longest pattern. */
export function bestMatches(
  series: Stretch,
  patterns: readonly Stretch[],
  scorerFor: (pattern: Stretch, index: number) => Scorer,
): Matches {
  const scorers = patterns.map(scorerFor);
  const { origin, times, values } = series;
  const span = longestSpan(patterns);
  const size = times.length;
  const [starts, scores, best] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
  let count = 0;
  for (let from = 0, to = 0; from < size && times[from] + span <= times[size - 1]; from++) {
    while (to < size && times[to] <= times[from] + span) to++;
    const window = { origin, times: times.subarray(from, to), values: values.subarray(from, to) };
    scores[count] = Number.NaN;
    for (let index = 0; index < scorers.length; index++) {
      const score = scorers[index](window);
      if (score > scores[count] || Number.isNaN(scores[count])) {
        scores[count] = score;
        best[count] = index;
      }
    }
    if (!Number.isNaN(scores[count])) starts[count++] = times[from];
  }
  return { times: starts.subarray(0, count), scores: scores.subarray(0, count), patterns: best.subarray(0, count) };
}
