// Between GCL's periodicities and the plain rhythms that the timetable keeps.
import { daysInMonth } from "../../calendar/civil.ts";
import * as core from "../../declared/core.gen.ts";
import * as runtime from "../../declared/runtime.gen.ts";
import { settings } from "../../host/settings.ts";
import type { Rhythm, TimeOfDay } from "../../tasks/schedules/rhythm.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asA, asInt } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { Duration } from "../../values/time.ts";
import type { TimeZone } from "../core/time-zone.gen.ts";
import {
  DailyPeriodicity,
  DateTuple,
  DayOfWeek,
  FixedPeriodicity,
  Month,
  MonthlyPeriodicity,
  type Periodicity,
  WeeklyPeriodicity,
  YearlyPeriodicity,
} from "./periodicity.gen.ts";

const LEAP_YEAR = 2000;

/** Throws for a value that is out of range. */
export function rhythmOf(periodicity: Periodicity): Rhythm {
  if (periodicity instanceof FixedPeriodicity) return { kind: "fixed", every: positive("every", periodicity.every) };
  if (periodicity instanceof WeeklyPeriodicity) {
    const days = some("days", periodicity.days).map((day) => asA(day, DayOfWeek)!.offset);
    return { kind: "weekly", days, at: timeOfDay(periodicity.daily) };
  }
  if (periodicity instanceof MonthlyPeriodicity) {
    const days = some("days", periodicity.days).map((day) => within("a day of the month", asInt(day), -31, 31));
    if (days.includes(0)) throw fault("a day of the month is not 0: the first is 1, and the last -1");
    return { kind: "monthly", days, at: timeOfDay(periodicity.daily) };
  }
  if (periodicity instanceof YearlyPeriodicity) {
    const dates = some("dates", periodicity.dates).map((date) => dateOf(asA(date, DateTuple)!));
    return { kind: "yearly", dates, at: timeOfDay(new DailyPeriodicity({ timezone: periodicity.timezone })) };
  }
  if (periodicity instanceof DailyPeriodicity) return { kind: "daily", at: timeOfDay(periodicity) };
  throw fault(`the scheduler does not know a \`${periodicity.$type}\`; use one of the library's periodicities`);
}

export function periodicityOf(rhythm: Rhythm): Periodicity {
  if (rhythm.kind === "fixed") return new FixedPeriodicity({ every: new Duration(rhythm.every) });
  const { zone, ...time } = rhythm.at;
  const timezone = (core.TimeZone.def.entry(zone) as TimeZone | undefined) ?? null;
  const daily = new DailyPeriodicity({ ...time, timezone });
  switch (rhythm.kind) {
    case "daily":
      return daily;
    case "weekly": {
      const days = rhythm.days.map((day) => runtime.DayOfWeek.def.entries[day] as DayOfWeek);
      return new WeeklyPeriodicity({ days: GclArray.from(days, runtime.DayOfWeek), daily });
    }
    case "monthly":
      return new MonthlyPeriodicity({ days: GclArray.from<int>(rhythm.days, builtin.int), daily });
    case "yearly": {
      const dates = rhythm.dates.map(
        ({ day, month }) => new DateTuple({ day, month: runtime.Month.def.entries[month - 1] as Month }),
      );
      return new YearlyPeriodicity({ dates: GclArray.from(dates, runtime.DateTuple), timezone });
    }
  }
}

export function positive(name: string, span: Duration | null): number {
  if (span === null || span.us <= 0) throw fault(`\`${name}\` must be a positive duration`);
  return Number(span.us);
}

function timeOfDay(daily: DailyPeriodicity | null): TimeOfDay {
  return {
    hour: within("`hour`", daily?.hour ?? 0, 0, 23),
    minute: within("`minute`", daily?.minute ?? 0, 0, 59),
    second: within("`second`", daily?.second ?? 0, 0, 59),
    zone: daily?.timezone?.name ?? settings.zone,
  };
}

function dateOf(date: DateTuple): { month: number; day: number } {
  const { name, offset } = asA(date.month, Month) ?? isNull("month");
  return { month: offset + 1, day: within(`a day of ${name}`, date.day, 1, daysInMonth(LEAP_YEAR, offset + 1)) };
}

function some(name: string, list: GclArray | null): readonly unknown[] {
  if (!list?.size() || list.elements.includes(null))
    throw fault(`\`${name}\` must hold at least one entry, and no null`);
  return list.elements;
}

function within(what: string, value: int | null, min: number, max: number): number {
  if (value === null || value < min || value > max)
    throw fault(`${what} must be within ${min} to ${max}, not ${value}`);
  return Number(value);
}
