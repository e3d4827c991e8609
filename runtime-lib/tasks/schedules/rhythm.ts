// When a schedule is due. Times are in microseconds since 1970.
import { type CivilDate, civilFromDays, daysFromCivil, daysInMonth, daysSinceMonday } from "../../calendar/civil.ts";
import { clockAt, instantOf } from "../../calendar/clock.ts";

export interface TimeOfDay {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly zone: string;
}

export type Rhythm = { readonly kind: "fixed"; readonly every: number } | CalendarRhythm;

/** Each must match some day. */
export type CalendarRhythm = { readonly at: TimeOfDay } & (
  | { readonly kind: "daily" }
  /** Monday is 0. */
  | { readonly kind: "weekly"; readonly days: readonly number[] }
  /** -1 is a month's last day. */
  | { readonly kind: "monthly"; readonly days: readonly number[] }
  /** Months count from 1. */
  | { readonly kind: "yearly"; readonly dates: readonly { readonly month: number; readonly day: number }[] }
);

/** The first time that is due, from `from` on and not before `start`. */
export function nextDue(rhythm: Rhythm, start: number, from: number): number {
  if (rhythm.kind === "fixed") return start + Math.max(Math.ceil((from - start) / rhythm.every), 0) * rhythm.every;
  const earliest = Math.max(start, from);
  const { zone, ...time } = rhythm.at;
  const { year, month, day } = clockAt(earliest, zone);
  // From the day before: a clock change can move that day's run past midnight.
  for (let days = daysFromCivil(year, month, day) - 1; ; days++) {
    const date = civilFromDays(days);
    if (!matches(rhythm, date)) continue;
    const due = Number(instantOf({ ...date, ...time, microsecond: 0 }, zone, "nearest"));
    if (due >= earliest) return due;
  }
}

function matches(rhythm: CalendarRhythm, date: CivilDate): boolean {
  switch (rhythm.kind) {
    case "daily":
      return true;
    case "weekly":
      return rhythm.days.includes(daysSinceMonday(date));
    case "monthly":
      return rhythm.days.includes(date.day) || rhythm.days.includes(date.day - daysInMonth(date.year, date.month) - 1);
    case "yearly":
      return rhythm.dates.some(({ month, day }) => month === date.month && day === date.day);
  }
}
