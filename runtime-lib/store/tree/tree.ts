// A copy-on-write B+tree. Written pages never change: a change takes the pages on its path out of the cache, frees
// their ids and alters them in place, and `writeOut` gives them new ids.

import { sameBytes } from "../encoding/bytes.ts";
import { type Key, NumberColumn } from "./columns.ts";
import type { Pager } from "./pager.ts";
import { type Attachment, Branch, Leaf, type Page, UNWRITTEN } from "./pages.ts";
import { TreeReader } from "./reader.ts";
import { type Entry, Overflow, sameEntry } from "./records.ts";

/** The node of the table's own pages. */
export const TABLE = 0;

/** A longer record gets a page to itself, so that it is not copied whenever a neighbour changes. */
const LONGEST_RECORD = 2048;

/** A smaller tree keeps in the cache the leaves that appends have filled. */
const APPENDS_BEFORE_BULK = 65_536;

/**
 * When many series are filled in turn, their last leaves may not all fit in memory. One that was pushed out is
 * therefore closed at the next append, if it has this many entries, or it would be read and written in every round.
 */
const SHORTEST_CLOSED_LEAF = 64;

const NEW_LEAF_WEIGHT = 700;
const NUMBER_WEIGHT = 20;

export class Tree extends TreeReader {
  /** Whether it has changed since its root was last put away. */
  isDirty = false;
  /** Whether a record may have overflowed. If none has, the tree can be freed without reading its leaves. */
  protected mayOverflow = false;

  constructor(
    pager: Pager,
    readonly node: number,
  ) {
    super(pager);
  }

  /** Starts from the written tree at `rootId`, or from an empty one if that is 0. */
  openAt(rootId: number): this {
    this.unpoint();
    this.root = null;
    this.rootId = rootId;
    this.size = rootId === 0 ? 0 : this.top().size;
    this.isDirty = false;
    return this;
  }

  /** Sets the entry of a key and its attachment. Gives false, and writes nothing, if the entry was that already. */
  put(key: Key, entry: Entry, attachment: Attachment | null = null): boolean {
    const wasAppended = attachment === null && typeof key === "number" && this.append(key, entry);
    return wasAppended || this.putAnywhere(key, entry, attachment);
  }

  /** The short way for most writes: a key past the last, whose leaf is at hand and changeable. */
  private append(key: number, entry: Entry): boolean {
    const leaf = this.lastLeaf;
    if (leaf === null || !this.isDirty || !leaf.takesAtEnd(key)) return false;
    const hasRoom = leaf.append(key, typeof entry === "number" ? entry : this.fit(entry));
    this.resize(leaf, 1);
    this.pager.grew(NUMBER_WEIGHT);
    if (!hasRoom) this.splitLeaf(leaf, true);
    return true;
  }

  private putAnywhere(key: Key, entry: Entry, attachment: Attachment | null): boolean {
    if (this.root === null && this.rootId === 0) this.plantRoot();
    const found = this.search(key);
    const { leaf } = this;
    const index = found < 0 ? ~found : found;
    const wasWritten = leaf.id !== UNWRITTEN;
    const wasPushedOut = this.pager.hasWritten(leaf);
    const isSame = found >= 0 && this.holds(leaf, index, entry);
    if (!isSame) {
      if (wasWritten || !this.isDirty) this.unwritePath(key);
      if (found < 0) this.insert(leaf, index, key, entry);
      else this.overwrite(leaf, index, key, entry);
    }
    if (attachment !== null || leaf.attachments !== null) this.attach(leaf, index, attachment);
    if (isSame) return false;
    const wasAppended = found < 0 && this.fingerIsLast && index === leaf.size - 1;
    // Nothing had to move for an overwrite either, so that does not cut a long leaf short.
    if (leaf.isOverfull(wasAppended || found >= 0, wasWritten)) {
      this.splitLeaf(leaf, wasAppended);
    } else if (wasAppended && wasPushedOut && leaf.size > SHORTEST_CLOSED_LEAF) {
      this.splitLeaf(leaf, true);
      this.pager.cache.dismiss(leaf);
    }
    return true;
  }

  remove(key: Key): boolean {
    if (!this.find(key)) return false;
    const { leaf, index } = this;
    this.unwritePath(key);
    this.freeOverflow(leaf, index, key);
    leaf.remove(index);
    this.resize(leaf, -1);
    if (leaf.size === 0) this.prune(leaf);
    return true;
  }

  clear(): void {
    if (this.size === 0) return;
    this.markDirty();
    this.freeBelow(this.top());
    this.unpoint();
    this.root = null;
    this.rootId = this.size = 0;
    this.mayOverflow = false;
  }

  attach(leaf: Leaf, index: number, attachment: Attachment | null): void {
    leaf.node = this.node;
    leaf.attach(index, attachment);
  }

  /** Writes every unwritten page, and gives the id of the root. */
  writeOut(): number {
    if (this.root !== null) {
      this.store(this.root);
      this.rootId = this.root.id;
      this.root = null;
    }
    this.isDirty = false;
    return this.rootId;
  }

  protected markDirty(): void {
    this.isDirty = true;
  }

  private plantRoot(): void {
    this.markDirty();
    this.root = new Leaf();
    this.pager.grew(NEW_LEAF_WEIGHT);
  }

