// The one place that gives out snapshots and orders commits. It lives on the thread that opened the store.

import { Claims, Conflict, type Written } from "./claims.ts";
import { encodeHead, HEAD_NOTE, type Head, listedPages, reservationNote, reservationPrefix } from "./disk/notes.ts";
import { type Batch, emptyBatch, type PageStore } from "./disk/page-store.ts";
import { type Changes, Ids, type Snapshot, wroteEarly } from "./disk/snapshot.ts";
import { isConflict, StoreError } from "./errors.ts";
import { Garbage } from "./garbage.ts";
import { Gate } from "./gate.ts";
import { nodesWritten, rebase } from "./rebase.ts";

/** Less garbage than this waits for the next commit's batch rather than get one of its own. */
const GARBAGE_WORTH_A_BATCH = 1000;

/** The files are compacted when the pages deleted since the last time are half of those in use, and this many more. */
const DEAD_PAGES = 16;
// While the store is open, that waits until so much has been written or deleted, or small commits would pay dearly.
const BYTES_BETWEEN_COMPACTIONS = 8 << 20;
const DEAD_PAGES_BETWEEN_COMPACTIONS = 8192;

/**
 * A commit is first staged, which makes it the state that new transactions start from, and then written, in one batch
 * with all that were staged while the batch before was on its way. Nobody is answered before what they saw is durable.
 */
export class Database {
  readonly ids: Ids;
  /** The last head that was written, and the last that was staged. */
  private durable: Head;
  private latest: Head;
  /** What the next batch is to hold, and the promise of its being written. */
  private staged: Batch = emptyBatch();
  private nextWrite: Promise<void> | null = null;
  private writing: { readonly batch: Batch; readonly version: number; readonly done: Promise<void> } | null = null;
  private lastWrite: Promise<unknown> = Promise.resolve();
  private compaction: Promise<void> | null = null;
  private bytesSinceCompaction = 0;
  /** Why nothing more can be written. */
  private failure: unknown = null;
  /** The snapshots in use, by transaction. */
  private readonly snapshots = new Map<number, Snapshot>();
  private transactions = 0;
  private readonly garbage = new Garbage();
  private readonly gate = new Gate();
  private readonly claims = new Claims();

  /** `head` is that of a store that has been recovered. */
  constructor(
    readonly store: PageStore,
    head: Head,
  ) {
    this.durable = this.latest = head;
    this.ids = Ids.from(head.nextPage, head.nextNode, head.nextDefinition);
  }

  get head(): Head {
    const { ids } = this;
    return {
      ...this.latest,
      nextPage: ids.next("page"),
      nextNode: ids.next("node"),
      nextDefinition: ids.next("definition"),
    };
  }

  /** Starts a transaction. Its pages are kept until `commit` or `abort` is called with it. */
  begin(): Snapshot {
    return this.pin(this.latestSnapshot(++this.transactions));
  }

  /** Starts a transaction, to read, at each version before the latest that a running one sees. */
  beginAtOlderSnapshots(): Snapshot[] {
    const byVersion = new Map(Array.from(this.snapshots.values(), (snapshot) => [snapshot.version, snapshot]));
    byVersion.delete(this.latest.version);
    return Array.from(byVersion.values(), (older) => this.pin({ ...older, transaction: ++this.transactions }));
  }

  /**
   * Starts a transaction that cannot conflict, because other commits wait until it is over. Reading goes on.
   * It first waits for those that have claimed nodes which it is `expected` to write.
   */
  async beginExclusive(expected: Written = new Set()): Promise<Snapshot> {
    const transaction = ++this.transactions;
    await this.enterPastClaims(transaction, async () => expected);
    return this.pin(this.latestSnapshot(transaction));
  }

  /** Starts a transaction that only the writers of these nodes wait for. It can still lose over another node. */
  async beginClaiming(nodes: ReadonlySet<number>): Promise<Snapshot> {
    const snapshot = await this.beginExclusive(nodes);
    this.claims.add(snapshot.transaction, nodes);
    this.gate.leave(snapshot.transaction);
    return snapshot;
  }

