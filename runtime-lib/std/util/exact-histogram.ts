import * as core from "../../declared/core.gen.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import { box, toAny } from "../../values/float.ts";
import { add, type int } from "../../values/int.ts";
import { GclMap } from "../../values/map.ts";
import { compareNumbers } from "../../values/order.ts";
import { edit, replace } from "../../values/ownership.ts";
import { Table } from "../core/table.ts";
import { wholeEdge } from "./edges.ts";
import { ExactHistogramBase } from "./exact-histogram.gen.ts";
import { Moments } from "./moments.ts";
import { isCounted, type Magnitude, quantityOf } from "./quantity.ts";
import { checkCount, rankOf, whiskers } from "./ranks.ts";

const MAX_SAMPLE_ROWS = 10_000_000;

type Percentile = `percentile${1 | 5 | 25 | 50 | 75 | 95 | 99}`;

/** The fields of both kinds of box plot. */
type BoxPlot<T> = Record<"min" | "max" | "whiskerLow" | "whiskerHigh" | Percentile, T> &
  Record<"countOutliersLow" | "countOutliersHigh" | "size", int> &
  Record<"percentageOutliersLow" | "percentageOutliersHigh" | "sum" | "avg" | "std", number>;

export abstract class ExactHistogram<T = unknown> extends ExactHistogramBase<T> {
  /** The distinct values. New ones are appended, so that sorting again has little to do. */
  #values: Magnitude[] | undefined;
  #sorted = false;
  /** The least and the greatest, kept apart so that asking after each value sorts nothing. */
  #ends: [Magnitude, Magnitude] | undefined;

  add(value: T | null): void {
    this.addWithCount(value, 1);
  }

  addWithCount(value: T | null, count: int): void {
    checkCount(count);
    if (value === null) this.nulls = edit(this, add(this.nbNull(), count));
    else if (count > 0 && isCounted(value as Magnitude)) this.count(value, count);
  }

  getCount(value: T | null): int {
    return value === null ? this.nbNull() : (this.counts?.get(value) ?? 0);
  }

  clear(): void {
    this.counts = replace(this, null, this.counts);
    this.total = this.nulls = this.moments = null;
    this.#values = this.#ends = undefined;
  }

  size(): int {
    return this.total ?? 0;
  }

  nbNull(): int {
    return this.nulls ?? 0;
  }

  min(): T | null {
    return (this.ends()?.[0] ?? null) as T | null;
  }

  max(): T | null {
    return (this.ends()?.[1] ?? null) as T | null;
  }

  sum(): number | null {
    return this.total === null ? null : this.currentMoments().sum;
  }

  avg(): number | null {
    return this.total === null ? null : this.currentMoments().average;
  }

  std(): number | null {
    return this.total === null ? null : this.currentMoments().deviation;
  }

  percentage(value: T): number {
    return this.shareOf(this.countWhere((other) => other < (value as Magnitude)));
  }

  percentile(percent: number): T | null {
    if (!(percent >= 0 && percent <= 100)) throw fault(`a percentile must be from 0 to 100, not ${percent}`);
    let rest = rankOf(percent / 100, Number(this.size()));
    for (const value of this.ascending()) {
      rest -= Number(this.getCount(value as T));
      if (rest <= 0) return value as T;
    }
    return this.max();
  }

  all(): Table {
    return this.interval(-Infinity as T, Infinity as T);
  }

  interval(from: T, to: T): Table {
    const table = Table.new(core.Table, 4);
    for (const value of this.between(from, to)) this.addRow(table, value, value, this.getCount(value as T));
    return table;
  }

  sample(from: T, to: T, rows: int): Table {
    const edge = this.cut(from as Magnitude, to as Magnitude, rows);
    const values = this.between(from, to);
    const table = Table.new(core.Table, 4);
    for (let row = 0, next = 0; row < rows; row++) {
      const end = edge(row + 1);
      let count: int = 0;
      for (; next < values.length && values[next] < end; next++) count = add(count, this.getCount(values[next] as T));
      this.addRow(table, edge(row), end, count);
    }
    return table;
  }

