// Numbers in a `nodeTime` of any type.

import type { NodeTime } from "../graph/nodes/node-time.ts";
import { asFloat, floatToSlot } from "../values/cast.ts";
import type { Time } from "../values/time.ts";

/** An int or float as a series, a table or an `any` holds it. Null is NaN. */
export function numberOf(value: unknown): number {
  return asFloat(value) ?? Number.NaN;
}

export function setFloatAt(series: NodeTime, time: Time, value: number): void {
  series.setAt(time, floatToSlot(series, 0, value));
}
