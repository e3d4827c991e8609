import type { Type } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { IndexWalk, type Range, type Walk } from "../../values/walk.ts";
import { append, elementAt, removeAll, sizeOf } from "./element-list.ts";
import { SlidingWindowBase } from "./sliding-window.gen.ts";
import { measure, WindowStatistics } from "./window-statistics.ts";

export class SlidingWindow<T = unknown> extends SlidingWindowBase<T> {
  #statistics: WindowStatistics | undefined;
  /** The `values` that the statistics are of. */
  #measured: unknown;

  static new<T>(type: Type): SlidingWindow<T> {
    return new SlidingWindow<T>({ span: 0 }, type);
  }

  configure(span: int): void {
    if (span < 1) throw fault(`the \`span\` of a SlidingWindow must be at least 1, not ${span}`);
    this.span = edit(this, span);
    if (this.size() > span) this.trim(this.statistics());
  }

  add(value: T | null): void {
    if (!(this.span >= 1)) {
      throw fault(
        `the \`span\` of a SlidingWindow must be at least 1, not ${this.span}: set it, or call \`configure\``,
      );
    }
    const item = measure(value, this.field);
    const statistics = this.statistics();
    append(this, value as T);
    statistics.push(item);
    this.trim(statistics);
  }

  clear(): void {
    removeAll(this);
    this.sum = this.sumsq = edit(this, null);
  }

  size(): number {
    return sizeOf(this);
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

  min(): T | null {
    return elementAt(this, this.statistics().lowest());
  }

  max(): T | null {
    return elementAt(this, this.statistics().highest());
  }

  $walk(range?: Range): Walk<number, T> {
    return new IndexWalk({ size: () => this.size(), get: (index) => elementAt(this, index) as T }, range);
  }

  private statistics(): WindowStatistics {
    if (this.#statistics?.size !== this.size() || this.#measured !== this.values) {
      this.#measured = this.values;
      this.#statistics = new WindowStatistics(Array.from(this.values ?? [], (value) => measure(value, this.field)));
    }
    return this.#statistics;
  }

  private trim(statistics: WindowStatistics): void {
    while (statistics.size > this.span) {
      this.values!.remove_first();
      statistics.shift();
    }
    const moments = statistics.moments();
    this.sum = edit(this, moments.sum);
    this.sumsq = moments.sumsq;
  }
}
