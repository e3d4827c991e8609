// The usual spelling of an instant, straight from bytes. Whatever it declines goes to the calendar's parser.
import { daysFromCivil } from "../calendar/civil.ts";
import type { Zone } from "../calendar/zone.ts";
import { COLON, isDigit, MINUS, PLUS, POINT, SPACE, ZERO } from "./bytes.ts";

const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
const DAYS_IN_MONTH = [0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

let lastDate = -1;
let lastDays = 0;

/**
 * The microseconds of `2024-03-05T10:00:00`, which may go on with a fraction and with `Z` or `+02:00`. Without either
 * of those two it is read in `zone`, if there is one. NaN for anything else, for an hour that the clocks skip, and for
 * years that a double cannot hold exactly.
 */
export function plainInstant(bytes: Uint8Array, from: number, to: number, zone?: Zone): number {
  if (to - from < 19 || (bytes[from + 10] !== LETTER_T && bytes[from + 10] !== SPACE)) return Number.NaN;
  const seconds = dateAt(bytes, from) * 86_400 + clockAt(bytes, from + 11);

  let at = from + 19;
  let microseconds = 0;
  if (at + 1 < to && bytes[at] === POINT && isDigit(bytes[at + 1])) {
    at++;
    for (let scale = 100_000; scale >= 1 && at < to && isDigit(bytes[at]); scale /= 10) {
      microseconds += (bytes[at++] - ZERO) * scale;
    }
  }
  if (Number.isNaN(seconds)) return seconds;
  const instant = at < to ? seconds - offsetAt(bytes, at, to) : (zone?.instantOf(seconds, "fail") ?? Number.NaN);
  return instant * 1e6 + microseconds;
}

/** Days since 1970. */
function dateAt(bytes: Uint8Array, at: number): number {
  const century = pairAt(bytes, at);
  const yearOfCentury = pairAt(bytes, at + 2);
  const year = century * 100 + yearOfCentury;
  const month = pairAt(bytes, at + 5);
  const day = pairAt(bytes, at + 8);
  if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS || year < 1700 || year > 2250 || yearOfCentury > 99)
    return Number.NaN;
  // Rows mostly come in the order of their times, many to a day.
  const date = (year * 128 + month) * 128 + day;
  if (date === lastDate) return lastDays;
  if (month < 1 || month > 12 || day < 1 || day > DAYS_IN_MONTH[month]) return Number.NaN;
  if (month === 2 && day === 29 && (year % 4 !== 0 || (year % 100 === 0 && year !== 2000))) return Number.NaN;
  lastDate = date;
  lastDays = daysFromCivil(year, month, day);
  return lastDays;
}

/** Seconds since midnight. */
function clockAt(bytes: Uint8Array, at: number): number {
  const hour = pairAt(bytes, at);
  const minute = pairAt(bytes, at + 3);
  const second = pairAt(bytes, at + 6);
  if (bytes[at + 2] !== COLON || bytes[at + 5] !== COLON || hour > 23 || minute > 59 || second > 59) return Number.NaN;
  return hour * 3600 + minute * 60 + second;
}

/** Seconds ahead of UTC. */
function offsetAt(bytes: Uint8Array, at: number, to: number): number {
  const sign = bytes[at];
  if (to - at === 1 && sign === LETTER_Z) return 0;
  if (to - at !== 6 || (sign !== PLUS && sign !== MINUS) || bytes[at + 3] !== COLON) return Number.NaN;
  const hours = pairAt(bytes, at + 1);
  const minutes = pairAt(bytes, at + 4);
  if (hours > 23 || minutes > 59) return Number.NaN;
  return (sign === PLUS ? 60 : -60) * (hours * 60 + minutes);
}

/** Two digits; for anything else, a number too large for any field. */
function pairAt(bytes: Uint8Array, at: number): number {
  return isDigit(bytes[at]) && isDigit(bytes[at + 1]) ? (bytes[at] - ZERO) * 10 + bytes[at + 1] - ZERO : 127;
}
