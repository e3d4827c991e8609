// Between instants, in microseconds since 1970, and what a zone's clocks show.
import { fault } from "../values/error.ts";
import type { int } from "../values/int.ts";
import { type CivilDate, civilFromDays, daysFromCivil, daysInMonth, SECONDS_PER_DAY } from "./civil.ts";
import { join, microsecondOf, secondOf } from "./seconds.ts";
import { zoneNamed } from "./zone.ts";

export interface WallClock extends CivilDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly microsecond: number;
}

export interface ZonedClock extends WallClock {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly zone: string;
}

let recentDays = 0;
let recentDate: CivilDate = { year: 1970, month: 1, day: 1 };

/** A series has many times in a day, one after the other. */
function dateOn(days: number): CivilDate {
  if (days !== recentDays) {
    recentDays = days;
    recentDate = civilFromDays(days);
  }
  return recentDate;
}

export function clockAt(us: int, zone: string): ZonedClock {
  const instant = secondOf(us);
  const offset = zoneNamed(zone).offsetAt(instant);
  const days = Math.floor((instant + offset) / SECONDS_PER_DAY) | 0;
  const rest = (instant + offset - days * SECONDS_PER_DAY) | 0;
  const { year, month, day } = dateOn(days);
  const hour = (rest / 3600) | 0;
  const minute = ((rest / 60) | 0) % 60;
  return { year, month, day, hour, minute, second: rest % 60, microsecond: microsecondOf(us) | 0, offset, zone };
}

/** Seconds since the clocks showed the start of 1970. */
export function wallSeconds({ year, month, day, hour, minute, second }: WallClock): number {
  return daysFromCivil(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
}

/** The earlier instant if the clocks show it twice. If they skip it: an error, or with `nearest` the gap's end. */
export function instantOf(clock: WallClock, zone: string, gap: "fail" | "nearest" = "fail"): int {
  const rules = zoneNamed(zone);
  const wall = wallSeconds(requirePossible(clock));
  const instant = rules.instantOf(wall, "fail");
  if (instant !== undefined) return join(instant, clock.microsecond);
  if (gap === "nearest") return join(rules.instantOf(wall, gap)!, 0);
  throw fault(`${clockText(clock)} does not exist in ${zone}: the clocks skip it`);
}

export function requirePossible(clock: WallClock): WallClock {
  const reason = impossibleField(clock);
  if (reason !== undefined) throw fault(`the date ${clockText(clock)} is impossible: ${reason}`);
  return clock;
}

/** Says which field no clock could show, if there is one. */
export function impossibleField({
  year,
  month,
  day,
  hour,
  minute,
  second,
  microsecond,
}: WallClock): string | undefined {
  return (
    outside("month", month, 1, 12) ??
    outside("day", day, 1, daysInMonth(year, month)) ??
    outside("hour", hour, 0, 23) ??
    outside("minute", minute, 0, 59) ??
    outside("second", second, 0, 59) ??
    outside("microsecond", microsecond, 0, 999_999) ??
    outside("year", year, -290_308, 294_247)
  );
}

function outside(name: string, value: number, min: number, max: number): string | undefined {
  return value >= min && value <= max ? undefined : `${name} ${value} is not within ${min} to ${max}`;
}

function clockText({ year, month, day, hour, minute, second }: WallClock): string {
  const twoDigits = (part: number): string => String(part).padStart(2, "0");
  return `${[year, month, day].map(twoDigits).join("-")} ${[hour, minute, second].map(twoDigits).join(":")}`;
}
