import { beyondRange, scaled } from "../../calendar/seconds.ts";
import { fault } from "../../values/error.ts";
import { div, type int, roundToInt } from "../../values/int.ts";
import { Duration } from "../../values/time.ts";
import type { DurationUnit } from "./duration.gen.ts";

export const DurationOps = {
  new(count: int, unit: DurationUnit): Duration {
    return new Duration(scaled(count, microsecondsIn(unit)));
  },

  newf(count: number, unit: DurationUnit): Duration {
    const us = count * microsecondsIn(unit);
    if (Number.isNaN(us)) throw fault("a duration cannot be made from NaN");
    if (Math.abs(us) >= 2 ** 63) throw beyondRange();
    return new Duration(roundToInt(us));
  },

  to(duration: Duration, unit: DurationUnit): int {
    return div(duration.us, microsecondsIn(unit));
  },

  tof(duration: Duration, unit: DurationUnit): number {
    return Number(duration.us) / microsecondsIn(unit);
  },

  add(duration: Duration, count: int, unit: DurationUnit): Duration {
    return new Duration(scaled(count, microsecondsIn(unit), duration.us));
  },

  subtract(duration: Duration, count: int, unit: DurationUnit): Duration {
    return new Duration(scaled(count, -microsecondsIn(unit), duration.us));
  },
};

export function microsecondsIn(unit: DurationUnit): number {
  return unit.value as number;
}
