import type { KernelMemory, Kernels } from "../../../kernels/index.ts";
import type { TensorData } from "../../../std/core/tensor-data.ts";
import { roundToInt } from "../../../values/int.ts";
import { atBatch, BATCH, lastAxis, product, type Shape } from "./shape.ts";

export type ElementType = "f32" | "f64" | "i32" | "i64";
export type Reals = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

export const ARRAYS = { f32: Float32Array, f64: Float64Array, i32: Int32Array, i64: BigInt64Array } as const;

/** How kernels/assembly/classes.ts is told an array's type. */
const KINDS = { i32: 0, i64: 1, f32: 2, f64: 3 } as const;

export function isReal(type: ElementType): boolean {
  return type === "f32" || type === "f64";
}

/** Trainables and constants are part of a saved state, and a constant never has a gradient. */
export type Role = "trainable" | "constant" | "plain";

/**
 * A tensor in an engine's memory. Linking gives it a type and a shape, and `place` a place. Operations read the place
 * anew in each pass, since it changes with the batch size.
 */
export class Variable {
  type: ElementType = "f64";
  kind: number = KINDS.f64;
  /** Empty until it is known. */
  shape: Shape = [];
  gradient: Variable | null = null;

  /** Those of its own precision. */
  kernels!: Kernels;
  /** The address of its first element. */
  at = 0;
  /** Its shape at the present batch size. */
  lengths: readonly number[] = [];
  size = 0;
  /** The length of the last axis. */
  columns = 0;
  /** The product of the other axes. */
  rows = 0;
  elements!: TensorData;
  /** The halves of an `i64` variable's elements, which can be read without making a `bigint`. */
  private halves: Int32Array | null = null;

  constructor(
    readonly layer: string,
    readonly name: string,
    readonly role: Role = "plain",
  ) {}

  get label(): string {
    return `\`${this.layer}.${this.name}\``;
  }

  get hasShape(): boolean {
    return this.shape.length > 0;
  }

  get hasBatch(): boolean {
    return this.shape.includes(BATCH);
  }

  get elementBytes(): number {
    return this.type === "f32" || this.type === "i32" ? 4 : 8;
  }

  /** The address of its gradient, or 0 if it has none. */
  get gradientAt(): number {
    return this.gradient === null ? 0 : this.gradient.at;
  }

  /** The elements of an `f32` or `f64` variable. */
  get reals(): Reals {
    return this.elements as Reals;
  }

  /** The elements of the gradient, which it must have. */
  get slopes(): Reals {
    return this.gradient!.reals;
  }

  define(type: ElementType, shape: Shape): this {
    this.type = type;
    this.kind = KINDS[type];
    this.shape = shape;
    return this;
  }

  /** Another variable of this type and shape, which goes by the same name in messages. */
  twin(): Variable {
    return new Variable(this.layer, this.name).define(this.type, this.shape);
  }

  bytesAt(batch: number): number {
    return product(atBatch(this.shape, batch)) * this.elementBytes;
  }

  place(memory: KernelMemory, at: number, batch: number): void {
    this.kernels = this.type === "f32" ? memory.f32 : memory.f64;
    this.at = at;
    this.lengths = atBatch(this.shape, batch);
    this.size = product(this.lengths);
    this.columns = lastAxis(this.lengths);
    this.rows = this.size / this.columns;
    this.elements = new ARRAYS[this.type](memory.buffer, at, this.size);
    this.halves = this.type === "i64" ? new Int32Array(memory.buffer, at, 2 * this.size) : null;
  }

  /** An element of any type. */
  get(index: number): number {
    const { halves } = this;
    if (halves === null) return this.reals[index];
    const low = halves[2 * index];
    const high = halves[2 * index + 1];
    return high === low >> 31 ? low : high * 2 ** 32 + (low >>> 0);
  }

  /** Sets an element of any type. For an integer type, `value` is whole. */
  set(index: number, value: number): void {
    const { halves } = this;
    if (halves === null) {
      this.reals[index] = value;
    } else {
      halves[2 * index] = value;
      halves[2 * index + 1] = Math.floor(value / 2 ** 32);
    }
  }

  fill(value: number): void {
    if (isReal(this.type)) this.kernels.fill(this.size, value, this.at);
    else if (this.halves === null) this.reals.fill(Number(roundToInt(value)));
    else if (value === 0) this.halves.fill(0);
    else (this.elements as BigInt64Array).fill(BigInt(roundToInt(value)));
  }

  /** Takes the elements of a variable of the same type and size. */
  copyFrom(source: Variable): void {
    (this.elements as Reals).set(source.reals);
  }
}
