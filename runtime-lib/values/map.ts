import { builtin } from "../types/builtin.ts";
import type { Type } from "../types/type.ts";
import { GclArray } from "./array.ts";
import { clone } from "./clone.ts";
import { fault } from "./error.ts";
import { Tuple } from "./object.ts";
import { keyText } from "./order.ts";
import { type Ownable, type Owner, replace } from "./ownership.ts";
import type { Range, Walk, Walkable } from "./walk.ts";

/** GCL's `Map<K, V>`, in insertion order. */
export class GclMap<K = unknown, V = unknown> implements Ownable, Walkable<K, V> {
  $owner: Owner | null = null;
  private readonly table = new Map<K, V>();
  /** For keys that compare by value, such as times: the instance that stands for all its equals in `table`. */
  private standIns: Map<string, K> | undefined;

  /** Keys and values are held as the type's arguments are. */
  constructor(
    readonly $type: Type,
    entries: Iterable<readonly [K, V]> = [],
  ) {
    for (const [key, value] of entries) this.set(key, value);
  }

  /** A map for GCL from JavaScript entries. Without their types, a whole number counts as an int. */
  static from<K, V>(entries: Iterable<readonly [K, V]>, key?: Type, value?: Type): GclMap<K, V> {
    return new GclMap(key && value ? builtin.Map.of(key, value) : builtin.Map, entries);
  }

  static new<K, V>(type: Type): GclMap<K, V> {
    return new GclMap(type);
  }

  [Symbol.iterator](): Iterator<[K, V]> {
    return this.table.entries();
  }

  size(): number {
    return this.table.size;
  }

  get(key: K): V | null {
    return this.table.get(typeof key === "object" ? this.standIn(key) : key) ?? null;
  }

  contains(key: K): boolean {
    return this.table.has(this.standIn(key));
  }

  set(key: K, value: V): V {
    if (typeof key === "object" || this.$owner !== null) return this.setWithCare(key, value);
    this.table.set(key, value);
    return value;
  }

  remove(key: K): void {
    const known = this.standIn(key);
    if (!this.table.has(known)) return;
    replace(this, null, this.table.get(known));
    this.table.delete(known);
    this.standIns?.delete(textOf(key) ?? "");
  }

  values(): GclArray<V> {
    return new GclArray(builtin.Array.of(this.$type.args[1]), [...this.table.values()]);
  }

  $walk(range?: Range): Walk<K, V> {
    if ((range?.from ?? range?.to ?? range?.sampling ?? null) !== null) {
      throw fault("a Map has no order of keys, so it takes no range and no `sampling`");
    }
    return new MapWalk(this.table.entries());
  }

  /** Puts a value in place without telling the owner: for the owner itself, when it swaps a value for a copy. */
  $put(key: K, value: V): void {
    this.table.set(key, value);
  }

  private standIn(key: K): K {
    const text = textOf(key);
    return text === undefined ? key : (this.standIns?.get(text) ?? key);
  }

  private setWithCare(key: K, value: V): V {
    const text = textOf(key);
    // A Tuple can be changed afterwards, and the key must not change with it.
    const known = text === undefined ? key : (this.standIns?.get(text) ?? (key instanceof Tuple ? clone(key) : key));
    const kept = replace(this, value, this.table.get(known) ?? null);
    if (text !== undefined) {
      this.standIns ??= new Map();
      this.standIns.set(text, known);
    }
    this.table.set(known, kept);
    return kept;
  }
}

function textOf(key: unknown): string | undefined {
  return typeof key === "object" && key !== null ? keyText(key) : undefined;
}

class MapWalk<K, V> implements Walk<K, V> {
  key = null as K;
  value = null as V;

  constructor(private readonly entries: Iterator<[K, V]>) {}

  next(): boolean {
    const step = this.entries.next();
    if (step.done) return false;
    this.key = step.value[0];
    this.value = step.value[1];
    return true;
  }
}
