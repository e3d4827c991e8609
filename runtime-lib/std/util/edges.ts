// Where the slots of a one-dimensional quantizer begin and end.
import * as util from "../../declared/util.gen.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import type { GclArray } from "../../values/array.ts";
import { typeOf } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { toAny } from "../../values/float.ts";
import { add, type int, mul, roundToInt, wrapToInt } from "../../values/int.ts";
import { convert, isCounted, isWhole, least, type Magnitude, magnitudeOf, quantityOf } from "./quantity.ts";
import { checkSlot } from "./quantizer.ts";
import { QuantizerSlotBound } from "./slots.gen.ts";

/** Edges that cost something to compute are kept, for up to this many slots. */
const MAX_KEPT_EDGES = 65_536;
const LOG_EDGE_DIGITS = 14;

/** The fields that all these quantizers have. */
interface Bounded {
  readonly $type: Type;
  readonly min: unknown;
  readonly max: unknown;
}

/** The checked edges of a quantizer, as its fields were when this was made. */
export abstract class Edges {
  /** The number of slots: there is one more edge. */
  abstract readonly size: number;
  protected readonly min: Magnitude;
  protected readonly max: Magnitude;
  /** What the edges are values of: int, float, time or duration. */
  protected readonly unit: Type;
  private readonly keyType: Type;
  private readonly given: readonly unknown[];

  constructor(quantizer: Bounded, detail: unknown, steps: readonly unknown[] = []) {
    this.given = [quantizer.min, quantizer.max, detail];
    this.min = magnitudeOf(quantizer.min);
    this.max = magnitudeOf(quantizer.max);
    if (!(this.min <= this.max)) throw fault(`a quantizer needs \`min\` ≤ \`max\`, not ${this.min} and ${this.max}`);
    this.keyType = quantizer.$type.slots[0];
    this.unit = this.keyType.kind === "any" ? commonType([quantizer.min, quantizer.max, ...steps]) : this.keyType;
  }

  /** Never less than the edge before. */
  abstract at(index: number): Magnitude;

  /** Whether the fields are still those that it was made from; `detail` is the one that differs between types. */
  describes(quantizer: Bounded, detail: unknown): boolean {
    return quantizer.min === this.given[0] && quantizer.max === this.given[1] && detail === this.given[2];
  }

