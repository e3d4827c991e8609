import { isNull } from "../../values/error.ts";
import { INT_MAX, type int, roundToInt } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { Duration, Time } from "../../values/time.ts";
import { nowInMicroseconds } from "../core/now.ts";
import { ProgressTrackerBase } from "./progress-tracker.gen.ts";

const SECOND = 1e6;

export class ProgressTracker extends ProgressTrackerBase {
  static new(): ProgressTracker {
    return new ProgressTracker({ start: new Time(nowInMicroseconds()) });
  }

  update(nb: int): void {
    const elapsed = new Time(nowInMicroseconds()).since(this.start ?? isNull("start"));
    this.counter = edit(this, nb);
    this.duration = elapsed.us < 1 ? new Duration(1) : elapsed;
    const [done, us] = [Number(nb), Number(this.duration.us)];
    const total = this.total === null ? null : Number(this.total);
    this.speed = (done * SECOND) / us;
    this.progress = total === null || total === 0 ? null : done / total;
    this.remaining = total === null || done === 0 ? null : saturated((us * (total - done)) / done);
  }
}

/** An estimate can pass the longest duration, and is no reason to stop the job. */
function saturated(us: number): Duration {
  return new Duration(Math.abs(us) < INT_MAX ? roundToInt(us) : BigInt(Math.sign(us)) * INT_MAX);
}
