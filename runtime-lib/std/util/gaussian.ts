import type { Type } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import { add, type int } from "../../values/int.ts";
import { GaussianBase } from "./gaussian.gen.ts";
import { Moments } from "./moments.ts";
import { density, shareBelow, shareBeyond } from "./normal-law.ts";
import { convert, greatest, least, numberOf, quantityOf } from "./quantity.ts";

export class Gaussian<T = unknown> extends GaussianBase<T> {
  static new<T>(type: Type): Gaussian<T> {
    return new Gaussian<T>({}, type);
  }

  add(value: T | null): boolean {
    return this.addx(value, 1);
  }

  addx(value: T | null, count: int): boolean {
    const number = numberOf(value);
    if (value === null || !Number.isFinite(number) || count <= 0) return false;
    const moments = this.$moments();
    moments.add(number, Number(count));
    this.record(moments, count);
    this.widen(value);
    return true;
  }

  add_gaussian(other: Gaussian<T>): boolean {
    if (other.count === null || other.count <= 0) return false;
    const extremes = [other.min, other.max].map((end) => convert<T | null>(end, other.valueType, this.valueType));
    const moments = this.$moments();
    moments.merge(other.$moments());
    this.record(moments, other.count);
    for (const end of extremes) {
      if (end !== null) this.widen(end);
    }
    return true;
  }

  avg(): T | null {
    const { count, average } = this.$moments();
    return count === 0 ? null : quantityOf(average, this.valueType);
  }

  std(): T | null {
    const { count, deviation } = this.$moments();
    return count === 0 ? null : quantityOf(deviation, this.valueType);
  }

  normalize(value: T): number | null {
    const range = numberOf(this.max) - numberOf(this.min);
    return range > 0 ? (numberOf(value) - numberOf(this.min)) / range : null;
  }

  inverse_normalize(ratio: number): T {
    if (this.min === null || this.max === null) throw fault("an empty Gaussian has no range to scale by");
    const min = numberOf(this.min);
    return quantityOf(min + ratio * (numberOf(this.max) - min), this.valueType);
  }

  standardize(value: T): number {
    const { average, deviation } = this.$moments();
    return deviation > 0 ? (numberOf(value) - average) / deviation : 0;
  }

  inverse_standardize(score: number): T {
    const { count, average, deviation } = this.$moments();
    if (count === 0) throw fault("an empty Gaussian has no average and deviation to scale by");
    return quantityOf(average + score * deviation, this.valueType);
  }

  pdf(value: T): number {
    const { deviation } = this.$moments();
    return deviation > 0 ? density(this.standardize(value)) / deviation : Number(this.offset(value) === 0);
  }

  probability(value: T): number {
    return this.pdf(value);
  }

  cdf(value: T): number {
    return this.$moments().deviation > 0 ? shareBelow(this.standardize(value)) : Number(this.offset(value) >= 0);
  }

  confidence(value: T): number {
    return this.$moments().deviation > 0 ? shareBeyond(this.standardize(value)) : Number(this.offset(value) === 0);
  }

  /** The statistics as plain numbers, whatever `T` is. Changing the result changes nothing here. */
  $moments(): Moments {
    const saved = this.moments as Float64Array | null;
    return Moments.behind(saved, 0, Number(this.count ?? 0), this.sum ?? 0, this.sumsq ?? 0);
  }

  private get valueType(): Type {
    return this.$type.args[0];
  }

  /** How far `value` is above the average; NaN when there is none. */
  private offset(value: T): number {
    const { count, average } = this.$moments();
    return count === 0 ? NaN : numberOf(value) - average;
  }

  private record(moments: Moments, added: int): void {
    this.$owner?.touch();
    this.count = add(this.count ?? 0, added);
    this.sum = moments.sum;
    this.sumsq = moments.sumsq;
    this.moments = moments.save(this.moments as Float64Array | null);
  }

  private widen(value: T): void {
    this.min = least(this.min, value);
    this.max = greatest(this.max, value);
  }
}
