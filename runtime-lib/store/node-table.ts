// One thread's view of the nodes, through which it runs one transaction at a time.

import { Collection } from "./collection.ts";
import type { PageAccess } from "./disk/page-store.ts";
import type { Changes, Ids, Snapshot } from "./disk/snapshot.ts";
import { type ByteReader, ByteWriter } from "./encoding/bytes.ts";
import { Form, writeHeader } from "./slots.ts";
import { PageCache } from "./tree/cache.ts";
import { Pager } from "./tree/pager.ts";
import { type Leaf, UNWRITTEN } from "./tree/pages.ts";
import { TABLE, Tree } from "./tree/tree.ts";

const FIRST_ID_BLOCK = 8;
const LARGEST_ID_BLOCK = 4096;
const RECENT_COLLECTIONS = 256;
const OPENED_BEFORE_SWEEP = 1024;

/** A child gets at most this much of its parent's unwritten pages in a message; more go by way of the disk. */
const FORK_BYTES = 256 << 10;

export class NodeTable {
  readonly cache: PageCache;
  readonly pager: Pager;
  readonly slots: Tree;
  private readonly scratch = new ByteWriter();
  private readonly dirtyCollections: Collection[] = [];
  /** The collections that were made or read since `closeTinyCollections`. */
  private opened: Collection[] = [];
  /** By the low bits of their ids. A handle must not keep its collection: that would chain evicted leaves together. */
  private readonly recent: (Collection | null)[] = new Array(RECENT_COLLECTIONS).fill(null);
  /** How many ids this has given out. */
  nodesMade = 0;
  private nextNode = 0;
  private nodesUpTo = 0;
  private idBlock = FIRST_ID_BLOCK;

  constructor(
    private readonly access: PageAccess,
    ids: Ids,
    cacheBytes: number,
  ) {
    this.cache = new PageCache(cacheBytes);
    this.pager = new Pager(access, this.cache, ids);
    this.slots = new Tree(this.pager, TABLE);
  }

  begin(snapshot: Snapshot): void {
    this.pager.begin(snapshot);
    for (const collection of this.opened.splice(0)) {
      if (collection.home !== null) this.charge(collection.home, collection.weight);
    }
    this.forgetPositions();
    this.slots.openAt(snapshot.root);
  }

  /** A second table, with a small cache of its own, for reading another snapshot. */
  beside(snapshot: Snapshot): NodeTable {
    const table = new NodeTable(this.access, this.pager.ids, this.cache.budget / 8);
    table.begin(snapshot);
    return table;
  }

  finish(): Changes {
    return this.pager.finish(this.writeOut());
  }

  rollback(): void {
    // A dirty collection may hang on a leaf that is unchanged, and so stays in the cache.
    for (const collection of this.dirtyCollections.splice(0)) collection.home?.detach(collection);
    this.pager.abandon();
    this.forgetPositions();
    this.slots.openAt(0);
  }

  /** The transaction's present state, for children to start from. */
  fork(): Snapshot {
    return this.pager.share(this.writeOut(), FORK_BYTES);
  }

  /** Ids come in blocks, so the nodes that one thread makes lie side by side. */
  newNodeId(): number {
    if (this.nextNode === this.nodesUpTo) {
      this.nextNode = this.pager.ids.take("node", this.idBlock);
      this.nodesUpTo = this.nextNode + this.idBlock;
      this.idBlock = Math.min(this.idBlock * 2, LARGEST_ID_BLOCK);
    }
    this.nodesMade++;
    return this.nextNode++;
  }

  createCollection(tag: number): Collection {
    const collection = new Collection(this.pager, this.newNodeId(), tag, this.dirtyCollections);
    // It is about to be filled, and a dirty attachment keeps the leaf of its slot from being written too soon.
    collection.markDirty();
    writeHeader(this.scratch.clear(), Form.inline, tag);
    this.slots.put(collection.node, this.scratch, collection);
    this.opened.push(collection);
    this.recent[collection.node & (RECENT_COLLECTIONS - 1)] = collection;
    return collection;
  }

