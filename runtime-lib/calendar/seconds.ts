// The calendar counts in whole seconds, which fit a plain number over the whole range of `time`.
import { fault, type GclError } from "../values/error.ts";
import { floorDiv, INT_MAX, INT_MIN, type int, wrapToInt } from "../values/int.ts";

/** Whole seconds since 1970, floored. */
export function secondOf(us: int): number {
  return typeof us === "number" ? Math.floor(us / 1e6) : wideSecondOf(us);
}

function wideSecondOf(us: bigint): number {
  return Number(floorDiv(us, 1e6));
}

export function microsecondOf(us: int): number {
  // The product is exact even just beyond the safe integers, since it is even.
  return typeof us === "number" ? us - Math.floor(us / 1e6) * 1e6 : wideMicrosecondOf(us);
}

function wideMicrosecondOf(us: bigint): number {
  return Number(us - BigInt(wideSecondOf(us)) * 1_000_000n);
}

/** Microseconds since 1970; `undefined` beyond the range of `time`. */
export function tryJoin(second: number, microsecond: number): int | undefined {
  return Math.abs(second) < 9e9 ? second * 1e6 + microsecond : wideJoin(second, microsecond);
}

function wideJoin(second: number, microsecond: number): int | undefined {
  return Math.abs(second) < 1e13 ? withinRange(BigInt(second) * 1_000_000n + BigInt(microsecond)) : undefined;
}

export function join(second: number, microsecond: number): int {
  return tryJoin(second, microsecond) ?? throwBeyondRange();
}

/** For the ends of a calendar unit, which may lie beyond the ends of time. */
export function joinClamped(second: number, microsecond: number): int {
  return tryJoin(second, microsecond) ?? (second < 0 ? INT_MIN : INT_MAX);
}

/** `count * unit + base`, where wrapping would be a silent jump of half a million years. */
export function scaled(count: int, unit: number, base: int = 0): int {
  if (typeof count === "number" && typeof base === "number") {
    const product = count * unit;
    if (Number.isSafeInteger(product) && Number.isSafeInteger(product + base)) return product + base;
  }
  return withinRange(BigInt(count) * BigInt(unit) + BigInt(base)) ?? throwBeyondRange();
}

function withinRange(us: bigint): int | undefined {
  return us >= INT_MIN && us <= INT_MAX ? wrapToInt(us) : undefined;
}

export function beyondRange(): GclError {
  return fault("the result is beyond the range of times and durations, about 292,000 years either way");
}

function throwBeyondRange(): never {
  throw beyondRange();
}
