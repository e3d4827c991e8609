// The two kinds of page of a B+tree, as they are in memory, and their encodings.

import type { ByteReader, ByteWriter } from "../encoding/bytes.ts";
import { LONG_RUN } from "../encoding/floats.ts";
import { packNumbers, unpackNumbers } from "../encoding/numbers.ts";
import {
  EvenColumn,
  insertAt,
  insertKey,
  type Key,
  type KeyColumn,
  ListColumn,
  NumberColumn,
  readKeys,
  readLeafKeys,
} from "./columns.ts";
import { Layout } from "./layout.ts";
import { type Entry, type Overflow, RecordColumn } from "./records.ts";
import { TextColumn } from "./text-column.ts";

export type Page = Leaf | Branch;

/** The first byte of a page. */
export const PageKind = { leaf: 1, branch: 2, overflow: 3 } as const;

/** The id of a page that has none: it was changed since it was read, or lives inside its node's slot. */
export const UNWRITTEN = 0;

// These sizes are a policy, not part of the format. Leaves that are filled by appends can be long, since nothing in
// them has to move. Numbers move cheaply, and fewer leaves miss the processor's cache less often; but a leaf that is
// written again for each insert should be short.
const APPENDED_ENTRIES = LONG_RUN;
const UNWRITTEN_NUMBERS = 512;
const LEAF_ENTRIES = 128;
const BRANCH_CHILDREN = 256;
const COLUMN_BYTES = 8192;

/**
 * What a layer above has decoded from an entry. It follows the entry from leaf to leaf, and whoever holds it keeps
 * its leaf in memory, so there is never a second one for the same entry.
 */
export interface Attachment {
  /** The leaf of its entry, or null once that has been replaced or removed. */
  home: Leaf | null;
  /** Whether it has changed since its entry was written. */
  readonly isDirty: boolean;
}

type Held = Attachment | WeakRef<Attachment> | null;

function attachmentIn(held: Held): Attachment | null {
  return held instanceof WeakRef ? (held.deref() ?? null) : held;
}

export class Leaf {
  id: number = UNWRITTEN;
  /** Set only while the page is unwritten. */
  parent: Branch | null = null;
  /** Whether the cache has been asked for it since it last looked. */
  isUsed = false;
  /** By index, once there are any. */
  attachments: Held[] | null = null;
  attachedWeight = 0;
  /** The node that the leaf belongs to, once it has attachments. */
  node = 0;
  /** For a leaf inside a slot: the slot's attachment, which this keeps in memory. */
  host: Attachment | null = null;

  constructor(
    public keys: KeyColumn | EvenColumn = new NumberColumn(),
    public values: NumberColumn | RecordColumn = new NumberColumn(),
  ) {}

  static read(input: ByteReader): Leaf {
    const count = input.varint();
    const keys = readLeafKeys(input, count);
    const isNumbers = input.byte() === Layout.numbers;
    return new Leaf(keys, isNumbers ? NumberColumn.read(input, count) : RecordColumn.read(input, count));
  }

  write(out: ByteWriter): void {
    out.varint(this.size);
    this.changeableKeys().write(out);
    this.values.write(out);
  }

  get size(): number {
    return this.keys.length;
  }

  get weight(): number {
    return 100 + this.keys.weight + this.values.weight + this.attachedWeight;
  }

  entryAt(index: number): number | ByteReader | Overflow {
    return this.values.at(index);
  }

  attachmentAt(index: number): Attachment | null {
    return this.attachments === null ? null : attachmentIn(this.attachments[index]);
  }

  attach(index: number, attachment: Attachment | null): void {
    if (this.attachments === null) {
      if (attachment === null) return;
      this.attachments = new Array(this.size).fill(null);
    }
    const former = attachmentIn(this.attachments[index]);
    if (former !== null) former.home = null;
    this.attachments[index] = attachment;
    if (attachment !== null) attachment.home = this;
  }

  /** Takes off an attachment whose index is not known. */
  detach(attachment: Attachment): void {
    this.attach(this.attachments!.map(attachmentIn).indexOf(attachment), null);
  }

  hasDirtyAttachment(): boolean {
    return this.attachments?.some((held) => attachmentIn(held)?.isDirty) ?? false;
  }

