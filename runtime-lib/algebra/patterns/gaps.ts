// Turning a range of a series into a pattern: its nulls are filled, and its entries are evenly spaced.

import type { NodeTime } from "../../graph/nodes/node-time.ts";
import { text } from "../../text/text.ts";
import { fault } from "../../values/error.ts";
import { INT_MAX, INT_MIN } from "../../values/int.ts";
import { Time } from "../../values/time.ts";
import { interpolate, readLinearly, spanOf } from "../numeric/samples.ts";
import { numberOf } from "../series.ts";
import { type Stretch, timeIn } from "./stretch.ts";
import { PatternNullStrategy, SamplingPolicy } from "./types.gen.ts";

const MAX_RESAMPLED_SIZE = 1_000_000;

export interface NullFilling {
  readonly timeseries: NodeTime;
  readonly nullStrategy: PatternNullStrategy | null;
  readonly nullReplaceConstant: number | null;
}

export interface Point {
  readonly time: Time;
  readonly value: number;
}

/** The nearest entry before or after `time` that has a value. */
export function knownNeighbour(series: NodeTime, time: Time, side: "before" | "after"): Point | null {
  const end = new Time(side === "before" ? INT_MIN : INT_MAX);
  for (const walk = series.$walk({ from: time, to: end, excludeFrom: true }); walk.next(); ) {
    const value = numberOf(walk.value);
    if (!Number.isNaN(value)) return { time: walk.key, value };
  }
  return null;
}

export function valueBetween(before: Point, after: Point, time: Time): number {
  const fraction = Number(time.since(before.time).us) / Number(after.time.since(before.time).us);
  return interpolate(before.value, after.value, fraction);
}

/** `stretch` is a range of the series. */
export function withNullsFilled(stretch: Stretch, filling: NullFilling): Stretch {
  let fill: ((time: Time) => number) | null = null;
  const values = stretch.values.map((value, i) => {
    if (!Number.isNaN(value)) {
      fill = null;
      return value;
    }
    const time = timeIn(stretch, stretch.times[i]);
    fill ??= gapFiller(filling, time);
    return fill(time);
  });
  return { ...stretch, values };
}

/** Gives the values for the whole run of nulls that holds `gap`. */
function gapFiller({ timeseries, nullStrategy, nullReplaceConstant }: NullFilling, gap: Time): (time: Time) => number {
  const refuse = (reason: string): never => {
    throw fault(`the pattern is null at ${text(gap)}, and ${reason}`);
  };
  const neighbour = (side: "before" | "after"): Point =>
    knownNeighbour(timeseries, gap, side) ?? refuse(`the series has no value ${side} that`);

  switch (nullStrategy) {
    case PatternNullStrategy.replace:
      return () => nullReplaceConstant ?? refuse("so is `nullReplaceConstant`");
    case PatternNullStrategy.previous:
    case PatternNullStrategy.next: {
      const { value } = neighbour(nullStrategy === PatternNullStrategy.next ? "after" : "before");
      return () => value;
    }
    case PatternNullStrategy.interpolate: {
      const [before, after] = [neighbour("before"), neighbour("after")];
      return (time) => valueBetween(before, after, time);
    }
    default:
      return refuse("the engine has no `nullStrategy` that fills it");
  }
}

export function resampled(pattern: Stretch, policy: SamplingPolicy | null): Stretch {
  if (policy === SamplingPolicy.as_is || pattern.times.length === 1) return pattern;
  const size = policy === SamplingPolicy.highest_frequency ? densestSize(pattern) : pattern.times.length;
  const times = new Float64Array(size).map((_, i) => Math.round((spanOf(pattern) * i) / (size - 1)));
  return { origin: pattern.origin, times, values: readLinearly(pattern, times, new Float64Array(size)) };
}

function densestSize(pattern: Stretch): number {
  const { times } = pattern;
  const leastGap = times.reduce((least, time, i) => (i === 0 ? least : Math.min(least, time - times[i - 1])), Infinity);
  const size = Math.floor(spanOf(pattern) / leastGap) + 1;
  if (size <= MAX_RESAMPLED_SIZE) return size;
  throw fault(`at \`highest_frequency\` the pattern has ${size} entries, past the limit of ${MAX_RESAMPLED_SIZE}`);
}
