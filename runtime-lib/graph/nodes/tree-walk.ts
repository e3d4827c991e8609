// A loop over a node collection.

import type { Collection } from "../../store/collection.ts";
import { type Key, NumberColumn } from "../../store/tree/columns.ts";
import type { Leaf } from "../../store/tree/pages.ts";
import type { NodeHandle } from "../../values/handle.ts";
import type { Walk } from "../../values/walk.ts";
import type { NodeKind } from "../codec/node-kind.ts";
import { enterGraph } from "../current.ts";

/** Null is an open end. If `from` is above `to`, the walk goes down. */
export interface KeyRange {
  readonly from: Key | null;
  readonly to: Key | null;
  readonly includesFrom: boolean;
  readonly includesTo: boolean;
}

export function isDescending({ from, to }: KeyRange): boolean {
  return from !== null && to !== null && from > to;
}

export interface NodeWalk<K, V> extends Walk<K, V> {
  /** `value` for generated code that only reads its fields, while nothing changes them. It may be a copy. */
  readonly $glance: V;
}

/** Past this many leaves, a walk takes itself for a scan, whose leaves are unlikely to be needed again. */
const LEAVES_BEFORE_SCAN = 64;

/** Steps through a leaf for as long as nothing moves in the tree, and otherwise finds its last key again. */
export class TreeWalk<K, V> implements NodeWalk<K, V> {
  /** The key that the walk goes on from, unless that is `numberKey`. A field of its own spares a number its box. */
  private otherKey: Key | null | undefined;
  private numberKey = 0.5;
  private includesKey: boolean;
  private readonly step: number;
  private tree: Collection | null = null;
  private moves = 0;
  private leaf: Leaf | null = null;
  private index = 0;
  /** The last index of `leaf` that is within the range. */
  private lastIndex = 0;
  private leavesPassed = 0;

  constructor(
    private readonly handle: NodeHandle,
    private readonly range: KeyRange,
  ) {
    this.otherKey = range.from;
    this.includesKey = range.includesFrom;
    this.step = isDescending(range) ? -1 : 1;
  }

  next(): boolean {
    if (this.index === this.lastIndex || this.tree!.moves !== this.moves) return this.seek();
    this.index += this.step;
    this.remember(this.leaf!.keys.at(this.index));
    return true;
  }

  /** Makes the next step go to `key`, or to the first entry past it. */
  jumpTo(key: Key): void {
    this.otherKey = key;
    this.includesKey = true;
    this.lastIndex = this.index;
  }

  get key(): K {
    return (this.tree!.meaning as NodeKind).valueOfKey(this.storedKey!) as K;
  }

  get value(): V {
    const { values } = this.leaf!;
    if (!(values instanceof NumberColumn) || this.tree!.moves !== this.moves) return this.recordValue(false);
    return (this.tree!.meaning as NodeKind).valueOfNumber(values.data[this.index]) as V;
  }

  get $glance(): V {
    return this.recordValue(true);
  }

  private get storedKey(): Key | null {
    return this.otherKey === undefined ? this.numberKey : this.otherKey;
  }

  private remember(key: Key): void {
    if (typeof key === "number") this.numberKey = key;
    this.otherKey = typeof key === "number" ? undefined : key;
  }

  private recordValue(isGlance: boolean): V {
    const view = enterGraph();
    if (this.tree!.moves === this.moves) return view.contents.entry(this.tree!, this.leaf!, this.index, isGlance) as V;
    const tree = view.collection(this.handle.id, this.handle.$def);
    return (tree.find(this.storedKey!) ? view.contents.entry(tree, tree.leaf, tree.index) : null) as V;
  }

  private seek(): boolean {
    const tree = enterGraph().collection(this.handle.id, this.handle.$def);
    this.lastIndex = this.index;
    if (!this.findNext(tree)) return false;
    const { leaf, index } = tree;
    const isOnward = this.tree === tree && this.moves === tree.moves && this.leaf !== leaf;
    if (isOnward && ++this.leavesPassed > LEAVES_BEFORE_SCAN) tree.leave(this.leaf!);
    const lastIndex = this.lastIndexIn(leaf);
    if ((lastIndex - index) * this.step < 0) return false;
    this.tree = tree;
    this.moves = tree.moves;
    this.leaf = leaf;
    this.index = index;
    this.lastIndex = lastIndex;
    this.remember(leaf.keys.at(index));
    this.includesKey = false;
    return true;
  }

  private findNext(tree: Collection): boolean {
    if (this.storedKey === null) return tree.first();
    return this.step > 0
      ? tree.ceiling(this.storedKey, this.includesKey)
      : tree.floor(this.storedKey, this.includesKey);
  }

  private lastIndexIn(leaf: Leaf): number {
    const { to, includesTo } = this.range;
    if (to === null) return leaf.size - 1;
    const found = leaf.keys.search(to);
    if (found >= 0) return includesTo ? found : found - this.step;
    return this.step > 0 ? ~found - 1 : ~found;
  }
}
