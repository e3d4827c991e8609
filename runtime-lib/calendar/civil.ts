// The Gregorian calendar, over the whole range of `time`, with a year 0.
import { floorDiv, type int, mod } from "../values/int.ts";

const MICROSECONDS_PER_DAY = 86_400_000_000;
export const SECONDS_PER_DAY = 86_400;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

// Both directions count in eras of 400 years that start on 1 March, which puts the leap day last.
export const DAYS_PER_ERA = 146_097;
const DAYS_TO_1970 = 719_468;

export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = marchYear - era * 400;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return era * DAYS_PER_ERA + daysBeforeYear(yearOfEra) + dayOfYear - DAYS_TO_1970;
}

export function civilFromDays(days: number): CivilDate {
  const era = Math.floor((days + DAYS_TO_1970) / DAYS_PER_ERA) | 0;
  const dayOfEra = (days + DAYS_TO_1970 - era * DAYS_PER_ERA) | 0;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - daysBeforeYear(yearOfEra);
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  const month = marchMonth < 10 ? marchMonth + 3 : marchMonth - 9;
  const day = dayOfYear - (((153 * marchMonth + 2) / 5) | 0) + 1;
  return { year: yearOfEra + era * 400 + (month <= 2 ? 1 : 0), month, day };
}

function daysBeforeYear(yearOfEra: number): number {
  return yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0);
}

/** Whole days since 1970. */
export function dayOf(us: int): number {
  return Number(floorDiv(us, MICROSECONDS_PER_DAY));
}

export function microsecondOfDay(us: int): number {
  const rest = Number(mod(us, MICROSECONDS_PER_DAY));
  return rest < 0 ? rest + MICROSECONDS_PER_DAY : rest;
}

/** The remainder that takes the sign of the divisor. */
export function floorMod(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function isLeap(year: int): boolean {
  return mod(year, 4) === 0 && (mod(year, 100) !== 0 || mod(year, 400) === 0);
}

export function daysInYear(year: int): number {
  return isLeap(year) ? 366 : 365;
}

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Months count from 1. */
export function daysInMonth(year: int, month: number): number {
  return month === 2 && isLeap(year) ? 29 : MONTH_LENGTHS[month - 1];
}

/** January 1 is 0. */
export function dayOfYear({ year, month, day }: CivilDate): number {
  return daysFromCivil(year, month, day) - daysFromCivil(year, 1, 1);
}

/** Sunday is 0. */
export function dayOfWeek({ year, month, day }: CivilDate): number {
  return floorMod(daysFromCivil(year, month, day) + 4, 7);
}

export function daysSinceMonday(date: CivilDate): number {
  return (dayOfWeek(date) + 6) % 7;
}

/** An ISO week belongs to the year of its Thursday. */
export function isoWeek(date: CivilDate): { readonly year: number; readonly week: number } {
  const thursday = civilFromDays(daysFromCivil(date.year, date.month, date.day) - daysSinceMonday(date) + 3);
  return { year: thursday.year, week: Math.floor(dayOfYear(thursday) / 7) + 1 };
}
