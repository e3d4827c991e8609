import * as util from "../../declared/util.gen.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { typeOf } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { toAny } from "../../values/float.ts";
import { add, type int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { HistogramBase, HistogramBin, HistogramStats } from "./histogram.gen.ts";
import { Moments } from "./moments.ts";
import { greatest, isWhole, least, magnitudeOf, numberOf, quantityOf } from "./quantity.ts";
import { checkSlot, keptSlots, type Quantizer, slotOf } from "./quantizer.ts";
import { checkCount, rankOf, whiskers } from "./ranks.ts";

/** The values of a slot that is not empty, taken as spread evenly from `low` to `high`. */
interface Spread {
  readonly count: number;
  readonly low: number;
  readonly high: number;
  /** The room that one value takes: 1 for ints, else 0. */
  readonly grain: number;
}

export class Histogram<T = unknown> extends HistogramBase<T> {
  add(value: T | null): void {
    this.addx(value, 1);
  }

  addx(value: T | null, count: int): void {
    checkCount(count);
    const isVector = value instanceof GclArray;
    if (value === null || count === 0 || !(isVector || Number.isFinite(numberOf(value)))) return;
    const slot = slotOf(this.slots, value, this.valueType);
    if (slot < 0) {
      this.nb_rejected = edit(this, add(this.nb_rejected ?? 0, count));
      return;
    }
    const bins = this.binsToFill();
    bins.setInt(slot, add(bins.getInt(checkSlot(slot, bins.size())) ?? 0, count));
    this.$owner?.touch();
    if (!isVector) this.measure(value, count);
    this.nb_accepted = add(this.nb_accepted ?? 0, count);
  }

  get_bins(): GclArray<HistogramBin<T>> {
    const type = util.HistogramBin.of(this.valueType);
    const counts = Array.from({ length: keptSlots(this.slots, "Histogram") }, (_, slot) => this.countOf(slot));
    const total = Number(counts.reduce(add, 0)) || 1;
    let cumulative: int = 0;
    const bins = counts.map((count, slot) => {
      cumulative = add(cumulative, count);
      const shares = { ratio: Number(count) / total, cumulative_ratio: Number(cumulative) / total };
      return new HistogramBin({ bin: this.slots.bounds(slot), count, cumulative_count: cumulative, ...shares }, type);
    });
    return GclArray.from(bins, type);
  }

  percentile(ratio: number): T | null {
    if (!(ratio >= 0 && ratio <= 1)) throw fault(`the ratio of a percentile must be from 0 to 1, not ${ratio}`);
    const spreads = this.spreads();
    return spreads.length === 0 ? null : this.valueAt(spreads, ratio);
  }

  ratio_under(value: T): number {
    const spreads = this.spreads();
    if (spreads.length === 0) return 0;
    const limit = numberOf(value);
    return spreads.reduce((below, spread) => below + spread.count * shareUnder(spread, limit), 0) / totalOf(spreads);
  }

  stats(): HistogramStats<T> | null {
    const { min, max, valueType } = this;
    const spreads = this.spreads();
    if (spreads.length === 0 || min === null || max === null) return null;
    const at = (percent: number): T => this.valueAt(spreads, percent / 100);
    const [low, high] = whiskers(magnitudeOf(min), numberOf(at(25)), numberOf(at(75)), magnitudeOf(max));
    const moments = this.currentMoments();
    const fields = {
      min,
      max,
      whisker_low: quantityOf<T>(low, valueType),
      whisker_high: quantityOf<T>(high, valueType),
      percentile1: at(1),
      percentile5: at(5),
      percentile10: at(10),
      percentile20: at(20),
      percentile25: at(25),
      percentile50: at(50),
      percentile75: at(75),
      percentile80: at(80),
      percentile90: at(90),
      percentile95: at(95),
      percentile99: at(99),
      sum: moments.sum,
      avg: quantityOf<T>(moments.average, valueType),
      std: quantityOf<T>(moments.deviation, valueType),
      size: this.nb_accepted ?? totalOf(spreads),
    };
    return new HistogramStats(fields, util.HistogramStats.of(valueType));
  }

  private get valueType(): Type {
    return this.$type.args[0];
  }

  private get slots(): Quantizer<T> {
    return this.quantizer ?? isNull("quantizer");
  }

  private binsToFill(): GclArray<int | null> {
    if (this.bins === null || this.bins.size() === 0) {
      const bins = GclArray.new<int | null>(builtin.Array.of(builtin.int.orNull), keptSlots(this.slots, "Histogram"));
      this.bins = replace(this, bins, this.bins);
    }
    return this.bins;
  }

  private countOf(slot: number): int {
    return this.bins !== null && slot < this.bins.size() ? (this.bins.getInt(slot) ?? 0) : 0;
  }

  private currentMoments(): Moments {
    const saved = this.moments as Float64Array | null;
    return Moments.behind(saved, 0, Number(this.nb_accepted ?? 0), this.sum ?? 0, this.sumsq ?? 0);
  }

  private measure(value: T, count: int): void {
    const moments = this.currentMoments();
    moments.add(numberOf(value), Number(count));
    this.moments = moments.save(this.moments as Float64Array | null);
    this.sum = moments.sum;
    this.sumsq = moments.sumsq;
    this.min = least(this.min, value);
    this.max = greatest(this.max, value);
  }

  /** None when empty, or over arrays. */
  private spreads(): Spread[] {
    if (this.bins === null || this.min === null || this.max === null) return [];
    const used = this.bins.elements.flatMap((_, slot) => (this.countOf(slot) > 0 ? [slot] : []));
    const seenWhole = [this.min, this.max].every((end) => isWhole(typeOf(toAny(end, this.valueType))));
    return used.map((slot, i) => {
      const bounds = this.slots.bounds(slot);
      const grain = seenWhole && isWhole(typeOf(toAny(bounds.max, bounds.$type.args[0]))) ? 1 : 0;
      const low = numberOf(i === 0 ? this.min : bounds.min);
      const high = i === used.length - 1 ? numberOf(this.max) : numberOf(bounds.max) - grain;
      return { count: Number(this.countOf(slot)), low, high: Math.max(low, high), grain };
    });
  }

  private valueAt(spreads: readonly Spread[], ratio: number): T {
    let rest = rankOf(ratio, totalOf(spreads));
    let index = 0;
    while (index < spreads.length - 1 && rest > spreads[index].count) rest -= spreads[index++].count;
    const { count, low, high } = spreads[index];
    const value = rest >= count ? high : low + ((high - low) * rest) / count;
    // A float cannot hold every int, so the two ends are taken as they were seen.
    const ends = [magnitudeOf(this.min), magnitudeOf(this.max)];
    return quantityOf(ends.find((end) => Number(end) === value) ?? value, this.valueType);
  }
}

function totalOf(spreads: readonly Spread[]): number {
  return spreads.reduce((total, { count }) => total + count, 0);
}

function shareUnder({ low, high, grain }: Spread, limit: number): number {
  if (!(limit > low)) return 0;
  return Math.min((limit - low) / (high - low + grain), 1);
}