  private holds(leaf: Leaf, index: number, entry: Entry): boolean {
    const held = leaf.entryAt(index);
    if (held instanceof Overflow && typeof entry !== "number" && !(entry instanceof Overflow)) {
      return entry.end - entry.start > LONGEST_RECORD && sameBytes(this.pager.loadOverflow(held), entry);
    }
    return sameEntry(held, entry);
  }

  private insert(leaf: Leaf, index: number, key: Key, entry: Entry): void {
    leaf.insert(index, key, this.fit(entry));
    this.resize(leaf, 1);
    this.pager.grew(typeof key === "string" ? NUMBER_WEIGHT * 2 + key.length : NUMBER_WEIGHT);
  }

  private overwrite(leaf: Leaf, index: number, key: Key, entry: Entry): void {
    this.freeOverflow(leaf, index, key);
    leaf.set(index, this.fit(entry));
  }

  /** The entry as a leaf can hold it. */
  private fit(entry: Entry): Entry {
    if (typeof entry === "number") return entry;
    if (!(entry instanceof Overflow) && entry.end - entry.start <= LONGEST_RECORD) {
      this.pager.grew(entry.end - entry.start);
      return entry;
    }
    this.mayOverflow = true;
    return entry instanceof Overflow ? entry : this.pager.storeOverflow(entry);
  }

  private freeOverflow(leaf: Leaf, index: number, key: Key): void {
    if (leaf.values instanceof NumberColumn) return;
    const entry = leaf.entryAt(index);
    if (entry instanceof Overflow) this.pager.free(entry.page, this.node === TABLE ? (key as number) : this.node);
  }

  private resize(leaf: Leaf, by: number): void {
    for (let branch = leaf.parent; branch !== null; branch = branch.parent) branch.size += by;
    this.size += by;
    this.moves++;
  }

  /** Makes the pages from the root to the leaf of `key` changeable. */
  private unwritePath(key: Key): void {
    if (!this.isDirty) this.markDirty();
    let page = this.top();
    if (this.root === null) {
      this.pager.unwrite(page, this.node);
      this.root = page;
    }
    while (!(page instanceof Leaf)) {
      const index = page.childFor(key);
      const child = this.child(page, index);
      if (child.id !== UNWRITTEN) {
        this.pager.unwrite(child, this.node);
        page.unwritten[index] = child;
        child.parent = page;
      }
      page = child;
    }
  }

  /**
   * After an append only the new entry moves, which leaves a full leaf behind. That is unlikely to change again, so
   * it is written now, and the disk works while the transaction does.
   */
  private splitLeaf(leaf: Leaf, wasAppended: boolean): void {
    this.unpoint();
    leaf.host = null;
    const parent = leaf.parent ?? this.raiseRoot(leaf);
    const right = leaf.split(wasAppended ? leaf.size - 1 : leaf.size >> 1);
    parent.insertAfter(leaf, right.keys.at(0), right);
    this.pager.grew(NEW_LEAF_WEIGHT);
    if (wasAppended && !leaf.hasDirtyAttachment()) {
      this.pager.store(leaf);
      parent.childWritten(parent.count - 2, leaf);
      if (this.size > APPENDS_BEFORE_BULK) this.pager.cache.dismiss(leaf);
    }
    if (parent.isOverfull()) this.splitBranch(parent, wasAppended);
  }

  private splitBranch(branch: Branch, wasAppended: boolean): void {
    const parent = branch.parent ?? this.raiseRoot(branch);
    const index = wasAppended ? branch.count - 1 : branch.count >> 1;
    const separator = branch.keys.at(index - 1);
    parent.insertAfter(branch, separator, branch.split(index));
    if (parent.isOverfull()) this.splitBranch(parent, wasAppended);
  }

  private raiseRoot(root: Page): Branch {
    this.root = Branch.above(root);
    return this.root;
  }

  /** Takes out a page that has become empty. Sparse pages are not merged: a page takes only the room of its entries. */
  private prune(page: Page): void {
    this.unpoint();
    const { parent } = page;
    if (parent === null) {
      this.root = null;
      this.rootId = 0;
      return;
    }
    parent.removeChild(page);
    if (parent.count === 0) this.prune(parent);
    else this.lowerRoot();
  }

  private lowerRoot(): void {
    while (this.root instanceof Branch && this.root.count === 1) {
      this.rootId = this.root.ids.at(0);
      this.root = this.root.unwritten[0];
      if (this.root !== null) this.root.parent = null;
    }
  }

  private store(page: Page): void {
    if (page instanceof Leaf) {
      page.host = null;
    } else {
      for (let i = 0; i < page.count; i++) {
        const child = page.unwritten[i];
        if (child === null) continue;
        this.store(child);
        page.childWritten(i, child);
      }
    }
    this.pager.store(page);
  }

  private freeBelow(page: Page): void {
    if (page instanceof Leaf) {
      for (const id of page.overflowPages()) this.pager.free(id, this.node);
      page.detachAll();
    } else {
      for (let i = 0; i < page.count; i++) {
        const id = page.ids.at(i);
        if (page.unwritten[i] === null && page.height === 1 && !this.mayOverflow) this.pager.free(id, this.node);
        else this.freeBelow(page.unwritten[i] ?? this.pager.loadCopy(id));
      }
    }
    if (page.id !== UNWRITTEN) this.pager.free(page.id, this.node);
  }
}
