import { calendarAdd, calendarCeiling, calendarFloor, type Unit } from "../../calendar/arithmetic.ts";
import { dayOfWeek, dayOfYear, daysInMonth, daysInYear, isLeap, isoWeek } from "../../calendar/civil.ts";
import { clockAt } from "../../calendar/clock.ts";
import { formatTime } from "../../calendar/format.ts";
import { parseTime } from "../../calendar/parse.ts";
import { scaled } from "../../calendar/seconds.ts";
import { timeInForce } from "../../host/at.ts";
import { settings } from "../../host/settings.ts";
import { fault } from "../../values/error.ts";
import { div, floorDiv, INT_MAX, INT_MIN, type int, mul } from "../../values/int.ts";
import { Time } from "../../values/time.ts";
import { dateAt, type GclDate, zoneName } from "./date.ts";
import type { DurationUnit } from "./duration.gen.ts";
import { microsecondsIn } from "./duration.ts";
import { nowInMicroseconds } from "./now.ts";
import type { CalendarUnit } from "./time.gen.ts";
import type { TimeZone } from "./time-zone.gen.ts";

const UNEVEN_UNITS: Readonly<Record<string, Unit | undefined>> = { weeks: "week", months: "month", years: "year" };

export const TimeOps = {
  min: /* @__PURE__ */ new Time(INT_MIN),
  max: /* @__PURE__ */ new Time(INT_MAX),

  now(): Time {
    return new Time(nowInMicroseconds());
  },

  current(): Time {
    return timeInForce() ?? TimeOps.max;
  },

  new(count: int, unit: DurationUnit): Time {
    return new Time(scaled(count, microsecondsIn(unit)));
  },

  parse(text: string, pattern: string | null = null): Time {
    return new Time(parseTime(text, pattern, settings.zone));
  },

  isLeap(year: int): boolean {
    return isLeap(year);
  },

  totalDaysInYear(year: int): number {
    return daysInYear(year);
  },

  totalDaysInMonth(month: int, year: int): number {
    if (month < 1 || month > 12) throw fault(`month ${month} is out of bounds: months are 1 to 12`);
    return daysInMonth(year, Number(month));
  },

  to(time: Time, unit: DurationUnit): int {
    return div(time.us, microsecondsIn(unit));
  },

  floor(time: Time, unit: DurationUnit): Time {
    const uneven = UNEVEN_UNITS[unit.name];
    if (uneven) return new Time(calendarFloor(time.us, uneven, "UTC"));
    const floored = mul(floorDiv(time.us, microsecondsIn(unit)), microsecondsIn(unit));
    // Within one unit of `time::min`, the multiple wraps around.
    return floored > time.us ? TimeOps.min : new Time(floored);
  },

  calendar_add(time: Time, count: int, unit: CalendarUnit, tz: TimeZone | null): Time {
    return new Time(calendarAdd(time.us, count, unit.name as Unit, zoneName(tz)));
  },

  calendar_floor(time: Time, unit: CalendarUnit, tz: TimeZone | null): Time {
    return new Time(calendarFloor(time.us, unit.name as Unit, zoneName(tz)));
  },

  calendar_ceiling(time: Time, unit: CalendarUnit, tz: TimeZone | null): Time {
    return new Time(calendarCeiling(time.us, unit.name as Unit, zoneName(tz)));
  },

  startOfWeek(time: Time, tz: TimeZone | null): Time {
    return new Time(calendarFloor(time.us, "week", zoneName(tz)));
  },

  endOfWeek(time: Time, tz: TimeZone | null): Time {
    return new Time(calendarCeiling(time.us, "week", zoneName(tz)));
  },

  dayOfYear(time: Time, tz: TimeZone | null): number {
    return dayOfYear(clockAt(time.us, zoneName(tz)));
  },

  dayOfWeek(time: Time, tz: TimeZone | null): number {
    return dayOfWeek(clockAt(time.us, zoneName(tz)));
  },

  weekOfYear(time: Time, tz: TimeZone | null): number {
    return isoWeek(clockAt(time.us, zoneName(tz))).week;
  },

  daysInMonth(time: Time, tz: TimeZone | null): number {
    const { year, month } = clockAt(time.us, zoneName(tz));
    return daysInMonth(year, month);
  },

  format(time: Time, pattern: string, tz: TimeZone | null): string {
    return formatTime(time.us, pattern, zoneName(tz));
  },

  toDate(time: Time, tz: TimeZone | null): GclDate {
    return dateAt(time, zoneName(tz));
  },

  toDateUTC(time: Time): GclDate {
    return dateAt(time, "UTC");
  },
};
