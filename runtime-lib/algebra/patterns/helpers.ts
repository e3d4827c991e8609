import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { isComplex } from "../../std/core/tensor-data.ts";
import { sameShape, shapeText } from "../../std/core/tensor-shape.ts";
import type { TimeWindow } from "../../std/util/time-window.ts";
import { builtin } from "../../types/builtin.ts";
import { anything } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { fromSlot } from "../../values/cast.ts";
import { GclMap } from "../../values/map.ts";
import type { Time } from "../../values/time.ts";
import { euclideanDistance, warpedDistance } from "../numeric/distances.ts";
import { countBefore } from "../numeric/samples.ts";
import { numberOf } from "../series.ts";
import { readComplex, readReals, readVector, writeVector, wrongShape } from "../tensors.ts";
import { type Point, valueBetween } from "./gaps.ts";
import { DistanceMetricsBase } from "./helpers.gen.ts";
import { normalise } from "./normalisation.ts";
import { readWindow, timeIn } from "./stretch.ts";
import type { MatchingNormalisation } from "./types.gen.ts";

export class DistanceMetrics extends DistanceMetricsBase {
  static euclidean(t1: Tensor, t2: Tensor): number {
    if (!sameShape(t1.lengths, t2.lengths)) throw wrongShape("t2", t2, shapeText(t1.lengths));
    if (isComplex(t1.type()) || isComplex(t2.type())) return euclideanDistance(readComplex(t1), readComplex(t2));
    return euclideanDistance(readReals("t1", t1), readReals("t2", t2));
  }

  static dtw(t1: Tensor, t2: Tensor, _workspace: Tensor): number {
    const [a, b] = [readVector("t1", t1), readVector("t2", t2)];
    return a.includes(Number.NaN) || b.includes(Number.NaN) ? Number.NaN : warpedDistance(a, b, Infinity);
  }
}

export function timeWindowFirstTime(window: TimeWindow): Time | null {
  return window.firstTime();
}

export function timeWindowLastTime(window: TimeWindow): Time | null {
  return window.lastTime();
}

export function timeWindowToMap(window: TimeWindow): GclMap<Time, unknown> {
  const map = new GclMap<Time, unknown>(builtin.Map.of(builtin.time, anything));
  for (const walk = window.$walk(); walk.next(); ) map.set(walk.key, fromSlot(window, 0, walk.value));
  return map;
}

export function slice(window: TimeWindow, from: Time, to: Time): GclArray {
  const values: unknown[] = [];
  if (from.us < to.us) {
    for (const walk = window.$walk({ from, to, excludeTo: true }); walk.next(); )
      values.push(fromSlot(window, 0, walk.value));
  }
  return GclArray.from(values);
}

export function extrapolateSeries(series: NodeTime, time: Time): number | null {
  const pointAt = (key: Time | null): Point | null => key && { time: key, value: numberOf(series.getAt(key)) };
  return valueAround(pointAt(series.resolveTimeAt(time)), pointAt(series.next(time)), time);
}

export function extrapolateWindow(window: TimeWindow, time: Time): number | null {
  const stretch = readWindow(window);
  const pointAt = (i: number): Point | null =>
    i in stretch.times ? { time: timeIn(stretch, stretch.times[i]), value: stretch.values[i] } : null;
  const next = countBefore(stretch, Number(time.since(stretch.origin).us) + 1);
  return valueAround(pointAt(next - 1), pointAt(next), time);
}

export function toTensor(window: TimeWindow, mode: MatchingNormalisation | null, out: Tensor): Tensor {
  return writeVector(out, normalise(readWindow(window).values, mode));
}

/** `before` is the entry in force at `time`, and `after` the one that follows it. */
function valueAround(before: Point | null, after: Point | null, time: Time): number | null {
  if (before === null) return null;
  const known = [before, after].filter((point): point is Point => point !== null && !Number.isNaN(point.value));
  return known.length === 2 ? valueBetween(known[0], known[1], time) : (known[0]?.value ?? null);
}
