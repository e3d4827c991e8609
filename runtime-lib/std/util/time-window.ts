import * as core from "../../declared/core.gen.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { asA, fromSlot, toSlot } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { sub } from "../../values/int.ts";
import { Tuple } from "../../values/object.ts";
import { edit, replace } from "../../values/ownership.ts";
import { Duration, Time } from "../../values/time.ts";
import type { Range, Walk } from "../../values/walk.ts";
import { Table } from "../core/table.ts";
import { TimeWindowBase } from "./time-window.gen.ts";
import { measure, WindowStatistics } from "./window-statistics.ts";

const TIME = 0;
const VALUE = 1;

export class TimeWindow<T = unknown> extends TimeWindowBase<T> {
  #statistics: WindowStatistics | undefined;
  /** The `values` that the statistics are of. */
  #measured: unknown;
  #entryType: Type | undefined;

  static new<T>(type: Type): TimeWindow<T> {
    return new TimeWindow<T>({ span: new Duration(0), awaits_span: true }, type);
  }

  configure(span: Duration): void {
    checkSpan(span);
    this.span = edit(this, span);
    this.awaits_span = null;
    const end = this.end ?? this.lastTime();
    if (end !== null) this.update(end);
  }

  add(time: Time, value: T | null): void {
    const end = this.endAfter(time);
    const item = measure(value, this.field);
    if (this.isTooOld(time, end)) return;
    const statistics = this.statistics();
    const row = this.insert(time, fromSlot(this, 0, value));
    if (row === statistics.size) statistics.push(item);
    else statistics.insert(row, item);
    this.moveTo(end, statistics);
  }

  update(time: Time): void {
    this.moveTo(this.endAfter(time), this.statistics());
  }

  clear(): void {
    if (this.values !== null) this.values = replace(this, Table.new(core.Table, 2), this.values);
    this.sum = this.sumsq = this.end = edit(this, null);
  }

  size(): number {
    return this.values === null ? 0 : this.values.rows();
  }

  avg(): number | null {
    return this.statistics().average();
  }

  std(): number | null {
    return this.statistics().deviation();
  }

  median(): number | null {
    return this.statistics().median();
  }

  min(): Tuple<Time, T> | null {
    return this.entryAt(this.statistics().lowest());
  }

  max(): Tuple<Time, T> | null {
    return this.entryAt(this.statistics().highest());
  }

  firstTime(): Time | null {
    return this.size() === 0 ? null : this.timeAt(0);
  }

  lastTime(): Time | null {
    return this.size() === 0 ? null : this.timeAt(this.size() - 1);
  }

  /** Walks the entries as they are now: times can repeat, so a key would not say where to go on from. */
  $walk(range: Range = {}): Walk<Time, T> {
    if ((range.sampling ?? null) !== null) throw fault("a loop over a TimeWindow takes no `sampling`");
    const all = Array.from({ length: this.size() }, (_, row) => this.entryAt(row)!);
    const entries = within(all, range).values();
    const walk = {
      key: new Time(0),
      value: null as T,
      next(): boolean {
        const { done, value: entry } = entries.next();
        if (!done) [walk.key, walk.value] = [entry.x, entry.y];
        return !done;
      },
    };
    return walk;
  }

  private timeAt(row: number): Time {
    return asA(this.values!.get_cell(row, TIME), Time) ?? isNull(`values.get_cell(${row}, ${TIME})`);
  }

  private entryAt(row: number): Tuple<Time, T> | null {
    if (row < 0) return null;
    const value = toSlot(this, 0, this.values!.get_cell(row, VALUE)) as T;
    this.#entryType ??= builtin.Tuple.of(builtin.time, this.$type.args[0]);
    return new Tuple({ x: this.timeAt(row), y: value }, this.#entryType);
  }

  private statistics(): WindowStatistics {
    if (this.#statistics?.size !== this.size() || this.#measured !== this.values) {
      this.#measured = this.values;
      const items = Array.from({ length: this.size() }, (_, row) =>
        measure(this.values!.get_cell(row, VALUE), this.field),
      );
      this.#statistics = new WindowStatistics(items);
    }
    return this.#statistics;
  }

  /** Where the window ends once it has seen `time`. */
  private endAfter(time: Time): Time {
    if (this.span === null || (this.awaits_span && this.span.us === 0)) {
      throw fault("this TimeWindow has no `span` yet: set it, or call `configure`");
    }
    checkSpan(this.span);
    const end = this.end ?? this.lastTime();
    return end !== null && end.us > time.us ? end : time;
  }

  private isTooOld(time: Time, end: Time): boolean {
    const age = sub(end.us, time.us);
    // `time` is never after `end`, so a negative age has wrapped around.
    return age > this.span.us || age < 0;
  }

  /** Adds a row after the last that is not later, and says where. */
  private insert(time: Time, value: unknown): number {
    this.values ??= replace(this, Table.new(core.Table, 2), null);
    const table = this.values;
    let row = table.rows();
    // The value goes first: if it cannot be stored, nothing has changed.
    table.set_cell(row, VALUE, value);
    table.set_cell(row, TIME, time);
    for (; row > 0 && this.timeAt(row - 1).us > time.us; row--) swapRows(table, row - 1, row);
    return row;
  }

  private moveTo(end: Time, statistics: WindowStatistics): void {
    while (statistics.size > 0 && this.isTooOld(this.timeAt(0), end)) {
      this.values!.remove_row(0);
      statistics.shift();
    }
    this.end = edit(this, end);
    if (this.values === null) return;
    const moments = statistics.moments();
    this.sum = moments.sum;
    this.sumsq = moments.sumsq;
  }
}

function checkSpan({ us }: Duration): void {
  if (us < 0) throw fault("the `span` of a TimeWindow cannot be negative");
}

function swapRows(table: Table, first: number, second: number): void {
  for (const column of [TIME, VALUE]) {
    const [a, b] = [table.get_cell(first, column), table.get_cell(second, column)];
    // A stored object would be copied if it were in two cells at once.
    table.set_cell(second, column, null);
    table.set_cell(first, column, b);
    table.set_cell(second, column, a);
  }
}

function within<T>(entries: Tuple<Time, T>[], range: Range): Tuple<Time, T>[] {
  const from = asA(range.from ?? null, Time)?.us ?? -Infinity;
  const to = asA(range.to ?? null, Time)?.us ?? Infinity;
  const [low, high] = from > to ? [to, from] : [from, to];
  const isLeftOut = (us: number | bigint): boolean =>
    us < low || us > high || (us === from && range.excludeFrom === true) || (us === to && range.excludeTo === true);
  const kept = entries.filter((entry) => !isLeftOut(entry.x.us));
  return from > to ? kept.reverse() : kept;
}
