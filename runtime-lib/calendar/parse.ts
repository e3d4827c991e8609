// Reading a time by a pattern. A null pattern is ISO 8601.
import { fault, type GclError } from "../values/error.ts";
import type { int } from "../values/int.ts";
import { civilFromDays, daysFromCivil, daysInYear } from "./civil.ts";
import { clockAt, impossibleField, instantOf, wallSeconds } from "./clock.ts";
import { MONTHS, Patterns, WEEKDAYS } from "./pattern.ts";
import { isSpace, Scanner, type WrittenTime } from "./scanner.ts";
import { tryJoin } from "./seconds.ts";
import { zoneNamed } from "./zone.ts";

type Reader = (scanner: Scanner) => unknown;

const READERS: Readonly<Record<string, Reader>> = {
  Y: (s) => (s.year = s.digits(4, 4)),
  C: (s) => (s.century = s.digits(1, 2)),
  y: (s) => (s.yearOfCentury = s.digits(1, 2)),
  m: (s) => (s.month = s.digits(1, 2)),
  b: (s) => (s.month = s.name(MONTHS) + 1),
  B: (s) => (s.month = s.name(MONTHS) + 1),
  d: (s) => (s.day = s.digits(1, 2)),
  e: (s) => (s.day = spacePadded(s)),
  j: (s) => (s.dayOfYear = s.digits(1, 3)),
  H: (s) => (s.hour = s.digits(1, 2)),
  k: (s) => (s.hour = spacePadded(s)),
  I: (s) => (s.hourOfHalfDay = s.digits(1, 2)),
  l: (s) => (s.hourOfHalfDay = spacePadded(s)),
  p: (s) => (s.afternoon = s.name(["am", "pm"]) === 1),
  P: (s) => (s.afternoon = s.name(["am", "pm"]) === 1),
  M: (s) => (s.minute = s.digits(1, 2)),
  S: (s) => (s.second = s.digits(1, 2)),
  f: (s) => (s.microsecond = s.fraction()),
  s: (s) => (s.epoch = s.signed(1, Infinity)),
  z: (s) => (s.offset = s.utcOffset()),
  ":z": (s) => (s.offset = s.utcOffset()),
  Z: (s) => s.zoneOrOffset(),
  "+": (s) => s.iso(),
  // Weekdays and weeks are read and ignored.
  a: (s) => s.name(WEEKDAYS),
  A: (s) => s.name(WEEKDAYS),
  u: (s) => s.digits(1, 1),
  w: (s) => s.digits(1, 1),
  U: (s) => s.digits(1, 2),
  V: (s) => s.digits(1, 2),
  W: (s) => s.digits(1, 2),
  g: (s) => s.digits(1, 2),
  G: (s) => s.digits(4, 4),
};

const patterns = new Patterns<Reader>({
  literal: (text) => (scanner) => {
    for (let i = 0; i < text.length; i++) {
      if (isSpace(text[i])) scanner.skipSpace();
      else scanner.expect(text[i]);
    }
  },
  specifier: (name) => READERS[name],
});

function spacePadded(scanner: Scanner): number {
  scanner.skipSpace();
  return scanner.digits(1, 2);
}

/** Microseconds since 1970. Text with no offset or zone of its own is read in `zone`. */
export function parseTime(text: string, pattern: string | null, zone: string, gap: "fail" | "nearest" = "fail"): int {
  const written = parseWritten(text, pattern);
  const instant = writtenInstant(written, zone, gap);
  if (instant !== undefined) return instant;
  const skipped = written.offset === undefined && Math.abs(written.year) < 10_000;
  throw unreadable(text, skipped ? `the clocks skip it in ${written.zone ?? zone}` : "it is beyond the range of time");
}

/** As `parseTime`, but `undefined` for text that it refuses, which costs far less than an error. A bad pattern throws. */
export function tryParseTime(
  text: string,
  pattern: string | null,
  zone: string,
  gap: "fail" | "nearest" = "fail",
): int | undefined {
  const written = scan(text, pattern);
  return typeof written === "object" ? writtenInstant(written, zone, gap) : undefined;
}

/** The fields as written. */
export function parseWritten(text: string, pattern: string | null): WrittenTime {
  const written = scan(text, pattern);
  if (typeof written === "object") return written;
  const expected = pattern === null ? "ISO 8601, such as 2024-03-09T10:20:30Z" : `the pattern "${pattern}"`;
  throw unreadable(text, written ?? `it does not fit ${expected}`);
}

/** `undefined` for a mismatch, and the reason for an impossible field. */
function scan(text: string, pattern: string | null): WrittenTime | string | undefined {
  const scanner = new Scanner(text);
  if (pattern === null) scanner.iso();
  else for (const read of patterns.steps(pattern)) read(scanner);
  if (scanner.failed || !scanner.atEnd) return undefined;
  return combineParts(scanner) ?? impossibleField(scanner) ?? scanner;
}

/** Works out the fields that were given indirectly, or says why that is impossible. */
function combineParts(scanner: Scanner): string | undefined {
  const { century, yearOfCentury, dayOfYear, hour, afternoon, epoch } = scanner;
  // A pattern may have `%H` where it means `%I`, and 2:30 PM is still not at night.
  const { hourOfHalfDay = afternoon !== undefined && hour >= 1 && hour <= 12 ? hour : undefined } = scanner;
  if (century !== undefined) scanner.year = century * 100 + (yearOfCentury ?? 0);
  else if (yearOfCentury !== undefined) scanner.year = yearOfCentury + (yearOfCentury < 69 ? 2000 : 1900);
  if (dayOfYear !== undefined) {
    if (dayOfYear < 1 || dayOfYear > daysInYear(scanner.year)) return `${scanner.year} has no day ${dayOfYear}`;
    Object.assign(scanner, civilFromDays(daysFromCivil(scanner.year, 1, dayOfYear)));
  }
  if (hourOfHalfDay !== undefined) {
    if (hourOfHalfDay < 1 || hourOfHalfDay > 12) return `hour ${hourOfHalfDay} is not within 1 to 12`;
    scanner.hour = (hourOfHalfDay % 12) + (afternoon ? 12 : 0);
  }
  if (epoch !== undefined) {
    const us = tryJoin(epoch, scanner.microsecond);
    if (us === undefined) return "it is beyond the range of time";
    Object.assign(scanner, clockAt(us, "UTC"));
  }
  return undefined;
}

function writtenInstant(written: WrittenTime, zone: string, gap: "fail" | "nearest"): int | undefined {
  const wall = wallSeconds(written);
  if (written.offset !== undefined) return tryJoin(wall - written.offset, written.microsecond);
  const instant = zoneNamed(written.zone ?? zone).instantOf(wall, "fail");
  if (instant !== undefined) return tryJoin(instant, written.microsecond);
  return gap === "nearest" ? instantOf(written, written.zone ?? zone, gap) : undefined;
}

function unreadable(text: string, reason: string): GclError {
  return fault(`cannot read "${text.length > 80 ? `${text.slice(0, 80)}…` : text}" as a time: ${reason}`);
}
