// One thread's decoded pages.

import { NumberColumn } from "./columns.ts";
import { Leaf, type Page } from "./pages.ts";

/** `trim` stops at this share of the budget, so that it is not needed again at once. */
const TRIMMED_SHARE = 0.75;
const HEAVY_SHARE = 1 / 16;
const DISMISSED_LEAF_BYTES = 8192;
const FIRST_SWEEP = 4096;

/**
 * Pages by id. A page never changes under its id, so the cache serves every snapshot and needs no invalidation; a
 * transaction that changes a page takes it out first.
 */
export class PageCache {
  /** Bytes in use, unwritten pages included. Others only add to it; `trim` counts anew. */
  used = 0;
  /** In the order in which they will be considered for eviction. */
  private readonly resident = new Map<number, Page>();
  /** Evicted leaves with attachments. If anyone still holds one of those, the same leaf must come back. */
  private readonly evicted = new Map<number, WeakRef<Leaf>>();
  private readonly dismissed = new Set<number>();
  private sweepAt = FIRST_SWEEP;

  constructor(readonly budget: number) {}

  get(id: number): Page | undefined {
    const page = this.resident.get(id);
    if (page === undefined) return this.revive(id);
    page.isUsed = true;
    return page;
  }

  add(page: Page): void {
    this.resident.set(page.id, page);
  }

  delete(id: number): void {
    this.resident.delete(id);
  }

  /** Between transactions: evicts a page that no new snapshot reaches. */
  drop(id: number): void {
    this.used -= this.resident.get(id)?.weight ?? 0;
    this.resident.delete(id);
  }

  /**
   * Evicts a leaf that a scan or a run of appends has left behind, unless that has happened to it before. A single pass
   * over a large collection then needs no fresh memory, and pushes nothing else out. Nobody may have a position in it.
   */
  dismiss(leaf: Leaf): void {
    if (leaf.attachments !== null || this.dismissed.has(leaf.id) || !this.resident.delete(leaf.id)) return;
    if (this.dismissed.size * DISMISSED_LEAF_BYTES > this.budget) this.dismissed.clear();
    this.dismissed.add(leaf.id);
    this.used -= leaf.weight;
    for (const column of [leaf.keys, leaf.values]) {
      if (column instanceof NumberColumn) column.recycle();
    }
  }

  clear(): void {
    this.resident.clear();
    this.evicted.clear();
    this.used = 0;
  }

  /** Evicts the pages that have gone unused longest, until they fit beside `unwrittenWeight` with room to spare. */
  trim(unwrittenWeight: number): void {
    this.used = unwrittenWeight;
    for (const page of this.resident.values()) {
      // A leaf that is in use stays in memory, so one with large values has to let go of them itself.
      if (page instanceof Leaf && page.attachedWeight > this.budget * HEAVY_SHARE) page.loosen();
      this.used += page.weight;
    }
    for (const [id, page] of this.resident) {
      if (this.used <= this.budget * TRIMMED_SHARE) break;
      this.resident.delete(id);
      if (page.isUsed) {
        page.isUsed = false;
        this.resident.set(id, page);
      } else {
        this.used -= page.weight;
        if (page instanceof Leaf && page.attachments !== null) this.evicted.set(id, new WeakRef(page));
      }
    }
    if (this.evicted.size >= this.sweepAt) this.sweep();
    releaseWeakTargets();
  }

  /** The leaves in memory that have attachments, evicted or not. */
  *attachedLeaves(): Iterable<Leaf> {
    for (const page of this.resident.values()) {
      if (page instanceof Leaf && page.attachments !== null) yield page;
    }
    for (const reference of this.evicted.values()) {
      const leaf = reference.deref();
      if (leaf !== undefined) yield leaf;
    }
  }

  private revive(id: number): Leaf | undefined {
    const leaf = this.evicted.get(id)?.deref();
    if (leaf === undefined) return undefined;
    this.evicted.delete(id);
    this.add(leaf);
    this.used += leaf.weight;
    return leaf;
  }

  /** Rare on purpose: looking at a weak reference can save its target from the collection that is under way. */
  private sweep(): void {
    for (const [id, reference] of this.evicted) {
      if (reference.deref() === undefined) this.evicted.delete(id);
    }
    this.sweepAt = this.evicted.size * 4 + FIRST_SWEEP;
  }
}

let endJob: (() => void) | undefined;

/**
 * JavaScript keeps the target of a `WeakRef` until the current job ends, which a long synchronous transaction never
 * lets happen. Running a script in a context that has its own microtask queue ends the hold, and runs none of ours.
 */
export function releaseWeakTargets(): void {
  if (endJob === undefined) {
    const vm = process.getBuiltinModule("node:vm");
    const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
    const script = new vm.Script("");
    endJob = () => script.runInContext(context);
  }
  endJob();
}
