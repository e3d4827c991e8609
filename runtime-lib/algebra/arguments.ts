// The errors that the algebra library gives for a call that it cannot serve.

import { floatText } from "../text/scalars.ts";
import { fault } from "../values/error.ts";
import type { int } from "../values/int.ts";

/** An int argument as a number, if it is within `min..max`. */
export function intWithin(name: string, value: int, min: number, max = Infinity): number {
  if (value >= min && value <= max) return Number(value);
  throw fault(`\`${name}\` must be ${max === Infinity ? `at least ${min}` : `from ${min} to ${max}`}, not ${value}`);
}

export function checkedRatio(name: string, value: number): number {
  if (value >= 0 && value <= 1) return value;
  throw fault(`\`${name}\` must be from 0 to 1, not ${floatText(value)}`);
}

/** A field that an earlier call sets. */
export function setBy<T>(call: string, value: T | null): T {
  if (value === null) throw fault(`call \`${call}\` first`);
  return value;
}
