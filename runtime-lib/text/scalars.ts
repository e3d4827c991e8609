// The text of values that have no parts.
import { civilFromDays, dayOf, microsecondOfDay } from "../calendar/civil.ts";
import type { NodeHandle } from "../values/handle.ts";
import type { Duration, Time } from "../values/time.ts";

/** At most ten decimals and at least one. */
export function floatText(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return "0.0";
  if (!Number.isFinite(value)) return String(value);
  if (size < 1e-6 || size >= 1e21) return value.toExponential(10).replace(/(\.\d+?)0*e/, "$1e");
  // The shortest exact form comes first: ten decimals of 1234567.1 would show its binary error.
  const shortest = String(value);
  const point = shortest.indexOf(".");
  if (point < 0) return `${shortest}.0`;
  return shortest.length - point <= 11 ? shortest : withoutFinalZeros(value.toFixed(10));
}

/** The shortest text that reads back as the same float, and not as an int. */
export function exactFloatText(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  return Number.isInteger(value) && Math.abs(value) < 1e21 ? `${value}.0` : `${value}`;
}

/** A latitude or longitude, at nine decimals. */
export function degreesText(degrees: number): string {
  return withoutFinalZeros(degrees.toFixed(9));
}

function withoutFinalZeros(fixed: string): string {
  return fixed.replace(/(\.\d+?)0*$/, "$1");
}

/** ISO 8601 in UTC, with six decimals unless the second is whole. */
export function timeText({ us }: Time): string {
  const ofDay = microsecondOfDay(us);
  const second = (ofDay / 1e6) | 0;
  const microsecond = ofDay - second * 1e6;
  const clock = `${twoDigits((second / 3600) | 0)}:${twoDigits(((second / 60) | 0) % 60)}:${twoDigits(second % 60)}`;
  return `${dateText(dayOf(us))}T${clock}${microsecond === 0 ? "" : `.${padded(microsecond, 6)}`}Z`;
}

/** An export writes many times of one day in a row. */
let lastDate = { days: 0, text: "1970-01-01" };

function dateText(days: number): string {
  if (days !== lastDate.days) {
    const { year, month, day } = civilFromDays(days);
    lastDate = {
      days,
      text: `${year < 0 ? "-" : ""}${padded(Math.abs(year), 4)}-${twoDigits(month)}-${twoDigits(day)}`,
    };
  }
  return lastDate.text;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

function padded(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

export const DURATION_SUFFIXES: readonly (readonly [string, bigint])[] = [
  ["day", 86_400_000_000n],
  ["hour", 3_600_000_000n],
  ["min", 60_000_000n],
  ["s", 1_000_000n],
  ["ms", 1000n],
  ["us", 1n],
];

/** As a literal: `1day2hour`, `8ms278us`. */
export function durationText({ us }: Duration): string {
  if (us === 0) return "0s";
  let rest = us < 0 ? -BigInt(us) : BigInt(us);
  let text = us < 0 ? "-" : "";
  for (const [suffix, size] of DURATION_SUFFIXES) {
    if (rest >= size) text += `${rest / size}${suffix}`;
    rest %= size;
  }
  return text;
}

/** The id, as 16 hex digits. */
export function handleText({ id }: NodeHandle): string {
  return BigInt.asUintN(64, BigInt(id)).toString(16).padStart(16, "0");
}