  /** Keeps from now on only those of its attachments that someone else holds. */
  loosen(): void {
    this.attachments &&= this.attachments.map((held) =>
      held === null || held instanceof WeakRef ? held : new WeakRef(held),
    );
    this.attachedWeight = 0;
  }

  detachAll(): void {
    this.rehome(null);
    this.attachments = null;
    this.attachedWeight = 0;
  }

  overflowPages(): number[] {
    return this.values instanceof RecordColumn ? this.values.overflowPages() : [];
  }

  insert(index: number, key: Key, entry: Entry): void {
    this.keys = insertKey(this.changeableKeys(), index, key);
    if (typeof entry === "number" && this.values instanceof NumberColumn) this.values.insert(index, entry);
    else this.records().insert(index, entry);
    if (this.attachments !== null) insertAt(this.attachments, index, null);
  }

  /** Whether `append` can take this key. */
  takesAtEnd(key: number): boolean {
    const { keys } = this;
    return this.id === UNWRITTEN && keys instanceof NumberColumn && key > keys.data[keys.length - 1];
  }

  /** Gives whether there is room for more. */
  append(key: number, entry: Entry): boolean {
    const keys = this.keys as NumberColumn;
    keys.push(key);
    this.attachments?.push(null);
    if (typeof entry === "number" && this.values instanceof NumberColumn) this.values.push(entry);
    else if (this.records().push(entry) > COLUMN_BYTES) return false;
    return keys.length < APPENDED_ENTRIES;
  }

  set(index: number, entry: Entry): void {
    if (typeof entry === "number" && this.values instanceof NumberColumn) this.values.data[index] = entry;
    else this.records().set(index, entry);
  }

  remove(index: number): void {
    this.attach(index, null);
    this.attachments?.splice(index, 1);
    this.changeableKeys().remove(index);
    this.values.remove(index);
  }

  /** After a change. `wasWritten` says whether the leaf had to be made changeable for it. */
  isOverfull(nothingMoved: boolean, wasWritten: boolean): boolean {
    const { keys, values } = this;
    const afterMove = !wasWritten && values instanceof NumberColumn ? UNWRITTEN_NUMBERS : LEAF_ENTRIES;
    if (keys.length >= (nothingMoved ? APPENDED_ENTRIES : afterMove)) return true;
    if (isListed(keys) && (keys.textLength > COLUMN_BYTES || keys.length >= LEAF_ENTRIES)) return keys.length > 1;
    return values instanceof RecordColumn && values.byteLength > COLUMN_BYTES && keys.length > 1;
  }

  /** Moves the entries from `index` on to a new leaf. */
  split(index: number): Leaf {
    const share = 1 - index / this.size;
    const rest = new Leaf(this.changeableKeys().split(index), this.values.split(index));
    if (this.attachments === null) return rest;
    rest.node = this.node;
    rest.attachments = this.attachments.splice(index);
    rest.attachedWeight = Math.ceil(this.attachedWeight * share);
    this.attachedWeight -= rest.attachedWeight;
    rest.rehome(rest);
    for (const half of [this, rest]) {
      if (half.attachments!.every((held) => held === null)) half.detachAll();
    }
    return rest;
  }

  private rehome(home: Leaf | null): void {
    for (const held of this.attachments ?? []) {
      const attachment = attachmentIn(held);
      if (attachment !== null) attachment.home = home;
    }
  }

  private changeableKeys(): KeyColumn {
    if (this.keys instanceof EvenColumn) this.keys = this.keys.expanded();
    return this.keys;
  }

  private records(): RecordColumn {
    if (this.values instanceof NumberColumn) this.values = RecordColumn.from(this.values);
    return this.values;
  }
}

/** An inner page. Child `i` holds the keys from `keys[i - 1]` up to, but without, `keys[i]`. */
export class Branch {
  id: number = UNWRITTEN;
  parent: Branch | null = null;
  isUsed = false;
  /** The number of entries below it. */
  size = 0;
  /** The children that are unwritten; for these, `ids` and `sizes` are out of date. */
  readonly unwritten: (Page | null)[];