  /** Null unless there is such a node and it is a collection. */
  collection(id: number): Collection | null {
    const recent = this.recent[id & (RECENT_COLLECTIONS - 1)];
    return recent !== null && recent.node === id ? recent : this.openCollection(id);
  }

  /** Removes a node, and frees its pages. */
  remove(id: number): void {
    this.collection(id)?.clear();
    this.recent[id & (RECENT_COLLECTIONS - 1)] = null;
    this.slots.remove(id);
  }

  /** Accounts for the memory of something that was attached to `leaf`. */
  charge(leaf: Leaf, bytes: number): void {
    leaf.attachedWeight += bytes;
    const slotLeaf = leaf.host?.home;
    if (slotLeaf) slotLeaf.attachedWeight += bytes;
    if ((slotLeaf ?? leaf).id === UNWRITTEN) this.pager.grew(bytes);
    else this.cache.used += bytes;
  }

  get isOverBudget(): boolean {
    return this.cache.used > this.cache.budget;
  }

  get needsRelief(): boolean {
    return this.isOverBudget || this.opened.length > OPENED_BEFORE_SWEEP;
  }

  /** Brings memory back within the budget. Collections, and positions in trees, must be looked up again after it. */
  relieve(): void {
    const { isOverBudget } = this;
    this.closeTinyCollections();
    if (isOverBudget && this.pager.unwrittenWeight > this.cache.budget / 2) this.writeOut();
    this.forgetPositions();
    if (isOverBudget) this.cache.trim(this.pager.unwrittenWeight);
  }

  /** Needed after slots were replaced as a whole. */
  forgetPositions(): void {
    this.pager.liftFingers();
    this.recent.fill(null);
  }

  private openCollection(id: number): Collection | null {
    const { slots } = this;
    if (!slots.find(id)) return null;
    const { leaf, index } = slots;
    let collection = leaf.attachmentAt(index);
    if (collection === null) {
      const read = Collection.read(this.pager, id, slots.valueAt(leaf, index) as ByteReader, this.dirtyCollections);
      if (read === null) return null;
      slots.attach(leaf, index, read);
      this.opened.push(read);
      collection = read;
    }
    if (!(collection instanceof Collection)) return null;
    this.recent[id & (RECENT_COLLECTIONS - 1)] = collection;
    return collection;
  }

  /** Millions of tiny collections are cheap only if each is garbage soon after its use. */
  private closeTinyCollections(): void {
    const { dirtyCollections } = this;
    let closedDirty = 0;
    for (const collection of this.opened) {
      if (collection.home === null) continue;
      if (!collection.isTiny) {
        this.charge(collection.home, collection.weight);
        continue;
      }
      if (collection.isDirty) {
        this.writeSlot(collection, null);
        closedDirty++;
      } else if (this.slots.find(collection.node)) {
        this.slots.leaf.attach(this.slots.index, null);
      }
    }
    this.opened = [];
    // Those that were closed are nearly all at the end of the list.
    const tail = dirtyCollections.splice(Math.max(dirtyCollections.length - 2 * closedDirty, 0));
    dirtyCollections.push(...tail.filter(({ isDirty }) => isDirty));
  }

  private writeSlot(collection: Collection, attachment: Collection | null): void {
    collection.writeSlot(this.scratch.clear());
    this.slots.put(collection.node, this.scratch, attachment);
  }

  /** Gives every page an id, and gives that of the table's root. */
  private writeOut(): number {
    for (const collection of this.dirtyCollections) {
      if (collection.home === null) continue;
      this.writeSlot(collection, collection);
      // A leaf that stays in the slot is from now on weighed with the slot's leaf.
      collection.home.attachedWeight += collection.weight;
    }
    this.dirtyCollections.length = 0;
    const root = this.slots.writeOut();
    this.pager.unwrittenWeight = 0;
    return root;
  }
}
