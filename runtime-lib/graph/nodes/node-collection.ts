// What the four node collections share.

import type { Collection } from "../../store/collection.ts";
import type { Key } from "../../store/tree/columns.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { fromAny } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { Tuple } from "../../values/object.ts";
import type { Range, Walkable } from "../../values/walk.ts";
import type { NodeKind } from "../codec/node-kind.ts";
import { current, enterGraph } from "../current.ts";
import { SampledWalk } from "./sampled-walk.ts";
import { StoredNode } from "./stored-node.ts";
import { type KeyRange, type NodeWalk, TreeWalk } from "./tree-walk.ts";

export abstract class NodeCollection<K, V> extends StoredNode implements Walkable<K, V> {
  size(): number {
    return open(this).size;
  }

  removeAll(): void {
    const tree = open(this);
    current.view!.contents.guarded(() => tree.clear());
  }

  $walk(range: Range = {}): NodeWalk<K, V> {
    const kind = kindOf(open(this));
    const keys = keyRange(kind, range);
    return (range.sampling ?? null) === null ? new TreeWalk(this, keys) : new SampledWalk(this, keys, range.sampling);
  }

  /** The entries, in the order of their keys. */
  *[Symbol.iterator](): Iterator<[K, V]> {
    for (const walk = this.$walk(); walk.next(); ) yield [walk.key, walk.value];
  }

  /** The type is asked for ahead of a write, which then finds the collection open. */
  protected findType(): Type {
    return kindOf(open(this)).type;
  }
}

/** A collection whose entries have an order that means something, so that one of them is in force at each key. */
export abstract class OrderedCollection<K, V> extends NodeCollection<K, V> {
  first(): V | null {
    const tree = open(this);
    return tree.first() ? valueHere(tree) : null;
  }

  last(): V | null {
    const tree = open(this);
    return tree.last() ? valueHere(tree) : null;
  }

  rangeSize(from: K, to: K): number {
    const tree = open(this);
    const a = kindOf(tree).keyToStore(from);
    const b = kindOf(tree).keyToStore(to);
    return a <= b ? tree.rank(b, true) - tree.rank(a, false) : tree.rank(a, true) - tree.rank(b, false);
  }
}

/** The tree of a collection in the running transaction. */
export function open(handle: StoredNode): Collection {
  return enterGraph().collection(handle.id, handle.$def);
}

export function kindOf(tree: Collection): NodeKind {
  return tree.meaning as NodeKind;
}

// These four read the entry that the last lookup in a tree found.

export function valueHere<V>(tree: Collection): V {
  return current.view!.contents.entry(tree, tree.leaf, tree.index) as V;
}

export function keyHere<K>(tree: Collection): K {
  return kindOf(tree).valueOfKey(tree.key) as K;
}

export function entryHere<K, V>(tree: Collection): Tuple<K, V> {
  const { keyType, valueType } = kindOf(tree);
  return new Tuple({ x: keyHere<K>(tree), y: valueHere<V>(tree) }, builtin.Tuple.of(keyType, valueType));
}

export function valueAtKey<V>(tree: Collection, key: Key | null): V | null {
  return key !== null && tree.find(key) ? valueHere(tree) : null;
}

export function valueInForce<V>(tree: Collection, key: Key): V | null {
  return tree.floor(key, true) ? valueHere(tree) : null;
}

export function setEntry<V>(tree: Collection, key: Key, value: V): V {
  if (typeof key !== "string" && !Number.isSafeInteger(key)) checkWideKey(key);
  return current.view!.contents.setEntry(tree, key, value);
}

/** TypeScript's types let through a NaN, a fraction or a small bigint, which would break the order of the keys for good. */
function checkWideKey(key: int): void {
  if (typeof key === "bigint" && !Number.isSafeInteger(Number(key)) && BigInt.asIntN(64, key) === key) return;
  const given = typeof key === "bigint" ? `${key}n` : key;
  throw fault(`the key ${given} is no int: that is a whole number, or a bigint of 64 bits beyond ±(2^53 − 1)`);
}

export function removeEntry(tree: Collection, key: Key | null): boolean {
  return key !== null && current.view!.contents.guarded(() => tree.remove(key));
}

/** The stored key of a loop's bound, or null if that is open. */
function boundOf(kind: NodeKind, bound: unknown): Key | null {
  return (bound ?? null) === null ? null : kind.keyToFind(fromAny(bound, kind.keyType));
}

function keyRange(kind: NodeKind, range: Range): KeyRange {
  return {
    from: boundOf(kind, range.from),
    to: boundOf(kind, range.to),
    includesFrom: !range.excludeFrom,
    includesTo: !range.excludeTo,
  };
}

/** Whether `later - earlier` is at most `most`. The difference may be past the range of an int. */
export function isWithin(earlier: int, later: int, most: int): boolean {
  const span = typeof earlier === "number" && typeof later === "number" ? later - earlier : Number.NaN;
  return (Number.isSafeInteger(span) ? span : BigInt(later) - BigInt(earlier)) <= most;
}
