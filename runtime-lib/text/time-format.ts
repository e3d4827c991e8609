// What `@format` makes of a time or a duration in a file.
import { formatTime } from "../calendar/format.ts";
import { settings } from "../host/settings.ts";
import type { FieldFormat } from "../types/type.ts";
import { div, type int, mod } from "../values/int.ts";
import { Duration, Time } from "../values/time.ts";
import { Raw } from "./form.ts";
import { exactFloatText } from "./scalars.ts";

/** The values of `DurationUnit`, which a format names but a program need not have loaded. */
const UNIT_SIZES: Readonly<Record<string, number>> = {
  microseconds: 1,
  milliseconds: 1000,
  seconds: 1e6,
  minutes: 60e6,
  hours: 3600e6,
  days: 86_400e6,
  weeks: 604_800e6,
  months: 2_628_000e6,
  years: 31_536_000e6,
};

/** In microseconds. */
export function unitSize(unit: string): number {
  return UNIT_SIZES[unit];
}

/** A number of the format's unit, or the string of its pattern; `undefined` where the format has no say. */
export function formatted(value: unknown, { unit, pattern, zone }: FieldFormat): Raw | string | undefined {
  if (!(value instanceof Time || value instanceof Duration)) return undefined;
  if (unit !== undefined) return new Raw(countText(value.us, unitSize(unit)));
  if (pattern === undefined || value instanceof Duration) return undefined;
  return formatTime(value.us, pattern, zone ?? settings.zone);
}

function countText(us: int, size: number): string {
  if (mod(us, size) === 0) return String(div(us, size));
  if (Math.abs(Number(us)) < 2 ** 51) return exactFloatText(Number(us) / size);
  // A float has too few digits to give back the microsecond.
  const decimals = Math.ceil(Math.log10(size));
  const digits = String((BigInt(us) * 10n ** BigInt(decimals + 1)) / BigInt(size));
  return `${digits.slice(0, -decimals - 1)}.${digits.slice(-decimals - 1)}`.replace(/0+$/, "");
}
