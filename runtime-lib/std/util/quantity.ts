// The four types that statistics can measure (int, float, time and duration) as numbers, and the way back.
import type { Type } from "../../types/type.ts";
import { fromAny, typeName } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { box, toAny, WholeFloat } from "../../values/float.ts";
import { type int, roundToInt } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";

/** A float, or an int with all its 64 bits. `<` orders the two together. */
export type Magnitude = number | bigint;

/** Times and durations count as microseconds, and null as NaN. */
export function magnitudeOf(value: unknown): Magnitude {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (value instanceof WholeFloat) return value.value;
  if (value instanceof Time || value instanceof Duration) return value.us;
  if (value === null) return NaN;
  throw fault(`expected a number, a time or a duration, found \`${typeName(value)}\``);
}

export function numberOf(value: unknown): number {
  return Number(magnitudeOf(value));
}

/** Statistics skip what is not finite. */
export function isCounted(magnitude: Magnitude): boolean {
  return typeof magnitude === "bigint" || Number.isFinite(magnitude);
}

export function isWhole({ kind }: Type): boolean {
  return kind === "int" || kind === "time" || kind === "duration";
}

/** A computed number as a value of `type`: rounded if that is whole, and a float if it is `any`. */
export function quantityOf<T>(magnitude: Magnitude, type: Type): T {
  if (!isWhole(type)) return (type.kind === "float" ? Number(magnitude) : box(Number(magnitude))) as T;
  const whole: int = typeof magnitude === "bigint" ? magnitude : roundToInt(magnitude);
  if (type.kind === "int") return whole as T;
  return (type.kind === "time" ? new Time(whole) : new Duration(whole)) as T;
}

/** A value that is held as `from`, checked and held as `to`. */
export function convert<T>(value: unknown, from: Type, to: Type): T {
  return (from === to ? value : fromAny(toAny(value, from), to)) as T;
}

/** The lesser of the two; `known` in a tie, and `value` if there is none yet. */
export function least<T>(known: T | null, value: T): T {
  return known === null || magnitudeOf(value) < magnitudeOf(known) ? value : known;
}

export function greatest<T>(known: T | null, value: T): T {
  return known === null || magnitudeOf(value) > magnitudeOf(known) ? value : known;
}