  /**
   * Ends a transaction, and resolves when its changes, if any, and all that it saw are on disk. `hadChildren` says
   * that some of those may have left pages behind. After a conflict, it is for the caller to run it again. `onStaged`
   * hears when new snapshots start to see the changes.
   */
  async commit(snapshot: Snapshot, changes: Changes | null, hadChildren = false, onStaged?: () => void): Promise<void> {
    const { transaction } = snapshot;
    const written = (): Promise<Written> => nodesWritten(this.store, this.ids, snapshot, changes!);
    let version = snapshot.version;
    try {
      if (changes !== null && changes.root !== snapshot.root) {
        const isInside = this.claims.isEmpty ? this.gate.tryEnter(transaction) : this.gate.isHeldBy(transaction);
        if (!isInside) await this.enterPastClaims(transaction, written);
        if (this.failure !== null) throw this.failure;
        const isCurrent = snapshot.version === this.latest.version;
        const latest = isCurrent ? snapshot : this.latestSnapshot(transaction);
        this.stage(transaction, isCurrent ? changes : await rebase(this.store, this.ids, snapshot, latest, changes));
        version = this.latest.version;
      }
    } catch (error) {
      const failure = isConflict(error) ? new Conflict(await written().catch(() => null)) : error;
      await this.abort(snapshot, hadChildren || wroteEarly(changes));
      throw failure;
    }
    this.release(transaction);
    onStaged?.();
    await this.durability(version);
    if (hadChildren || (version === snapshot.version && wroteEarly(changes))) await this.sweep(transaction);
  }

  /**
   * Ends a transaction without a trace, and deletes what it wrote early. Its thread, and those of its children, must
   * have rolled back or been terminated.
   */
  async abort(snapshot: Snapshot, mayHaveWritten = true): Promise<void> {
    this.release(snapshot.transaction);
    if (mayHaveWritten) await this.sweep(snapshot.transaction);
  }

  /** Resolves when a version is on disk. */
  async durability(version: number): Promise<void> {
    if (version <= this.durable.version) return;
    await (this.writing !== null && version <= this.writing.version ? this.writing.done : this.scheduleWrite());
  }

  /** Deletes all garbage that no snapshot needs, and gives its room back to the file system. */
  async compact(): Promise<void> {
    await this.collectGarbage();
    this.latest = { ...this.latest, deadPages: 0 };
    this.bytesSinceCompaction = 0;
    await this.scheduleWrite();
    await this.store.compact();
  }

  /** Waits for what is being written. Threads that joined the store must have left it. */
  async close(): Promise<void> {
    this.snapshots.clear();
    try {
      await this.collectGarbage();
      await this.compaction;
      if (this.failure === null && this.isWasteful(DEAD_PAGES)) await this.compact();
    } catch {
      // Only housekeeping has failed, and the next start takes it up again.
    }
    this.failure = new StoreError("closed", `the graph in ${this.store.location} has been closed`);
    await this.store.close();
  }

  private async enterPastClaims(transaction: number, written: () => Promise<Written>): Promise<void> {
    for (;;) {
      await this.gate.enter(transaction);
      const claim = this.claims.isEmpty ? undefined : this.claims.inTheWayOf(transaction, await written());
      if (claim === undefined) return;
      this.gate.leave(transaction);
      // Two that have claims could wait for each other.
      if (this.claims.has(transaction)) throw new Conflict(null);
      await claim.ended;
    }
  }

  private pin(snapshot: Snapshot): Snapshot {
    this.snapshots.set(snapshot.transaction, snapshot);
    return snapshot;
  }

  private latestSnapshot(transaction: number): Snapshot {
    const unwritten = new Map(this.writing?.batch.pages);
    for (const [id, bytes] of this.staged.pages) unwritten.set(id, bytes);
    return { transaction, version: this.latest.version, root: this.latest.root, unwritten };
  }