  slotOf(key: unknown, open: boolean | null): number {
    const value = magnitudeOf(key);
    if (Number.isNaN(value) || (!open && (value < this.min || value > this.max))) return -1;
    const last = this.size - 1;
    const guess = this.guess(Number(value));
    if (guess >= 0 && guess <= last && this.at(guess) <= value && value < this.at(guess + 1)) return guess;
    let [low, high] = [0, last];
    while (low < high) {
      const middle = high - Math.floor((high - low) / 2);
      if (this.at(middle) <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  boundsOf<T>(slot: int): QuantizerSlotBound<T> {
    const index = checkSlot(slot, this.size);
    const [low, high] = [this.at(index), this.at(index + 1)];
    const mean = isWhole(this.unit)
      ? wrapToInt((BigInt(low) + BigInt(high)) >> 1n)
      : Number(low) / 2 + Number(high) / 2;
    const [min, max, center] = [low, high, mean].map((edge) =>
      convert<T>(quantityOf(edge, this.unit), this.unit, this.keyType),
    );
    return new QuantizerSlotBound({ min, max, center }, util.QuantizerSlotBound.of(this.keyType));
  }

  /** The likely slot, to spare the search. It may be anything, NaN too. */
  protected guess(_value: number): number {
    return -1;
  }
}

function commonType(values: readonly unknown[]): Type {
  const [first, ...others] = values.map(typeOf);
  return others.every((other) => other === first) ? first : builtin.float;
}

/** Edges that follow from a formula. */
abstract class RegularEdges extends Edges {
  readonly size: number;
  private readonly kept = new Map<number, Magnitude>();

  constructor(quantizer: Bounded, bins: int) {
    super(quantizer, bins);
    if (!(bins >= 1) || typeof bins === "bigint") throw fault(`a quantizer needs 1 to 2^53 \`bins\`, not ${bins}`);
    if (!isCounted(this.min) || !isCounted(this.max)) throw fault("a quantizer needs a finite `min` and `max`");
    this.size = bins;
  }

  at(index: number): Magnitude {
    if (index === 0) return this.min;
    return index === this.size ? this.max : this.inner(index);
  }

  protected abstract inner(index: number): Magnitude;

  protected remembered(index: number, compute: () => Magnitude): Magnitude {
    let edge = this.kept.get(index);
    if (edge === undefined) {
      edge = compute();
      if (this.size <= MAX_KEPT_EDGES) this.kept.set(index, edge);
    }
    return edge;
  }
}

export class LinearEdges extends RegularEdges {
  private readonly low = Number(this.min);
  private readonly width = Number(this.max) - Number(this.min);
  private readonly whole = isWhole(this.unit);
  private readonly fitsInFloats =
    typeof this.min === "number" && typeof this.max === "number" && Number.isSafeInteger(this.width * this.size);

  protected inner(index: number): Magnitude {
    const { low, width, size } = this;
    if (this.whole) {
      if (this.fitsInFloats) return low + Math.ceil((width * index) / size);
      return this.remembered(index, () => wholeEdge(this.min, this.max, index, size));
    }
    const edge = low + (width * index) / size;
    return Number.isFinite(edge) ? edge : (low / size) * (size - index) + (Number(this.max) / size) * index;
  }

  protected override guess(value: number): number {
    return Math.floor(((value - this.low) / this.width) * this.size);
  }
}

/** The edge `index` of `size` equal slots from `min` to `max`: exact, then rounded up. */
export function wholeEdge(min: int, max: int, index: number, size: number): int {
  const offset = (BigInt(max) - BigInt(min)) * BigInt(index);
  return wrapToInt(BigInt(min) + (offset + BigInt(size - 1)) / BigInt(size));
}

export class LogEdges extends RegularEdges {
  private readonly low = Number(this.min);
  private readonly ratio = Number(this.max) / Number(this.min);

  constructor(quantizer: Bounded, bins: int) {
    super(quantizer, bins);
    if (this.min <= 0) throw fault(`a LogQuantizer needs a \`min\` above 0, not ${this.min}`);
  }

  protected inner(index: number): Magnitude {
    return this.remembered(index, () => {
      const share = index / this.size;
      const exact = Number.isFinite(this.ratio)
        ? this.low * this.ratio ** share
        : this.low ** (1 - share) * Number(this.max) ** share;
      // Without this rounding, the edge that should be 100 is 99.99999999999997.
      const edge = Number(exact.toPrecision(LOG_EDGE_DIGITS));
      if (edge <= this.min) return this.min;
      if (edge >= this.max) return this.max;
      return isWhole(this.unit) ? roundToInt(Math.floor(edge)) : edge;
    });
  }

  protected override guess(value: number): number {
    return Math.floor((Math.log(value / this.low) / Math.log(this.ratio)) * this.size);
  }
}

export class CustomEdges extends Edges {
  readonly size: number;
  private readonly edges: Magnitude[];
  private readonly steps: readonly unknown[];

  constructor(quantizer: Bounded, steps: GclArray) {
    const given = steps.elements.map((step) => toAny(step, steps.$type.args[0]));
    super(quantizer, steps, given);
    this.steps = steps.elements.slice();
    const starts = given.map((step) => magnitudeOf(convert(step, builtin.any, this.unit)));
    if (starts.some((start, i) => Number.isNaN(start) || (i > 0 && start <= starts[i - 1]))) {
      throw fault("the `step_starts` of a CustomQuantizer must increase");
    }
    this.edges = [least(this.min, starts[0] ?? this.min), ...starts];
    if (starts.length === 0 || this.max > starts[starts.length - 1]) this.edges.push(this.max);
    this.size = this.edges.length - 1;
  }

  at(index: number): Magnitude {
    return this.edges[index];
  }

  /** The steps can be changed in place, and nothing tells us. */
  override describes(quantizer: Bounded, steps: GclArray): boolean {
    if (!super.describes(quantizer, steps) || steps.size() !== this.steps.length) return false;
    return steps.elements.every((step, i) => step === this.steps[i]);
  }
}

export class DenseEdges extends Edges {
  readonly size: number;

  constructor(
    quantizer: Bounded,
    private readonly step: int,
  ) {
    super(quantizer, step);
    if (!(step >= 1)) throw fault(`the \`step\` of a DenseDim must be at least 1, not ${step}`);
    this.size = Number((BigInt(this.max) - BigInt(this.min)) / BigInt(step)) + 1;
    if (!Number.isSafeInteger(this.size)) throw fault("a DenseDim has up to the limit of 2^53 slots");
  }

  at(index: number): Magnitude {
    return index === this.size ? this.max : add(this.min, mul(index, this.step));
  }

  protected override guess(value: number): number {
    return Math.floor((value - Number(this.min)) / Number(this.step));
  }
}
