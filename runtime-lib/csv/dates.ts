// Dates as people and spreadsheets write them. Each spelling is turned into ISO 8601, if it can mean only one day.
import { daysInMonth } from "../calendar/civil.ts";
import { MONTHS } from "../calendar/pattern.ts";

/** A date that could be misread, and why. */
export class Doubt {
  constructor(readonly reason: string) {}
}

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?`;
const CLOCK = String.raw`(?:(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?`;
const DATE = String.raw`(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/., ]{1,2})(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?([-/., ]{1,2})(\d{1,4})`;
const SPELLING = `^${WEEKDAY}${DATE}${CLOCK}$`;

let spelling: RegExp | undefined;

/**
 * `undefined` for what is no date. With `hasPattern` the file was expected to be spelled otherwise, so the order of a
 * day and a month in digits is not guessed.
 */
export function toIso(text: string, hasPattern: boolean): string | Doubt | undefined {
  spelling ??= new RegExp(SPELLING, "i");
  const match = text.length > 80 ? null : spelling.exec(text);
  if (match === null) return undefined;
  const [, first, mark, second, , third, ...clock] = match;
  const date = dateOf(first, second, third, mark, hasPattern);
  if (date === undefined || date instanceof Doubt) return date;
  const [year, month, day] = date;
  return `${year}-${twoDigits(month)}-${twoDigits(day)}${clockText(clock)}`;
}

type DateParts = readonly [year: string, month: number, day: number];

function dateOf(a: string, b: string, c: string, mark: string, hasPattern: boolean): DateParts | Doubt | undefined {
  const [first, second] = [a, b].map((part) => (/^\d/.test(part) ? Number(part) : monthNamed(part)));
  const [firstIsName, secondIsName] = [a, b].map((part) => !/^\d/.test(part));
  if (first === undefined || second === undefined || (firstIsName && secondIsName)) return undefined;
  if (!firstIsName && a.length === 4) return c.length <= 2 ? [a, second, Number(c)] : undefined;
  if (!firstIsName && a.length === 3) return undefined;
  if (c.length !== 4) return c.length === 2 ? new Doubt("its year has only two digits") : undefined;
  if (firstIsName) return [c, first, second];
  if (secondIsName) return [c, second, first];

  if (!isDay(c, second, first) && !isDay(c, first, second)) return undefined;
  if (hasPattern) return new Doubt("it does not fit the pattern");
  if (mark.startsWith(".") || first > 12 || first === second) return [c, second, first];
  return second > 12 ? [c, first, second] : new Doubt("either the day or the month could come first");
}

function isDay(year: string, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(Number(year), month);
}

function monthNamed(name: string): number | undefined {
  const index = MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase()));
  return index < 0 ? undefined : index + 1;
}

function clockText([hour, minute, second = "00", fraction, half, zone = ""]: (string | undefined)[]): string {
  if (hour === undefined) return "";
  const isHalfDay = half !== undefined && Number(hour) <= 12;
  const hours = isHalfDay ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  const offset = /^[a-z]/i.test(zone) ? "Z" : zone;
  return `T${twoDigits(hours)}:${minute}:${second}${fraction === undefined ? "" : `.${fraction.slice(0, 9)}`}${offset}`;
}

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}
