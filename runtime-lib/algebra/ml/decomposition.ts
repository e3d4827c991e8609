import type { Unit } from "../../calendar/arithmetic.ts";
import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { DatePart } from "../../std/core/date.gen.ts";
import type { CalendarUnit } from "../../std/core/time.gen.ts";
import type { TimeZone } from "../../std/core/time-zone.gen.ts";
import type { Time } from "../../values/time.ts";
import { TimeSeriesDecompositionBase } from "./decomposition.gen.ts";
import { resetSums, writeSums } from "./period-sums.ts";

export class TimeSeriesDecomposition extends TimeSeriesDecompositionBase {
  static calculate(
    source: NodeTime,
    sums: NodeTime,
    tz: TimeZone,
    unit: CalendarUnit | DatePart,
    since: Time | null,
  ): void {
    writeSums(source, sums, { unit: unitOf(unit), zone: tz.name, since }, null);
  }

  static calculateWithFactor(
    source: NodeTime,
    sums: NodeTime,
    tz: TimeZone,
    unit: CalendarUnit | DatePart,
    factor: number,
    since: Time | null,
  ): void {
    writeSums(source, sums, { unit: unitOf(unit), zone: tz.name, since }, factor);
  }

  static calculateWeekly(source: NodeTime, sums: NodeTime, tz: TimeZone, since: Time | null): void {
    writeSums(source, sums, { unit: "week", zone: tz.name, since }, null);
  }

  static calculateWeeklyWithFactor(
    source: NodeTime,
    sums: NodeTime,
    tz: TimeZone,
    factor: number,
    since: Time | null,
  ): void {
    writeSums(source, sums, { unit: "week", zone: tz.name, since }, factor);
  }

  static calculateAll(
    instant: NodeTime,
    hour: NodeTime | null,
    day: NodeTime | null,
    week: NodeTime | null,
    month: NodeTime | null,
    year: NodeTime | null,
    tz: TimeZone,
    since: Time | null,
  ): void {
    let source = instant;
    for (const [unit, sums] of Object.entries({ hour, day, week, month, year })) {
      if (sums === null) continue;
      writeSums(source, sums, { unit: unit as Unit, zone: tz.name, since }, null);
      // A week may lie in two months.
      if (unit !== "week") source = sums;
    }
  }

  static reset(sums: NodeTime, tz: TimeZone, unit: CalendarUnit | DatePart, since: Time | null): void {
    resetSums(sums, { unit: unitOf(unit), zone: tz.name, since });
  }

  static resetWeekly(sums: NodeTime, tz: TimeZone, since: Time | null): void {
    resetSums(sums, { unit: "week", zone: tz.name, since });
  }
}

/** A `DatePart` is named as the plural of a `CalendarUnit`. */
function unitOf({ name }: CalendarUnit | DatePart): Unit {
  return name.replace(/s$/, "") as Unit;
}