  constructor(
    /** 1 if the children are leaves. */
    readonly height: number,
    public keys: KeyColumn,
    readonly ids: NumberColumn,
    readonly sizes: NumberColumn,
  ) {
    this.unwritten = new Array(ids.length).fill(null);
  }

  /** A new root, whose only child is the old one. */
  static above(child: Page): Branch {
    const branch = new Branch(heightOf(child) + 1, new NumberColumn(), new NumberColumn(), new NumberColumn());
    branch.insertChild(0, child);
    branch.size = child.size;
    return branch;
  }

  static read(input: ByteReader): Branch {
    const height = input.byte();
    const count = input.varint();
    const keys = readKeys(input, count - 1);
    const ids = new NumberColumn(unpackNumbers(input, count), count);
    const branch = new Branch(height, keys, ids, new NumberColumn(unpackNumbers(input, count), count));
    branch.size = branch.sizeBefore(count);
    return branch;
  }

  write(out: ByteWriter): void {
    out.byte(this.height);
    out.varint(this.count);
    this.keys.write(out);
    packNumbers(out, this.ids.data, this.count);
    packNumbers(out, this.sizes.data, this.count);
  }

  /** The number of children. */
  get count(): number {
    return this.ids.length;
  }

  get weight(): number {
    return 200 + this.keys.weight + this.ids.weight * 3;
  }

  childFor(key: Key): number {
    const found = this.keys.search(key);
    return found >= 0 ? found + 1 : ~found;
  }

  sizeAt(index: number): number {
    return this.unwritten[index]?.size ?? this.sizes.at(index);
  }

  sizeBefore(index: number): number {
    let size = 0;
    for (let i = 0; i < index; i++) size += this.sizeAt(i);
    return size;
  }

  /** Notes that the child at `index` has been given an id. */
  childWritten(index: number, child: Page): void {
    this.ids.data[index] = child.id;
    this.sizes.data[index] = child.size;
    this.unwritten[index] = null;
    child.parent = null;
  }

  /** Adds `right`, which was split from the child `left` at `separator`. */
  insertAfter(left: Page, separator: Key, right: Page): void {
    const index = this.unwritten.lastIndexOf(left);
    this.keys = insertKey(this.keys, index, separator);
    this.insertChild(index + 1, right);
  }

  removeChild(child: Page): void {
    const index = this.unwritten.indexOf(child);
    if (this.count > 1) this.keys.remove(Math.max(index - 1, 0));
    this.ids.remove(index);
    this.sizes.remove(index);
    this.unwritten.splice(index, 1);
  }

  isOverfull(): boolean {
    if (this.count >= BRANCH_CHILDREN) return true;
    return isListed(this.keys) && this.keys.textLength > COLUMN_BYTES && this.count >= 8;
  }

  /** Moves the children from `index` on to a new branch. The key before them, `keys[index - 1]`, is dropped. */
  split(index: number): Branch {
    const rest = new Branch(this.height, this.keys.split(index), this.ids.split(index), this.sizes.split(index));
    this.keys.remove(index - 1);
    for (const [i, child] of this.unwritten.splice(index).entries()) {
      rest.unwritten[i] = child;
      if (child !== null) child.parent = rest;
    }
    rest.size = rest.sizeBefore(rest.count);
    this.size -= rest.size;
    return rest;
  }

  private insertChild(index: number, child: Page): void {
    this.ids.insert(index, UNWRITTEN);
    this.sizes.insert(index, 0);
    insertAt(this.unwritten, index, child);
    child.parent = this;
  }
}

function isListed(keys: KeyColumn | EvenColumn): keys is TextColumn | ListColumn {
  return keys instanceof TextColumn || keys instanceof ListColumn;
}

export function heightOf(page: Page): number {
  return page instanceof Leaf ? 0 : page.height;
}

export function writePage(out: ByteWriter, page: Page): void {
  out.byte(page instanceof Leaf ? PageKind.leaf : PageKind.branch);
  page.write(out);
}

export function readPage(input: ByteReader, id: number): Page {
  const page = input.byte() === PageKind.leaf ? Leaf.read(input) : Branch.read(input);
  page.id = id;
  return page;
}
