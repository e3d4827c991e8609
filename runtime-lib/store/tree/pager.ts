// Reads and writes pages for one transaction at a time.

import { encodeRanges, reservationNote } from "../disk/notes.ts";
import { emptyBatch, type PageAccess, type PageBytes } from "../disk/page-store.ts";
import type { Changes, Ids, Reservation, Snapshot } from "../disk/snapshot.ts";
import { ByteReader, ByteWriter, type Span } from "../encoding/bytes.ts";
import { seal, unseal } from "../encoding/checksum.ts";
import { damaged, StoreError } from "../errors.ts";
import type { PageCache } from "./cache.ts";
import { Leaf, type Page, PageKind, readPage, UNWRITTEN, writePage } from "./pages.ts";
import { Overflow } from "./records.ts";

/** New pages wait in memory up to this size, so a small transaction writes once, when it commits. */
const EARLY_WRITE_BYTES = 3 << 20;
const FIRST_RESERVATION = 8;
const LARGEST_RESERVATION = 32_768;
const MAX_RECORD_BYTES = 2 ** 30;

/** Something that remembers a leaf, and must forget it when leaves may leave the cache. */
export interface Finger {
  lift(): void;
}

export class Pager {
  /** An estimate of the memory that unwritten pages take. */
  unwrittenWeight = 0;
  private readonly scratch = new ByteWriter();
  private fingers: Finger[] = [];

  private snapshot!: Snapshot;
  private pending!: PageBytes;
  private pendingBytes = 0;
  private inFlight: { readonly pages: PageBytes; readonly wait: () => void } | null = null;
  private reservations!: Reservation[];
  private nextId = 0;
  private reservedUpTo = 0;
  /** Pages from this id on are the transaction's own: nobody else can see them, so they are deleted at once. */
  private floor = 0;
  private replaced!: number[];
  private replacedNodes!: number[];
  private discarded!: number[];
  private created = 0;

  constructor(
    private readonly access: PageAccess,
    readonly cache: PageCache,
    readonly ids: Ids,
  ) {}

  begin(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    this.pending = new Map();
    this.reservations = [];
    this.replaced = [];
    this.replacedNodes = [];
    this.discarded = [];
    this.unwrittenWeight = this.pendingBytes = this.nextId = this.reservedUpTo = this.created = 0;
    this.floor = this.ids.next("page");
  }

  /** Ends the transaction, whose pages all have ids by now. */
  finish(root: number): Changes {
    this.liftFingers();
    this.waitForWrite();
    const { pending: pages, reservations, replaced, replacedNodes, discarded, created } = this;
    return { root, pages, reservations, replaced, replacedNodes, discarded, created };
  }

  /** Ends the transaction without a result. What it wrote early is on disk when this returns, to be swept up. */
  abandon(): void {
    this.liftFingers();
    this.pending.clear();
    try {
      this.waitForWrite();
    } catch {
      // Nobody needs those pages any more.
    }
  }

  /** A snapshot of the transaction's state at `root`, for a child. */
  share(root: number, mostBytes: number): Snapshot {
    if (this.pendingBytes > mostBytes) this.writeEarly();
    this.waitForWrite();
    return { ...this.snapshot, root, unwritten: new Map([...this.snapshot.unwritten, ...this.pending]) };
  }

  /** Takes over the new pages of a child, or of an earlier attempt. Which pages it replaced is the caller's affair. */
  inherit(changes: Changes): void {
    for (const [id, bytes] of changes.pages) {
      this.pending.set(id, bytes);
      this.pendingBytes += bytes.length;
    }
    for (const reservation of changes.reservations) this.reservations.push(reservation);
    for (const id of changes.discarded) this.discarded.push(id);
    this.created += changes.created;
  }

  /** Runs `body`, during which every page stays readable even after it is freed. */
  keepingFreedPages(body: () => void): void {
    const { floor } = this;
    const first = this.replaced.length;
    this.floor = Infinity;
    body();
    this.floor = floor;
    const nodes = this.replacedNodes.splice(first);
    for (const [i, id] of this.replaced.splice(first).entries()) this.forget(id, nodes[i]);
  }

  load(id: number): Page {
    let page = this.cache.get(id);
    if (page === undefined) {
      page = this.loadCopy(id);
      this.cache.add(page);
      this.cache.used += page.weight;
    }
    return page;
  }

  /** A page that is not the cache's, and so stays as it is whatever the transaction does. */
  loadCopy(id: number): Page {
    return readPage(new ByteReader(this.contentOf(id)), id);
  }