  protected boxPlot(): BoxPlot<T> | null {
    const [min, max] = [this.min(), this.max()];
    if (min === null || max === null) return null;
    const at = (percent: number): T => this.percentile(percent)!;
    const ends = whiskers(min as Magnitude, Number(at(25)), Number(at(75)), max as Magnitude);
    const [low, high] = ends.map((end) => quantityOf<Magnitude>(end, this.valueType));
    const [under, over] = [this.countWhere((value) => value < low), this.countWhere((value) => value > high)];
    const { sum, average, deviation } = this.currentMoments();
    return {
      min,
      max,
      whiskerLow: low as T,
      whiskerHigh: high as T,
      percentile1: at(1),
      percentile5: at(5),
      percentile25: at(25),
      percentile50: at(50),
      percentile75: at(75),
      percentile95: at(95),
      percentile99: at(99),
      countOutliersLow: under,
      countOutliersHigh: over,
      percentageOutliersLow: this.shareOf(under),
      percentageOutliersHigh: this.shareOf(over),
      sum,
      avg: average,
      std: deviation,
      size: this.size(),
    };
  }

  private get valueType(): Type {
    return this.$type.slots[0];
  }

  private count(value: T, count: int): void {
    this.counts ??= replace(this, new GclMap<T, int>(builtin.Map.of(this.valueType, builtin.int)), null);
    const before = this.getCount(value);
    this.counts.set(value, add(before, count));
    if (before === 0) this.noteNew(value as Magnitude);
    const moments = this.currentMoments();
    moments.add(Number(value), Number(count));
    this.total = edit(this, add(this.size(), count));
    this.moments = moments.save(this.moments as Float64Array | null);
  }

  private noteNew(value: Magnitude): void {
    this.#values?.push(value);
    this.#sorted = false;
    if (this.#ends === undefined) return;
    if (value < this.#ends[0]) this.#ends[0] = value;
    if (value > this.#ends[1]) this.#ends[1] = value;
  }

  private ends(): readonly Magnitude[] | undefined {
    if (this.total !== null) this.#ends ??= [this.ascending()[0], this.ascending().at(-1)!];
    return this.#ends;
  }

  private currentMoments(): Moments {
    const moments = new Moments();
    if (this.moments !== null) moments.load(this.moments as Float64Array, 0);
    return moments;
  }

  private ascending(): readonly Magnitude[] {
    if (this.#values === undefined || !this.#sorted) {
      this.#values ??= Array.from(this.counts ?? [], ([value]) => value as Magnitude);
      this.#values.sort(compareNumbers);
      this.#sorted = true;
    }
    return this.#values;
  }

  private between(from: T, to: T): Magnitude[] {
    return this.ascending().filter((value) => value >= (from as Magnitude) && value < (to as Magnitude));
  }

  private countWhere(test: (value: Magnitude) => boolean): int {
    const values = this.ascending().filter(test);
    return values.reduce((count, value) => add(count, this.getCount(value as T)), 0);
  }

  private shareOf(count: int): number {
    return count === 0 ? 0 : Number(count) / Number(this.size());
  }

  /** The edges of `rows` equal parts of a range, by their index. */
  private cut(from: Magnitude, to: Magnitude, rows: int): (index: number) => Magnitude {
    if (rows < 1 || rows > MAX_SAMPLE_ROWS) throw fault(`\`sample\` gives 1 to ${MAX_SAMPLE_ROWS} rows, not ${rows}`);
    const width = Number(to) - Number(from);
    if (!(from <= to && Number.isFinite(width))) throw fault(`\`sample\` cannot cut the range from ${from} to ${to}`);
    if (this.valueType.kind === "int") return (index) => wholeEdge(from, to, index, Number(rows));
    return (index) => (index === rows ? to : Number(from) + (width * index) / Number(rows));
  }

  private addRow(table: Table, from: Magnitude, to: Magnitude, count: int): void {
    const row = table.rows();
    const cells = [toAny(from, this.valueType), toAny(to, this.valueType), count, box(this.shareOf(count))];
    for (const [column, cell] of cells.entries()) table.set_cell(row, column, cell);
  }
}
