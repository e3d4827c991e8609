// Writing a time by a pattern.
import type { int } from "../values/int.ts";
import { dayOfWeek, dayOfYear, daysSinceMonday, floorMod, isoWeek } from "./civil.ts";
import { clockAt, wallSeconds, type ZonedClock } from "./clock.ts";
import { MONTHS, Patterns, WEEKDAYS } from "./pattern.ts";

type Writer = (clock: ZonedClock) => string;

/** A number: how to get it, its width, and its padding if that is not zeros. */
type Numeral = readonly [(clock: ZonedClock) => number, number, string?];

const NUMERALS: Readonly<Record<string, Numeral>> = {
  Y: [(clock) => clock.year, 4],
  C: [(clock) => Math.floor(clock.year / 100), 2],
  y: [(clock) => floorMod(clock.year, 100), 2],
  m: [(clock) => clock.month, 2],
  d: [(clock) => clock.day, 2],
  e: [(clock) => clock.day, 2, " "],
  j: [(clock) => dayOfYear(clock) + 1, 3],
  H: [(clock) => clock.hour, 2],
  k: [(clock) => clock.hour, 2, " "],
  I: [(clock) => clock.hour % 12 || 12, 2],
  l: [(clock) => clock.hour % 12 || 12, 2, " "],
  M: [(clock) => clock.minute, 2],
  S: [(clock) => clock.second, 2],
  f: [(clock) => clock.microsecond, 6],
  s: [(clock) => wallSeconds(clock) - clock.offset, 1],
  u: [(clock) => dayOfWeek(clock) || 7, 1],
  w: [dayOfWeek, 1],
  V: [(clock) => isoWeek(clock).week, 2],
  G: [(clock) => isoWeek(clock).year, 4],
  g: [(clock) => floorMod(isoWeek(clock).year, 100), 2],
  U: [(clock) => Math.floor((dayOfYear(clock) + 7 - dayOfWeek(clock)) / 7), 2],
  W: [(clock) => Math.floor((dayOfYear(clock) + 7 - daysSinceMonday(clock)) / 7), 2],
};

const WORDS: Readonly<Record<string, Writer>> = {
  a: (clock) => WEEKDAYS[dayOfWeek(clock)].slice(0, 3),
  A: (clock) => WEEKDAYS[dayOfWeek(clock)],
  b: (clock) => MONTHS[clock.month - 1].slice(0, 3),
  B: (clock) => MONTHS[clock.month - 1],
  p: (clock) => (clock.hour < 12 ? "AM" : "PM"),
  P: (clock) => (clock.hour < 12 ? "am" : "pm"),
  z: (clock) => offsetText(clock.offset, ""),
  ":z": (clock) => offsetText(clock.offset, ":"),
  Z: (clock) => clock.zone,
  "+": (clock) => {
    const dateAndTime = formatClock(clock, clock.microsecond === 0 ? "%FT%T" : "%FT%T.%f");
    return dateAndTime + (clock.offset === 0 ? "Z" : offsetText(clock.offset, ":"));
  },
};

const patterns = new Patterns<Writer>({
  literal: (text) => () => text,
  specifier(name, padded) {
    if (!Object.hasOwn(NUMERALS, name)) return WORDS[name];
    const [numberOf, width, padding] = NUMERALS[name];
    return (clock) => numeralText(numberOf(clock), padded ? width : 1, padding);
  },
});

/** `us` is in microseconds since 1970. */
export function formatTime(us: int, pattern: string, zone: string): string {
  return formatClock(clockAt(us, zone), pattern);
}

export function formatClock(clock: ZonedClock, pattern: string): string {
  let text = "";
  for (const write of patterns.steps(pattern)) text += write(clock);
  return text;
}

function numeralText(value: number, width: number, padding = "0"): string {
  return value < 0 ? `-${numeralText(-value, width, padding)}` : String(value).padStart(width, padding);
}

/** Only the local mean times of long ago have seconds; without them the text would name another instant. */
function offsetText(offset: number, separator: string): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60];
  if (size % 60 !== 0) parts.push(size % 60);
  return (offset < 0 ? "-" : "+") + parts.map((part) => numeralText(part, 2)).join(separator);
}
