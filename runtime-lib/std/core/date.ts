import { dayOfWeek, dayOfYear } from "../../calendar/civil.ts";
import {
  clockAt,
  impossibleField,
  instantOf,
  requirePossible,
  type WallClock,
  wallSeconds,
  type ZonedClock,
} from "../../calendar/clock.ts";
import { formatClock } from "../../calendar/format.ts";
import { parseTime, parseWritten } from "../../calendar/parse.ts";
import { settings } from "../../host/settings.ts";
import { Group, type Style } from "../../text/form.ts";
import type { int } from "../../values/int.ts";
import { Time } from "../../values/time.ts";
import { type DatePart, GclDateBase } from "./date.gen.ts";
import type { TimeZone } from "./time-zone.gen.ts";

type PartName = "years" | "months" | "days" | "hours" | "minutes" | "seconds" | "microseconds";

export class GclDate extends GclDateBase {
  static new(
    year: int,
    month: int,
    day: int,
    hour: int,
    minute: int,
    second: int,
    microsecond: int,
    tz: TimeZone | null,
  ): GclDate {
    return dateAt(new GclDate({ year, month, day, hour, minute, second, microsecond }).to_time(tz), zoneName(tz));
  }

  static from_time(instant: Time, tz: TimeZone | null): GclDate {
    return dateAt(instant, zoneName(tz));
  }

  static fromTime(instant: Time, tz: TimeZone | null): GclDate {
    return dateAt(instant, zoneName(tz));
  }

  static parse(text: string, pattern: string | null, tz: TimeZone | null = null): GclDate {
    const written = parseWritten(text, pattern);
    if (written.offset === undefined && written.zone === undefined) return dateOf(written, tz?.name ?? null, null);
    return dateAt(new Time(parseTime(text, pattern, zoneName(tz))), zoneName(tz));
  }

  to_time(tz: TimeZone | null): Time {
    return new Time(instantOf(this.clock(), zoneName(tz)));
  }

  to_nearest_time(tz: TimeZone | null): Time {
    return new Time(instantOf(this.clock(), zoneName(tz), "nearest"));
  }

  toTime(): Time {
    return this.origin() ?? new Time(instantOf(this.clock(), this.ownZone()));
  }

  format(pattern: string): string {
    return formatClock(this.zonedClock(), pattern);
  }

  override toString(): string {
    const clock = this.zonedClock();
    return formatClock(clock, clock.microsecond === 0 && clock.offset === 0 ? "%FT%TZ" : "%FT%T.%f%:z");
  }

  dayOfWeek(): number {
    return dayOfWeek(requirePossible(this.clock()));
  }

  dayOfYear(): number {
    return dayOfYear(requirePossible(this.clock()));
  }

  get(part: DatePart): int {
    return this[part.name as PartName]();
  }

  years(): int {
    return this.year;
  }

  months(): int {
    return this.month;
  }

  days(): int {
    return this.day;
  }

  hours(): int {
    return this.hour;
  }

  minutes(): int {
    return this.minute;
  }

  seconds(): int {
    return this.second;
  }

  microseconds(): int {
    return this.microsecond;
  }

  $form(style: Style): unknown {
    if (style !== "json6" || impossibleField(this.clock()) !== undefined) return undefined;
    return new Group("core.Date", Object.entries({ iso: this.toString(), timeZone: this.ownZone() }));
  }

  private ownZone(): string {
    return this.zone ?? settings.zone;
  }

  /** The instant that it was made from, if the fields still show it. It tells the two passes of a repeated hour apart. */
  private origin(): Time | null {
    if (this.instant === null) return null;
    const shown = clockAt(this.instant.us, this.ownZone());
    const clock = requirePossible(this.clock());
    return wallSeconds(shown) === wallSeconds(clock) && shown.microsecond === clock.microsecond ? this.instant : null;
  }

  private zonedClock(): ZonedClock {
    const clock = this.clock();
    const zone = this.ownZone();
    const { offset } = clockAt(this.origin()?.us ?? instantOf(clock, zone, "nearest"), zone);
    return { ...clock, offset, zone };
  }

  private clock(): WallClock {
    return {
      year: Number(this.year),
      month: Number(this.month),
      day: Number(this.day),
      hour: Number(this.hour),
      minute: Number(this.minute),
      second: Number(this.second),
      microsecond: Number(this.microsecond),
    };
  }
}

/** The IANA name of a zone; null stands for `--tz`. */
export function zoneName(tz: TimeZone | null): string {
  return tz === null ? settings.zone : tz.name;
}

/** What the clocks of the zone with this name show. */
export function dateAt(instant: Time, zone: string): GclDate {
  return dateOf(clockAt(instant.us, zone), zone, instant);
}

function dateOf(clock: WallClock, zone: string | null, instant: Time | null): GclDate {
  const { year, month, day, hour, minute, second, microsecond } = clock;
  return new GclDate({ year, month, day, hour, minute, second, microsecond, zone, instant });
}
