// One thread's way into a graph: its cache, and the one transaction that it runs at a time.

import type { Collection } from "../store/collection.ts";
import type { PageAccess } from "../store/disk/page-store.ts";
import { type Changes, type Ids, type Snapshot, wroteEarly } from "../store/disk/snapshot.ts";
import type { ByteReader } from "../store/encoding/bytes.ts";
import { NodeTable } from "../store/node-table.ts";
import { tagOf } from "../store/slots.ts";
import { builtin } from "../types/builtin.ts";
import type { Program } from "../types/program.ts";
import type { Type, TypeDef } from "../types/type.ts";
import { fault, type GclError } from "../values/error.ts";
import type { int } from "../values/int.ts";
import { Audit } from "./audit.ts";
import type { NodeKind } from "./codec/node-kind.ts";
import { Contents } from "./contents.ts";
import { type Journal, newJournal } from "./jobs/journal.ts";
import { Catalog } from "./types/catalog.ts";

const RECENT_GLANCES = 16_384;

export interface ViewOptions {
  readonly cacheBytes: number;
  /** For transactions of TypeScript code, which can change an object behind the graph's back. */
  readonly audited?: boolean;
}

/** All that a finished transaction hands to the database, or a job to its parent. It can be cloned. */
export interface Work {
  /** Null if it only read. */
  readonly changes: Changes | null;
  readonly hadChildren: boolean;
  readonly journal: Journal | null;
}

export class View {
  readonly table: NodeTable;
  readonly catalog: Catalog;
  readonly contents: Contents;
  hadChildren = false;
  private baseRoot = 0;
  private readonly recentGlances = new Float64Array(RECENT_GLANCES);

  constructor(
    readonly program: Program,
    private readonly access: PageAccess,
    private readonly ids: Ids,
    options: ViewOptions,
  ) {
    this.table = new NodeTable(access, ids, options.cacheBytes);
    this.catalog = new Catalog(this.table, program);
    this.contents = new Contents(this.table, this.catalog, options.audited ? new Audit() : null);
  }

  /** The data folder, as the user wrote it. */
  get location(): string {
    return this.access.location;
  }

  /** Another view for this thread: a job that runs while its parent waits on the same thread needs its own. */
  sibling(cacheBytes: number): View {
    return new View(this.program, this.access, this.ids, { cacheBytes });
  }

  begin(snapshot: Snapshot, isJob = false): this {
    this.table.begin(snapshot);
    this.catalog.begin();
    this.contents.begin(isJob ? newJournal() : null);
    this.baseRoot = snapshot.root;
    this.hadChildren = false;
    return this;
  }

  /** If this throws, `rollback` must follow. */
  finish(): Work {
    const { contents, hadChildren } = this;
    if (contents.failure !== null) throw contents.fail(contents.failure);
    const changes = contents.guarded(() => {
      contents.settle(true);
      return this.table.finish();
    });
    contents.end();
    // Even if all is as it was, the database must hear of pages that were written early, to delete them.
    const isIdle = changes.root === this.baseRoot && !wroteEarly(changes);
    return { changes: isIdle ? null : changes, hadChildren, journal: contents.journal };
  }

  rollback(): void {
    this.contents.end();
    this.table.rollback();
    if (this.contents.failure !== null) this.table.cache.clear();
  }

  relieve(): void {
    this.contents.guarded(() => {
      if (this.table.isOverBudget) this.contents.settle(false);
      this.table.relieve();
    });
  }

  createNode(type: Type, value: unknown): number {
    const tag = this.catalog.idOfType(type.nonNull);
    const id = this.table.newNodeId();
    this.contents.setSlot(id, tag, value, type.args[0].kind === "float");
    return id;
  }

  createCollection(type: Type): number {
    const tag = this.catalog.idOfType(type.nonNull);
    return this.contents.guarded(() => this.table.createCollection(tag).node);
  }

  /** For a glance, the value may be a copy that is not live. */
  readNode(id: int, isGlance: boolean): unknown {
    const { contents } = this;
    if (isGlance && id === contents.glancedNode && id !== 0) return contents.glancedCopy;
    const { slots } = this.table;
    if (!this.findSlot(id)) throw this.notFound(id, builtin.node.def);
    const cell = contents.liveCell(slots.leaf, slots.index);
    if (cell !== null) return cell.value;
    const record = slots.valueAt(slots.leaf, slots.index) as ByteReader;
    const tag = tagOf(record.varint());
    const kind = this.catalog.nodeKind(tag);
    if (kind.def !== builtin.node.def) throw this.notFound(id, builtin.node.def);
    const copy = isGlance && !this.isGlancedOften(id) ? contents.copyToGlanceAt(record, kind.holdsFloats) : undefined;
    if (copy === undefined) return contents.decode(slots, id, tag, record, kind.holdsFloats);
    contents.glancedNode = id as number;
    contents.glancedCopy = copy;
    return copy;
  }

  writeNode(id: int, value: unknown): void {
    const tag = this.tagOfNode(id);
    this.contents.setSlot(id as number, tag, value, this.catalog.nodeKind(tag).holdsFloats);
  }

  /** The collection with this id, which must be a `def`. Its `meaning` is its `NodeKind`. */
  collection(id: int, def: TypeDef): Collection {
    const collection = typeof id === "number" ? this.table.collection(id) : null;
    if (collection === null) throw this.notFound(id, def);
    collection.meaning ??= this.catalog.nodeKind(collection.tag);
    if ((collection.meaning as NodeKind).def !== def) throw this.notFound(id, def);
    return collection;
  }

  /** The type that a `node` was created with. */
  typeOfNode(id: int): Type {
    return this.catalog.type(this.tagOfNode(id));
  }

  /** The same for a node that may not exist, or be of any kind. */
  findNodeType(id: int): Type | null {
    const tag = this.findTag(id);
    return tag === null ? null : this.catalog.type(tag);
  }

  /** A node that keeps being looked at is cheaper to keep than to decode again. */
  private isGlancedOften(id: int): boolean {
    const slot = (id as number) & (RECENT_GLANCES - 1);
    if (this.recentGlances[slot] === id) return true;
    this.recentGlances[slot] = id as number;
    return false;
  }

  private findSlot(id: int): boolean {
    return typeof id === "number" && id > 0 && this.table.slots.find(id);
  }

  private findTag(id: int): number | null {
    if (!this.findSlot(id)) return null;
    const { slots } = this.table;
    const attachment = slots.leaf.attachmentAt(slots.index) as { readonly tag: number } | null;
    return attachment?.tag ?? tagOf((slots.valueAt(slots.leaf, slots.index) as ByteReader).varint());
  }

  private tagOfNode(id: int): number {
    const { def } = builtin.node;
    const tag = this.findTag(id);
    if (tag === null || this.catalog.nodeKind(tag).def !== def) throw this.notFound(id, def);
    return tag;
  }

  private notFound(id: int, def: TypeDef): GclError {
    const type = this.findNodeType(id);
    if (type === null) return fault(`there is no \`${def.name}\` with the id ${id} in the graph`);
    return fault(`the node with the id ${id} is a \`${type.def.name}\`, not a \`${def.name}\``);
  }
}