  private release(transaction: number): void {
    this.snapshots.delete(transaction);
    this.claims.remove(transaction);
    this.gate.leave(transaction);
    this.collectIfWorthwhile();
  }

  private get oldestVersion(): number {
    let oldest = Infinity;
    for (const { version } of this.snapshots.values()) oldest = Math.min(oldest, version);
    return oldest;
  }

  private stage(transaction: number, changes: Changes): void {
    if (this.failure !== null) throw this.failure;
    const { pages, deletedPages, notes } = this.staged;
    const version = this.latest.version + 1;
    for (const [id, bytes] of changes.pages) pages.set(id, bytes);
    for (const id of changes.discarded) deletedPages.push(id);
    // A page that is replaced before it is written never is: the snapshots that need it have it with them.
    for (const id of changes.replaced) {
      if (!pages.delete(id)) this.garbage.add(id, version);
    }
    for (const reservation of changes.reservations) {
      if (reservation.isNoted) notes.set(reservationNote(transaction, reservation), null);
    }
    const livePages = Math.max(this.latest.livePages + changes.created - changes.replaced.length, 0);
    this.latest = { ...this.latest, version, root: changes.root, livePages };
  }

  /** Resolves when all that is staged now has been written. */
  private scheduleWrite(): Promise<void> {
    if (this.nextWrite === null) {
      this.nextWrite = this.lastWrite.then(() => this.writeStaged());
      this.lastWrite = this.nextWrite.catch(() => {});
    }
    return this.nextWrite;
  }

  private async writeStaged(): Promise<void> {
    const batch = this.staged;
    const done = this.nextWrite!;
    this.staged = emptyBatch();
    this.nextWrite = null;
    if (this.failure !== null) throw this.failure;
    this.garbage.collectInto(batch, this.oldestVersion);
    this.latest = { ...this.latest, deadPages: this.latest.deadPages + batch.deletedPages.length };
    for (const bytes of batch.pages.values()) this.bytesSinceCompaction += bytes.length;
    const { head } = this;
    batch.notes.set(HEAD_NOTE, encodeHead(head));
    this.writing = { batch, version: head.version, done };
    try {
      await this.store.write(batch);
    } catch (error) {
      this.failure = error;
      this.latest = this.durable;
      throw error;
    } finally {
      this.writing = null;
    }
    this.durable = head;
    this.store.committed(head.version);
    this.collectIfWorthwhile();
    this.compactIfWasteful();
  }

  /** Deletes the pages under the reservations that a transaction that has ended still has notes for. */
  private async sweep(transaction: number): Promise<void> {
    if (this.failure !== null) return;
    try {
      const notes = await this.store.readNotes(reservationPrefix(transaction));
      for (const [name, note] of notes) this.garbage.addStranded(listedPages(note), name);
      if (notes.size > 0) await this.collectGarbage();
    } catch {
      // The notes are still there for the next start, and the transaction's own outcome is what its caller must hear.
    }
  }

  private async collectGarbage(): Promise<void> {
    await this.lastWrite;
    while (this.garbage.countDue(this.oldestVersion, 1) > 0) await this.scheduleWrite();
  }

  private collectIfWorthwhile(): void {
    if (this.failure !== null) return;
    if (this.garbage.countDue(this.oldestVersion, GARBAGE_WORTH_A_BATCH) >= GARBAGE_WORTH_A_BATCH) {
      void this.scheduleWrite();
    }
  }

  private isWasteful(margin: number): boolean {
    return this.latest.deadPages > this.latest.livePages / 2 + margin;
  }

  private compactIfWasteful(): void {
    const margin = this.bytesSinceCompaction > BYTES_BETWEEN_COMPACTIONS ? DEAD_PAGES : DEAD_PAGES_BETWEEN_COMPACTIONS;
    if (this.compaction !== null || !this.isWasteful(margin)) return;
    this.compaction = this.compact()
      .catch(() => {})
      .finally(() => {
        this.compaction = null;
      });
  }
}
