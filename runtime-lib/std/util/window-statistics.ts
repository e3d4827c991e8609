import type { Field } from "../../types/type.ts";
import { fieldOf } from "../../values/sort.ts";
import { MOMENT_CELLS, Moments } from "./moments.ts";
import { isCounted, type Magnitude, magnitudeOf } from "./quantity.ts";

const NONE = -1;

/** What a window measures of one of its values. */
export function measure(value: unknown, field: Field | null): Magnitude {
  return magnitudeOf(field === null ? value : fieldOf(value, field));
}

/**
 * The statistics of a queue of numbers, in amortised constant time.
 *
 * Nothing is ever subtracted, so a value that has left leaves no rounding error behind. The queue is cut in two: the
 * newer part has one running summary, and the older part has one for each of its suffixes. When the older part runs
 * out, the newer takes its place and is summarised from its end.
 */
export class WindowStatistics {
  /** The older part is `head` up to `cut`, and the newer part the rest. */
  private head = 0;
  private cut = 0;
  private suffixMoments = new Float64Array(0);
  private suffixLowest = new Int32Array(0);
  private suffixHighest = new Int32Array(0);
  private readonly newer = new Moments();
  private newerLowest = NONE;
  private newerHighest = NONE;
  private readonly total = new Moments();

  /** Keeps `items`. Those that are not finite have their place in the queue, but are not counted. */
  constructor(private items: Magnitude[]) {
    this.summariseSuffixes();
  }

  get size(): number {
    return this.items.length - this.head;
  }

  /** Valid until the next call. */
  moments(): Moments {
    if (this.head < this.cut) this.total.load(this.suffixMoments, this.head);
    else this.total.clear();
    this.total.merge(this.newer);
    return this.total;
  }

  average(): number | null {
    const moments = this.moments();
    return moments.count === 0 ? null : moments.average;
  }

  deviation(): number | null {
    const moments = this.moments();
    return moments.count === 0 ? null : moments.deviation;
  }

  /** The position in the queue of the least item, the oldest in a tie; -1 if none is counted. */
  lowest(): number {
    const older = this.head < this.cut ? this.suffixLowest[this.head] : NONE;
    return this.position(this.lower(older, this.newerLowest));
  }

  highest(): number {
    const older = this.head < this.cut ? this.suffixHighest[this.head] : NONE;
    return this.position(this.higher(older, this.newerHighest));
  }

  median(): number | null {
    const sorted = new Float64Array(this.items.slice(this.head).filter(isCounted).map(Number)).sort();
    if (sorted.length === 0) return null;
    const middle = sorted.length >> 1;
    return sorted.length % 2 === 1 ? sorted[middle] : sorted[middle - 1] / 2 + sorted[middle] / 2;
  }

  push(item: Magnitude): void {
    const index = this.items.push(item) - 1;
    if (!isCounted(item)) return;
    this.newer.add(Number(item));
    this.newerLowest = this.lower(this.newerLowest, index);
    this.newerHighest = this.higher(this.newerHighest, index);
  }

  /** Drops the oldest item. */
  shift(): void {
    if (this.head === this.cut) this.summariseSuffixes();
    this.head++;
  }

  /** Takes time in proportion to the size. */
  insert(position: number, item: Magnitude): void {
    this.items.splice(this.head + position, 0, item);
    this.summariseSuffixes();
  }

  /** Makes the whole queue the older part. */
  private summariseSuffixes(): void {
    const items = this.head === 0 ? this.items : this.items.slice(this.head);
    this.items = items;
    this.head = 0;
    this.cut = items.length;
    this.reserve(items.length);
    const suffix = this.newer;
    suffix.clear();
    for (let i = items.length - 1, lowest = NONE, highest = NONE; i >= 0; i--) {
      if (isCounted(items[i])) {
        suffix.add(Number(items[i]));
        lowest = this.lower(i, lowest);
        highest = this.higher(i, highest);
      }
      suffix.save(this.suffixMoments, i);
      this.suffixLowest[i] = lowest;
      this.suffixHighest[i] = highest;
    }
    this.newer.clear();
    this.newerLowest = this.newerHighest = NONE;
  }

  private reserve(size: number): void {
    if (size <= this.suffixLowest.length) return;
    const capacity = Math.ceil(size * 1.25);
    this.suffixMoments = new Float64Array(capacity * MOMENT_CELLS);
    this.suffixLowest = new Int32Array(capacity);
    this.suffixHighest = new Int32Array(capacity);
  }

  private lower(older: number, newer: number): number {
    return older === NONE || (newer !== NONE && this.items[newer] < this.items[older]) ? newer : older;
  }

  private higher(older: number, newer: number): number {
    return older === NONE || (newer !== NONE && this.items[newer] > this.items[older]) ? newer : older;
  }

  private position(index: number): number {
    return index === NONE ? NONE : index - this.head;
  }
}
