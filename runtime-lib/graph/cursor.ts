import type { Type } from "../types/type.ts";
import { fromAny } from "../values/cast.ts";
import { fault } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import type { int } from "../values/int.ts";
import { edit } from "../values/ownership.ts";
import type { Duration, Time } from "../values/time.ts";
import { nodeTimeCursorBase } from "./cursor.gen.ts";
import { keyHere, open } from "./nodes/node-collection.ts";
import type { NodeTime } from "./nodes/node-time.ts";

/** Its place is a time, so it stays right while the series changes, and can be stored. */
export class nodeTimeCursor<T = unknown> extends nodeTimeCursorBase<T> {
  static new<T>(type: Type): nodeTimeCursor<T> {
    return new nodeTimeCursor<T>({}, type);
  }

  init(series: NodeTime<T>): void {
    this.n = edit(this, series);
    this.first();
  }

  current(): T | null {
    const time = this.currentTime();
    if (time === null) return null;
    return fromAny(toAny(this.series.getAt(time), this.series.$type.args[0]), this.$type.args[0]) as T | null;
  }

  currentTime(): Time | null {
    return this.moved ? this.entry : this.series.firstTime();
  }

  first(): void {
    this.goTo(this.series.firstTime());
  }

  last(): void {
    this.goTo(this.series.lastTime());
  }

  next(): void {
    const time = this.currentTime();
    if (time !== null) this.goTo(this.series.next(time));
  }

  previous(): void {
    const time = this.currentTime();
    if (time !== null) this.goTo(this.series.prev(time));
  }

  skip_values(count: int): void {
    const time = this.currentTime();
    if (time === null) return;
    const tree = open(this.series);
    // Counted from the side that it moves to, since its own entry may have been removed.
    const rank = count > 0 ? tree.rank(time.us, true) - 1 : tree.rank(time.us, false);
    this.goTo(tree.select(rank + Number(count)) ? keyHere(tree) : null);
  }

  lessOrEq(time: Time): void {
    this.goTo(this.series.resolveTimeAt(time), time);
  }

  skip_duration(step: Duration): void {
    const requested = this.req_time ?? this.currentTime();
    if (requested !== null) this.lessOrEq(requested.plus(step));
  }

  private get series(): NodeTime<T> {
    if (this.n === null) throw fault("this `nodeTimeCursor` has no series: give it one as `n`, or with `init`");
    return this.n;
  }

  private goTo(entry: Time | null, requested = entry ?? this.req_time): void {
    this.entry = edit(this, entry);
    this.req_time = requested;
    this.moved = true;
  }
}
