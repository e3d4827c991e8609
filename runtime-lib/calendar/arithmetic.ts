// Moving and rounding by the units of a zone's calendar. Instants are in microseconds since 1970.
import type { int } from "../values/int.ts";
import {
  type CivilDate,
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  daysSinceMonday,
  floorMod,
  SECONDS_PER_DAY,
} from "./civil.ts";
import { beyondRange, join, joinClamped, microsecondOf, scaled, secondOf } from "./seconds.ts";
import { type Zone, zoneNamed } from "./zone.ts";

type DateUnit = "year" | "month" | "week" | "day";
type ClockUnit = "hour" | "minute" | "second";
export type Unit = DateUnit | ClockUnit | "microsecond";

/** More days than lie between the two ends of time. */
const TOO_MANY = 1e9;

/** Units of a day and more keep the wall clock, and clamp the day to the month's last. Smaller ones add elapsed time. */
export function calendarAdd(us: int, count: int, unit: Unit, zoneName: string): int {
  if (count === 0) return us;
  if (unit === "microsecond") return scaled(count, 1, us);
  if (isClockUnit(unit)) return scaled(count, secondsIn(unit) * 1e6, us);
  if (count > TOO_MANY || count < -TOO_MANY) throw beyondRange();
  const zone = zoneNamed(zoneName);
  const instant = secondOf(us);
  const wall = instant + zone.offsetAt(instant);
  const day = Math.floor(wall / SECONDS_PER_DAY);
  const moved = wall + (addToDay(day, Number(count), unit) - day) * SECONDS_PER_DAY;
  return join(zone.instantOf(moved, count > 0 ? "forward" : "back")!, microsecondOf(us));
}

/** The first microsecond of the local unit that holds `us`. */
export function calendarFloor(us: int, unit: Unit, zoneName: string): int {
  if (unit === "microsecond") return us;
  const zone = zoneNamed(zoneName);
  const instant = secondOf(us);
  const wall = instant + zone.offsetAt(instant);
  if (!isClockUnit(unit)) return joinClamped(startOfDay(firstDayOf(wall, unit), zone), 0);
  const start = instant - floorMod(wall, secondsIn(unit));
  return joinClamped(zone.changeBetween(start, instant) ?? start, 0);
}

/** The last microsecond of the local unit that holds `us`. */
export function calendarCeiling(us: int, unit: Unit, zoneName: string): int {
  if (unit === "microsecond") return us;
  return joinClamped(startOfNext(secondOf(us), unit, zoneNamed(zoneName)) - 1, 999_999);
}

function startOfNext(instant: number, unit: DateUnit | ClockUnit, zone: Zone): number {
  const offset = zone.offsetAt(instant);
  if (isClockUnit(unit)) {
    const next = instant - floorMod(instant + offset, secondsIn(unit)) + secondsIn(unit);
    return zone.changeBetween(instant, next) ?? next;
  }
  const day = addToDay(firstDayOf(instant + offset, unit), 1, unit);
  const next = startOfDay(day, zone);
  // Where the clocks went back from 00:01 to 23:01, the next day has begun once already.
  return next > instant ? next : day * SECONDS_PER_DAY - offset;
}

function startOfDay(day: number, zone: Zone): number {
  return zone.instantOf(day * SECONDS_PER_DAY, "nearest")!;
}

function firstDayOf(wall: number, unit: DateUnit): number {
  const day = Math.floor(wall / SECONDS_PER_DAY);
  if (unit === "day") return day;
  const date = civilFromDays(day);
  if (unit === "week") return day - daysSinceMonday(date);
  return daysFromCivil(date.year, unit === "month" ? date.month : 1, 1);
}

function addToDay(day: number, count: number, unit: DateUnit): number {
  if (unit === "day") return day + count;
  if (unit === "week") return day + count * 7;
  return addMonths(civilFromDays(day), unit === "year" ? count * 12 : count);
}

function addMonths(date: CivilDate, count: number): number {
  const months = date.year * 12 + date.month - 1 + count;
  const year = Math.floor(months / 12);
  const month = floorMod(months, 12) + 1;
  return daysFromCivil(year, month, Math.min(date.day, daysInMonth(year, month)));
}

function isClockUnit(unit: Unit): unit is ClockUnit {
  return unit === "hour" || unit === "minute" || unit === "second";
}

function secondsIn(unit: ClockUnit): number {
  if (unit === "hour") return 3600;
  return unit === "minute" ? 60 : 1;
}
