import { builtin } from "../types/builtin.ts";
import type { Field, GclEnum, Type } from "../types/type.ts";
import { asFloat, asInt, floatToSlot, fromAny } from "./cast.ts";
import { fault, outOfBounds } from "./error.ts";
import { toAny } from "./float.ts";
import type { int } from "./int.ts";
import { equals } from "./order.ts";
import { edit, type Ownable, type Owner, replace } from "./ownership.ts";
import { fieldOf, sortBy } from "./sort.ts";
import { IndexWalk, type Range, type Walk, type Walkable } from "./walk.ts";

/** V8 aborts, rather than throws, when an array grows much past this. */
const MAX_SIZE = 100_000_000;

/** GCL's `Array<T>`. */
export class GclArray<T = unknown> implements Ownable, Walkable<number, T> {
  $owner: Owner | null = null;
  /** `remove_first` only moves this, so that an array serves as a queue. */
  private start = 0;
  /** `items` while `start` is 0, and otherwise empty: an index within it needs no arithmetic. */
  private direct: T[];
  private readonly holdsFloats: boolean;

  /** Keeps `items`, which are held as the type's argument is. */
  constructor(
    readonly $type: Type,
    private items: T[],
  ) {
    this.direct = items;
    this.holdsFloats = $type.args[0].kind === "float";
  }

  /** An array for GCL from JavaScript values. Without an element type, a whole number counts as an int. */
  static from<T>(items: Iterable<T>, element?: Type): GclArray<T> {
    return new GclArray(element ? builtin.Array.of(element) : builtin.Array, [...items]);
  }

  static new<T>(type: Type, size: int = 0): GclArray<T> {
    return new GclArray(type, filled(size, null as T));
  }

  /** The elements themselves, to read. */
  get elements(): readonly T[] {
    return this.compact();
  }

  [Symbol.iterator](): Iterator<T> {
    return this.elements.values();
  }

  toJSON(): readonly T[] {
    return this.elements;
  }

  size(): number {
    return this.items.length - this.start;
  }

  // Each accessor tests its bounds itself: a shared function is inlined too, but uses up V8's budget for that.
  // A bigint is never within them.

  get(index: int): T {
    const { direct } = this;
    return index >= 0 && index < direct.length ? direct[index as number] : this.items[this.offset(index)];
  }

  set(index: int, value: T): T {
    const offset = this.offset(index);
    const kept = this.$owner === null ? value : replace(this, value, this.items[offset]);
    this.items[offset] = kept;
    return kept;
  }

  add(value: T): void {
    this.beforeAdding();
    this.items.push(replace(this, value, null));
  }

  // Ints and floats have accessors of their own. V8 converts all arrays that meet at one access to the most general
  // storage among them, which would put every float in a box.

  getInt(index: int): int | null {
    const { direct } = this;
    return asInt(index >= 0 && index < direct.length ? direct[index as number] : this.get(index));
  }

  getFloat(index: int): number | null {
    const { direct } = this;
    if (index >= 0 && index < direct.length) {
      const value = direct[index as number];
      if (typeof value === "number") return value;
    }
    return asFloat(this.get(index));
  }

  setInt<V extends int | null>(index: int, value: V): V {
    const direct: unknown[] = this.direct;
    if (this.$owner === null && index >= 0 && index < direct.length) direct[index as number] = value;
    else this.set(index, value as unknown as T);
    return value;
  }

  setFloat<V extends number | null>(index: int, value: V): V {
    const direct: unknown[] = this.direct;
    if (this.$owner === null && this.holdsFloats && index >= 0 && index < direct.length)
      direct[index as number] = value;
    else this.set(index, floatToSlot(this, 0, value) as unknown as T);
    return value;
  }

  addInt(value: int | null): void {
    this.beforeAdding();
    (this.items as unknown[]).push(replace(this, value, null));
  }

  addFloat(value: number | null): void {
    this.beforeAdding();
    (this.items as unknown[]).push(replace(this, this.holdsFloats ? value : floatToSlot(this, 0, value), null));
  }

