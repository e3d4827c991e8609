// Reads and writes the values in nodes, and keeps the objects among them live.

import type { Collection } from "../store/collection.ts";
import type { ByteReader } from "../store/encoding/bytes.ts";
import type { NodeTable } from "../store/node-table.ts";
import { Form, writeHeader } from "../store/slots.ts";
import type { Key } from "../store/tree/columns.ts";
import type { Leaf } from "../store/tree/pages.ts";
import type { Entry } from "../store/tree/records.ts";
import type { Tree } from "../store/tree/tree.ts";
import type { Abort } from "../values/error.ts";
import type { Audit } from "./audit.ts";
import { Cell, type CellKeeper, STALE, UNLEASED, UNSHARED } from "./cell.ts";
import { Decoder } from "./codec/decoder.ts";
import { Encoder } from "./codec/encoder.ts";
import type { NodeKind } from "./codec/node-kind.ts";
import { isContainerTag } from "./codec/tags.ts";
import { GraphFailure } from "./failure.ts";
import { type Journal, noteRestated } from "./jobs/journal.ts";
import { claim, isContainer } from "./parts.ts";
import type { Catalog } from "./types/catalog.ts";
import { weightOfRecord } from "./weights.ts";

/** A value that is kept outside the graph while it changes often, and written when the graph is. */
export interface Deferred {
  writeNow(contents: Contents): void;
}

const LONGEST_GLANCE = 128;

export class Contents implements CellKeeper {
  serial = 1;
  /** Set while a job runs. */
  journal: Journal | null = null;
  /** Set once something has happened after which the transaction must not commit. */
  failure: unknown = null;
  /** The node of the last glance that got a copy, or 0, and that copy. Any write forgets it. */
  glancedNode = 0;
  glancedCopy: unknown = null;
  private isRunning = false;
  private readonly encoder: Encoder;
  private dirtyCells: Cell[] = [];
  private deferred: Deferred[] = [];

  constructor(
    private readonly table: NodeTable,
    private readonly catalog: Catalog,
    private readonly audit: Audit | null,
  ) {
    this.encoder = new Encoder(catalog);
  }

  begin(journal: Journal | null): void {
    this.journal = journal;
    this.failure = null;
    this.isRunning = true;
  }

  end(): void {
    this.serial++;
    this.glancedNode = 0;
    this.isRunning = false;
    for (const cell of this.dirtyCells) cell.isDirty = false;
    this.dirtyCells = [];
    this.deferred = [];
    this.audit?.take(true);
  }

  /** Whatever interrupts a change to a tree, a stack overflow too, leaves it in a state that must not be committed. */
  fail(thrown: unknown): Abort {
    this.failure ??= thrown;
    return GraphFailure.from(this.failure);
  }

  cellChanges(cell: Cell): void {
    if (cell.lease === STALE) throw this.fail(new GraphFailure(STALE_MESSAGE));
    if (!cell.isLive) return;
    this.glancedNode = 0;
    if (this.isRunning) {
      this.dirtyCells.push(cell);
      cell.isDirty = true;
      cell.lease = this.serial;
    } else {
      cell.home!.detach(cell);
    }
  }

  charge(leaf: Leaf, bytes: number): void {
    this.table.charge(leaf, bytes);
  }

  defer(value: Deferred): void {
    this.deferred.push(value);
  }

  /** The object that is live for an entry, if there is one. */
  liveCell(leaf: Leaf, index: number): Cell | null {
    const cell = leaf.attachmentAt(index);
    return cell instanceof Cell && cell.isLive ? cell : null;
  }

  /** The value of an entry of a collection. For a glance, it may be a copy that is not live. */
  entry(collection: Collection, leaf: Leaf, index: number, isGlance = false): unknown {
    const cell = leaf.attachments === null ? null : this.liveCell(leaf, index);
    if (cell !== null) return cell.value;
    const kind = collection.meaning as NodeKind;
    const stored = collection.valueAt(leaf, index);
    if (typeof stored === "number") return kind.valueOfNumber(stored);
    const copy = isGlance ? this.copyToGlanceAt(stored, kind.holdsFloats) : undefined;
    return copy ?? this.decode(collection, leaf.keys.at(index), 0, stored, kind.holdsFloats);
  }

  /** `undefined` if the record is too long to decode at every glance, or if a default has made a node. */
  copyToGlanceAt(record: ByteReader, isFloat: boolean): unknown {
    const { start } = record;
    if (record.end - start > LONGEST_GLANCE || !isContainerTag(record.bytes[start])) return undefined;
    const decoder = new Decoder(record, this.catalog, null);
    const { nodesMade } = this.table;
    const value = decoder.value(isFloat);
    if (this.table.nodesMade === nodesMade) return value;
    record.start = start;
    return undefined;
  }

