// Numbers in a `nodeTime` of any type.

import type { NodeTime } from "../graph/nodes/node-time.ts";
import { asFloat, floatToSlot, isFloat, isInt, typeName } from "../values/cast.ts";
import { fault } from "../values/error.ts";
import type { Time } from "../values/time.ts";

/** An int or float as a series, a table or an `any` holds it. Null is NaN. */
export function numberOf(value: unknown): number {
  if (value === null) return Number.NaN;
  if (isFloat(value) || isInt(value)) return asFloat(value)!;
  throw fault(`the series must hold ints or floats, not \`${typeName(value)}\``);
}

export function setFloatAt(series: NodeTime, time: Time, value: number): void {
  series.setAt(time, floatToSlot(series, 0, value));
}
