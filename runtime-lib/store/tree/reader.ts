// Looking things up in a B+tree.

import type { ByteReader } from "../encoding/bytes.ts";
import type { Key } from "./columns.ts";
import type { Finger, Pager } from "./pager.ts";
import { type Branch, Leaf, type Page } from "./pages.ts";
import { Overflow } from "./records.ts";

/**
 * A lookup that succeeds leaves its entry at `index` of `leaf`. That leaf is tried first by the next lookup, so work
 * on neighbouring keys does not go through the branches.
 */
export class TreeReader implements Finger {
  /** The root if it is unwritten. Otherwise `rootId` names it; that is 0 for an empty tree. */
  protected root: Page | null = null;
  protected rootId = 0;
  size = 0;
  /** Goes up whenever a position taken from `leaf` and `index` may have become wrong. */
  moves = 0;
  index = 0;
  private finger: Leaf | null = null;
  private fingerIsFirst = false;
  protected fingerIsLast = false;
  private isRemembered = false;

  constructor(protected readonly pager: Pager) {}

  get leaf(): Leaf {
    return this.finger!;
  }

  /** The last leaf, if that is where the last lookup went. */
  protected get lastLeaf(): Leaf | null {
    return this.fingerIsLast ? this.finger : null;
  }

  get key(): Key {
    return this.leaf.keys.at(this.index);
  }

  /** The value of an entry: a number, or a record. */
  valueAt(leaf: Leaf, index: number): number | ByteReader {
    const entry = leaf.entryAt(index);
    return entry instanceof Overflow ? this.pager.loadOverflow(entry) : entry;
  }

  find(key: Key): boolean {
    if (this.size === 0) return false;
    this.index = this.search(key);
    return this.index >= 0;
  }

  /** Goes to the last entry before `key`, or at it if `inclusive`. */
  floor(key: Key, inclusive: boolean): boolean {
    if (this.size === 0) return false;
    const found = this.search(key);
    this.index = found < 0 ? ~found - 1 : inclusive ? found : found - 1;
    return this.index >= 0 || (!this.fingerIsFirst && this.select(this.rank(key, false) - 1));
  }

  /** Goes to the first entry after `key`, or at it if `inclusive`. */
  ceiling(key: Key, inclusive: boolean): boolean {
    if (this.size === 0) return false;
    const found = this.search(key);
    this.index = found < 0 ? ~found : inclusive ? found : found + 1;
    return this.index < this.leaf.size || (!this.fingerIsLast && this.select(this.rank(key, true)));
  }

  first(): boolean {
    return this.select(0);
  }

  last(): boolean {
    if (this.finger === null || !this.fingerIsLast) return this.select(this.size - 1);
    this.index = this.finger.size - 1;
    return this.index >= 0;
  }

  /** The number of entries before `key`, and at it if `inclusive`. */
  rank(key: Key, inclusive: boolean): number {
    if (this.size === 0) return 0;
    let before = 0;
    let page = this.top();
    while (!(page instanceof Leaf)) {
      const child = page.childFor(key);
      before += page.sizeBefore(child);
      page = this.child(page, child);
    }
    const found = page.keys.search(key);
    return before + (found < 0 ? ~found : inclusive ? found + 1 : found);
  }

  /** Goes to the entry that has `rank` others before it. */
  select(rank: number): boolean {
    if (rank < 0 || rank >= this.size) return false;
    let rest = rank;
    let page = this.top();
    while (!(page instanceof Leaf)) {
      let child = 0;
      while (rest >= page.sizeAt(child)) rest -= page.sizeAt(child++);
      page = this.child(page, child);
    }
    this.point(page, rest === rank, rank - rest + page.size === this.size);
    this.index = rest | 0;
    return true;
  }

  /** Says that a scan has gone on from `leaf` to another. */
  leave(leaf: Leaf): void {
    this.moves++;
    this.pager.cache.dismiss(leaf);
  }

  lift(): void {
    this.unpoint();
    this.isRemembered = false;
  }

  /** Points at the leaf where `key` belongs, and searches that as a column does. The tree must have a root. */
  protected search(key: Key): number {
    const leaf = this.finger;
    if (leaf !== null) {
      const found = leaf.keys.search(key);
      if (found >= 0) return found;
      if ((~found > 0 || this.fingerIsFirst) && (~found < leaf.size || this.fingerIsLast)) return found;
    }
    return this.descend(key).keys.search(key);
  }

  protected top(): Page {
    return this.root ?? this.pager.load(this.rootId);
  }

  protected child(branch: Branch, index: number): Page {
    return branch.unwritten[index] ?? this.pager.load(branch.ids.at(index));
  }

  protected unpoint(): void {
    this.finger = null;
    this.moves++;
  }

  private descend(key: Key): Leaf {
    let isFirst = true;
    let isLast = true;
    let page = this.top();
    while (!(page instanceof Leaf)) {
      const child = page.childFor(key);
      isFirst &&= child === 0;
      isLast &&= child === page.count - 1;
      page = this.child(page, child);
    }
    this.point(page, isFirst, isLast);
    return page;
  }

  private point(leaf: Leaf, isFirst: boolean, isLast: boolean): void {
    this.finger = leaf;
    this.fingerIsFirst = isFirst;
    this.fingerIsLast = isLast;
    if (this.isRemembered) return;
    this.isRemembered = true;
    this.pager.remember(this);
  }
}
