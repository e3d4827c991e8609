// How `for (key, value in …)` goes through a collection.
import type { Type } from "../types/type.ts";
import { asInt } from "./cast.ts";
import { fault } from "./error.ts";
import type { int } from "./int.ts";

/** The bounds of a loop, as an `any` holds them. Null or absent is open. */
export interface Range {
  readonly from?: unknown;
  readonly to?: unknown;
  readonly excludeFrom?: boolean;
  readonly excludeTo?: boolean;
  /** One round for each step of the key, with the value in force there. */
  readonly sampling?: unknown;
}

/** A cursor that survives changes to its collection: it goes on from the last key that it gave. */
export interface Walk<K = unknown, V = unknown> {
  /** Moves to the next entry, or to the first; false at the end. */
  next(): boolean;
  /** Held as the collection's type arguments are. */
  readonly key: K;
  readonly value: V;
}

/** What a type that is declared `@iterable` implements. */
export interface Walkable<K = unknown, V = unknown> {
  readonly $type: Type;
  $walk(range?: Range): Walk<K, V>;
}

/** Applies `limit` and `skip`. */
export function paced<K, V>(walk: Walk<K, V>, pace: { limit?: int | null; skip?: int | null }): Walk<K, V> {
  return new PacedWalk(walk, Number(pace.limit ?? Infinity), Number(pace.skip ?? 0));
}

class PacedWalk<K, V> implements Walk<K, V> {
  private rounds = 0;

  constructor(
    private readonly inner: Walk<K, V>,
    private readonly limit: number,
    private readonly skip: number,
  ) {}

  get key(): K {
    return this.inner.key;
  }

  get value(): V {
    return this.inner.value;
  }

  next(): boolean {
    if (this.rounds >= this.limit) return false;
    for (let i = this.rounds++ === 0 ? this.skip : 0; i < this.skip; i++) {
      if (!this.inner.next()) return false;
    }
    return this.inner.next();
  }
}

/** A collection whose keys are the positions from 0. */
export interface Sequence<V> {
  size(): number;
  get(index: number): V;
}

/** Walks a sequence, in either direction, within a range that is clipped to it. */
export class IndexWalk<V> implements Walk<number, V> {
  key = -1;
  value = null as V;
  private position: number;
  private readonly last: number;
  private readonly step: number;

  constructor(
    private readonly sequence: Sequence<V>,
    range: Range = {},
  ) {
    const from = Number(asInt(range.from ?? null) ?? -Infinity);
    const to = Number(asInt(range.to ?? null) ?? Infinity);
    const stride = Number(asInt(range.sampling ?? null) ?? 1);
    if (stride < 1) throw fault(`\`sampling\` needs a positive step, not ${stride}`);
    const direction = from > to ? -1 : 1;
    const first = range.excludeFrom ? from + direction : from;
    this.position = direction > 0 ? Math.max(first, 0) : first;
    this.last = range.excludeTo ? to - direction : to;
    this.step = direction * stride;
  }

  next(): boolean {
    const size = this.sequence.size();
    if (this.step < 0) this.position = Math.min(this.position, size - 1);
    const { position } = this;
    if (position < 0 || position >= size || (this.step > 0 ? position > this.last : position < this.last)) return false;
    this.key = position;
    this.value = this.sequence.get(position);
    this.position += this.step;
    return true;
  }
}