  /** Makes the value of a record, and attaches it to its entry if it can change. */
  decode(tree: Tree, key: Key, tag: number, record: ByteReader, isFloat: boolean): unknown {
    if (!isContainerTag(record.bytes[record.start])) return new Decoder(record, this.catalog, null).value(isFloat);
    // TypeScript can change the object that is made here without a word.
    this.glancedNode = 0;
    const length = record.end - record.start;
    const cell = this.newCell(tree, key, tag, this.audit === null ? UNLEASED : this.serial);
    const decoder = new Decoder(record, this.catalog, cell);
    const { nodesMade } = this.table;
    cell.value = decoder.value(isFloat);
    // Looked up again, because the default of an added field is GCL code, which may have used the graph.
    const home = decoder.hasEvolved && cell.key !== null ? this.table.collection(cell.node)! : tree;
    home.find(key);
    home.attach(home.leaf, home.index, cell);
    cell.weighsAtLeast(weightOfRecord(decoder, length));
    this.audit?.add(cell);
    if (decoder.defaults === null) return cell.value;
    for (const { object, property } of decoder.defaults) object[property] = claim(object[property], cell, object);
    // A node that a default made is lost unless the object that refers to it is written.
    if (this.table.nodesMade !== nodesMade) cell.touch();
    return cell.value;
  }

  /** Sets an entry of a collection, and gives the value that is now stored there. */
  setEntry<T>(collection: Collection, key: Key, value: T): T {
    const kind = collection.meaning as NodeKind;
    const number = kind.numberOf(value);
    if (number === undefined) return this.setRecord(collection, key, 0, value, kind.holdsFloats);
    if (!this.put(collection, key, number, null)) this.restated(collection, key);
    return value;
  }

  /** Sets the value of a `node` or a module variable. */
  setSlot<T>(id: number, tag: number, value: T, isFloat: boolean): T {
    return this.setRecord(this.table.slots, id, tag, value, isFloat);
  }

  /** Runs a change to the store that cannot be left half done. */
  guarded<T>(change: () => T): T {
    this.glancedNode = 0;
    try {
      return change();
    } catch (error) {
      this.failure ??= error;
      throw this.fail(error);
    }
  }

  /** Writes every value that has changed to its entry. */
  settle(isLastTime: boolean): void {
    for (const value of this.deferred.splice(0)) value.writeNow(this);
    for (const cell of this.dirtyCells) {
      cell.isDirty = false;
      if (cell.isLive) this.rewrite(cell, true);
    }
    this.dirtyCells = [];
    for (const cell of this.audit?.take(isLastTime) ?? []) {
      if (cell.isLive) this.rewrite(cell, false);
    }
  }

  private setRecord<T>(tree: Tree, key: Key, tag: number, value: T, isFloat: boolean): T {
    if (!isContainer(value) || value.$owner === UNSHARED) {
      if (!this.put(tree, key, this.encode(tree, tag, value, isFloat), null)) this.restated(tree, key);
      return value;
    }
    const cell = this.newCell(tree, key, tag, this.serial);
    const owner = value.$owner as Cell | null;
    if (owner !== null && owner.value === value && owner.isLive && owner.isAt(this, cell.node, cell.key)) {
      owner.touch();
      return value;
    }
    cell.value = claim(value, cell, null);
    const record = this.encode(tree, tag, cell.value, isFloat);
    if (!this.put(tree, key, record, cell)) this.restated(tree, key);
    cell.weighsAtLeast(weightOfRecord(this.encoder, record.end));
    this.audit?.add(cell);
    return cell.value as T;
  }

  private rewrite(cell: Cell, wasTouched: boolean): void {
    const tree = cell.key === null ? this.table.slots : this.table.collection(cell.node)!;
    const key = cell.key ?? cell.node;
    const record = this.encode(tree, cell.tag, cell.value, false);
    if (!this.put(tree, key, record, cell) && wasTouched) this.restated(tree, key);
    cell.weighsAtLeast(weightOfRecord(this.encoder, record.end));
  }

  private newCell(tree: Tree, key: Key, tag: number, lease: number): Cell {
    const isSlot = tree === this.table.slots;
    return new Cell(this, isSlot ? (key as number) : tree.node, isSlot ? null : key, tag, lease);
  }

  private encode(tree: Tree, tag: number, value: unknown, isFloat: boolean): Encoder["out"] {
    const out = this.encoder.start();
    if (tree === this.table.slots) writeHeader(out, Form.record, tag);
    this.encoder.value(value, isFloat);
    return out;
  }

  private put(tree: Tree, key: Key, entry: Entry, cell: Cell | null): boolean {
    this.glancedNode = 0;
    try {
      return tree.put(key, entry, cell);
    } catch (error) {
      this.failure ??= error;
      throw this.fail(error);
    }
  }

  private restated(tree: Tree, key: Key): void {
    if (this.journal === null) return;
    if (tree === this.table.slots) noteRestated(this.journal, key as number, null);
    else noteRestated(this.journal, tree.node, key);
  }
}

const STALE_MESSAGE =
  "this object was read before await, and a job has changed it since; read it from its node again after the await";