  loadOverflow({ page }: Overflow): ByteReader {
    return new ByteReader(this.contentOf(page), 1);
  }

  /** A page as it is stored, after a check. */
  sealedPage(id: number): Uint8Array {
    const sealed = this.find(id);
    this.check(sealed, id);
    return sealed;
  }

  /** Gives an unwritten page an id, from when on it never changes. */
  store(page: Page): void {
    writePage(this.scratch.clear(), page);
    page.id = this.add(this.scratch);
    this.cache.add(page);
    this.unwrittenWeight = Math.max(this.unwrittenWeight - page.weight, 0);
  }

  /** Whether it is this transaction that gave a page its id. */
  hasWritten({ id }: Page): boolean {
    return id >= this.floor;
  }

  storeOverflow(record: Span): Overflow {
    if (record.end - record.start > MAX_RECORD_BYTES) {
      throw new StoreError("limit", "a stored value is past the limit of 1 GiB; spread it over several nodes");
    }
    const out = new ByteWriter();
    out.byte(PageKind.overflow);
    out.copy(record.bytes, record.start, record.end);
    return new Overflow(this.add(out));
  }

  /** Makes a page changeable. The object stays the same, attachments and all; its stored version is freed. */
  unwrite(page: Page, node: number): void {
    this.cache.delete(page.id);
    this.forget(page.id, node);
    page.id = UNWRITTEN;
    this.unwrittenWeight += page.weight;
  }

  /** Frees a page whose entries are gone. */
  free(id: number, node: number): void {
    const page = this.cache.get(id);
    if (page instanceof Leaf) page.detachAll();
    this.cache.delete(id);
    this.forget(id, node);
  }

  /** Accounts for memory that an unwritten page has come to take. */
  grew(bytes: number): void {
    this.unwrittenWeight += bytes;
    this.cache.used += bytes;
  }

  remember(finger: Finger): void {
    this.fingers.push(finger);
  }

  liftFingers(): void {
    for (const finger of this.fingers) finger.lift();
    this.fingers = [];
  }

  private forget(id: number, node: number): void {
    if (id < this.floor) {
      this.replaced.push(id);
      this.replacedNodes.push(node);
      return;
    }
    this.created--;
    this.pendingBytes -= this.pending.get(id)?.length ?? 0;
    if (!this.pending.delete(id)) this.discarded.push(id);
  }

  private find(id: number): Uint8Array {
    const sealed =
      this.pending.get(id) ??
      this.inFlight?.pages.get(id) ??
      this.snapshot.unwritten.get(id) ??
      this.access.readPage(id);
    if (sealed === undefined) throw damaged(this.access.location, `page ${id} is missing`);
    return sealed;
  }

  private contentOf(id: number): Buffer {
    return this.check(this.find(id), id);
  }

  private check(sealed: Uint8Array, id: number): Buffer {
    const content = unseal(sealed, id);
    if (content === null) throw damaged(this.access.location, `page ${id} fails its checksum`);
    return content;
  }

  private add(content: Span): number {
    if (this.pendingBytes >= Math.min(EARLY_WRITE_BYTES, this.cache.budget / 2)) this.writeEarly();
    if (this.nextId === this.reservedUpTo) this.reserve();
    const id = this.nextId++;
    const sealed = seal(content, id);
    this.pending.set(id, sealed);
    this.pendingBytes += sealed.length;
    this.created++;
    return id;
  }

  /** Reservations double, so a large transaction needs few notes, and most of its batches are nothing but pages. */
  private reserve(): void {
    const count = Math.min(FIRST_RESERVATION * 2 ** this.reservations.length, LARGEST_RESERVATION);
    this.nextId = this.ids.take("page", count);
    this.reservedUpTo = this.nextId + count;
    this.reservations.push({ first: this.nextId, count, isNoted: false });
  }

  /** Sends the pending pages to disk, where nothing reaches them yet, while the transaction goes on. */
  private writeEarly(): void {
    this.waitForWrite();
    const batch = { ...emptyBatch(), pages: this.pending, deletedPages: this.discarded };
    for (const reservation of this.reservations.filter(({ isNoted }) => !isNoted)) {
      batch.notes.set(reservationNote(this.snapshot.transaction, reservation), encodeRanges([reservation]));
      reservation.isNoted = true;
    }
    this.inFlight = { pages: this.pending, wait: this.access.startWrite(batch) };
    this.pending = new Map();
    this.pendingBytes = 0;
    this.discarded = [];
  }

  private waitForWrite(): void {
    const write = this.inFlight;
    this.inFlight = null;
    write?.wait();
  }
}