  add_all(other: GclArray<T>): void {
    const [from] = other.$type.args;
    const [to] = this.$type.args;
    for (const value of other.elements.map((item) => (from === to ? item : fromAny(toAny(item, from), to)))) {
      this.add(value as T);
    }
  }

  swap(i: int, j: int): void {
    const first = this.offset(i);
    const second = this.offset(j);
    const value = edit(this, this.items[first]);
    this.items[first] = this.items[second];
    this.items[second] = value;
  }

  set_capacity(_hint: int): void {}

  remove(index: int): T {
    const offset = this.offset(index);
    const value = this.items[offset];
    replace(this, null, value);
    if (offset === this.items.length - 1) this.items.pop();
    else if (offset > this.start) this.items.splice(offset, 1);
    else this.dropFirst(1);
    return value;
  }

  remove_first(): T {
    return this.remove(0);
  }

  remove_last(): T {
    return this.remove(Math.max(this.size() - 1, 0));
  }

  fill(size: int, value: T): void {
    const items = filled(size, value);
    if (this.$owner !== null) {
      // Refused before anything is let go, if it cannot be stored.
      replace(this, null, replace(this, value, null));
      for (const old of this.elements) replace(this, null, old);
      for (let i = 0; i < items.length; i++) items[i] = replace(this, value, null);
    }
    this.hold(items);
  }

  index_of(value: T | null): number {
    return this.elements.findIndex((item) => equals(item, value));
  }

  range_equals(start: int, end: int, value: T | null): boolean {
    return this.items.slice(this.offset(start), this.offset(end) + 1).every((item) => equals(item, value));
  }

  sort(order: GclEnum): void {
    sortBy(edit(this, this.compact()), order.name === "desc");
  }

  sort_by(field: Field, order: GclEnum): void {
    const keys = this.elements.map((item) => fieldOf(item, field));
    sortBy(edit(this, this.compact()), order.name === "desc", keys);
  }

  $walk(range?: Range): Walk<number, T> {
    return new IndexWalk(this, range);
  }

  /** Puts a value in place without telling the owner: for the owner itself, when it swaps an element for a copy. */
  $put(index: number, value: T): void {
    this.items[this.start + index] = value;
  }

  /** Takes out the elements from `from` up to `to`, as far as there are any. */
  $removeRange(from: number, to: number): void {
    const end = Math.min(to, this.size());
    for (let index = from; index < end; index++) replace(this, null, this.get(index));
    if (from > 0) {
      this.items.splice(this.start + from, end - from);
    } else {
      this.dropFirst(end);
    }
  }

  private offset(index: int): number {
    if (index >= 0 && index < this.size()) return this.start + (index as number);
    throw outOfBounds("index", index, this.size());
  }

  private beforeAdding(): void {
    if (this.items.length >= MAX_SIZE) throw tooLarge();
  }

  private compact(): T[] {
    if (this.start > 0) this.hold(this.items.slice(this.start));
    return this.items;
  }

  private hold(items: T[]): void {
    this.items = this.direct = items;
    this.start = 0;
  }

  private dropFirst(count: number): void {
    if (this.start === 0 && count > 0) this.direct = this.items.slice(0, 0);
    this.start += count;
    if (this.start * 2 > this.items.length) this.compact();
  }
}

function filled<T>(size: int, value: T): T[] {
  if (size < 0) throw fault(`the size ${size} of an Array is out of bounds`);
  if (size > MAX_SIZE) throw tooLarge();
  // V8 remembers, for each `new Array` in the source, the most general storage that it came to need.
  if (typeof value !== "number") return new Array(Number(size)).fill(value);
  const numbers: T[] = Array.of();
  numbers.length = Number(size);
  return numbers.fill(value);
}

function tooLarge(): Error {
  return fault(`an Array holds up to the limit of ${MAX_SIZE} elements; use a nodeList`);
}
