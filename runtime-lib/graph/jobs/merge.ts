// Brings the changes of jobs into the transaction that forked them.

import { Collection } from "../../store/collection.ts";
import type { Changes, Snapshot } from "../../store/disk/snapshot.ts";
import type { NodeTable } from "../../store/node-table.ts";
import { isDefinition, readSlot, recordOf } from "../../store/slots.ts";
import type { Key } from "../../store/tree/columns.ts";
import { TreeDiff } from "../../store/tree/diff.ts";
import { type Entry, Overflow } from "../../store/tree/records.ts";
import { TABLE, type Tree } from "../../store/tree/tree.ts";
import { add } from "../../values/int.ts";
import { STALE } from "../cell.ts";
import { nextIndex } from "../nodes/node-list.ts";
import type { View } from "../view.ts";
import { type Journal, noteAppended, noteRestated, type Run } from "./journal.ts";

export type MergeStrategy = "strict" | "first_wins" | "last_wins";

/** A job that succeeded. */
export interface JobWrites {
  readonly changes: Changes | null;
  readonly journal: Journal;
}

/** The slot of a node as one job left it; `undefined` if the job wrote what was there already. */
interface Version {
  readonly job: JobWrites;
  readonly slot: Entry | undefined;
}

/**
 * A node that one job wrote is taken over whole, by its slot. One that several wrote, or whose objects the parent may
 * hold, is merged key by key into the parent's own tree, and the jobs' pages for it are thrown away.
 */
export class Merge {
  /** The state at the fork, through which the jobs' pages can be read too. */
  private readonly base: NodeTable;
  private readonly byKey = new Map<number, Version[]>();
  private nodesWithObjects: Set<number> | null = null;

  constructor(
    private readonly view: View,
    private readonly fork: Snapshot,
    private readonly jobs: readonly JobWrites[],
  ) {
    const unwritten = new Map(fork.unwritten);
    for (const { changes } of jobs) {
      for (const [id, bytes] of changes?.pages ?? []) unwritten.set(id, bytes);
    }
    this.base = view.table.beside({ ...fork, unwritten });
  }

  /** The nodes that more than one job wrote. */
  findConflicts(): number[] {
    const writers = this.jobs.filter(({ changes, journal }) => changes !== null || journal.restated.size > 0);
    const written = new Set<number>();
    for (const job of writers.length > 1 ? writers : []) {
      const nodes = new Set(job.journal.restated.keys());
      for (const { key, before } of this.diffOf(job)) {
        if (isShared(key as number, before)) nodes.add(key as number);
      }
      for (const node of nodes) {
        if (written.has(node)) this.byKey.set(node, []);
        written.add(node);
      }
    }
    return [...this.byKey.keys()];
  }

  /** After `findConflicts`. */
  apply(strategy: MergeStrategy): void {
    const { table } = this.view;
    table.pager.keepingFreedPages(() => {
      for (const job of this.jobs) this.takeOver(job);
      for (const [node, versions] of this.byKey) this.mergeNode(node, versions, strategy);
    });
    table.forgetPositions();
  }

  private diffOf({ changes }: JobWrites): TreeDiff {
    return new TreeDiff(this.base.pager, this.fork.root, changes?.root ?? this.fork.root);
  }

  private takeOver(job: JobWrites): void {
    const { pager, slots } = this.view.table;
    if (job.changes !== null) pager.inherit(job.changes);
    const diff = this.diffOf(job);
    for (const { key, before, after } of diff) {
      const node = key as number;
      if (before !== undefined && !this.byKey.has(node) && this.holdsObjectsOf(node)) this.byKey.set(node, []);
      if (this.byKey.has(node)) this.byKey.get(node)!.push({ job, slot: after });
      else this.replace(slots, node, after);
      this.relieve();
    }
    for (const id of diff.addedPages()) pager.free(id, TABLE);
    for (const [i, node] of job.changes?.replacedNodes.entries() ?? []) {
      if (node !== TABLE && !this.byKey.has(node)) pager.free(job.changes!.replaced[i], node);
    }
    for (const node of job.journal.restated.keys()) {
      const versions = this.byKey.get(node);
      if (versions !== undefined && versions.at(-1)?.job !== job) versions.push({ job, slot: undefined });
    }
    this.passJournalUp(job.journal);
  }

  /** The parent may itself be a job. */
  private passJournalUp({ restated, appended }: Journal): void {
    const { journal } = this.view.contents;
    if (journal === null) return;
    for (const [node, keys] of restated) {
      for (const key of keys) noteRestated(journal, node, key);
    }
    for (const [node, runs] of appended) {
      if (this.byKey.has(node)) continue;
      for (const { first, count } of runs) noteAppended(journal, node, first, count);
    }
  }

  private holdsObjectsOf(node: number): boolean {
    const { cache, slots } = this.view.table;
    this.nodesWithObjects ??= new Set(Array.from(cache.attachedLeaves(), (leaf) => leaf.node));
    const attached = slots.find(node) ? slots.leaf.attachmentAt(slots.index) : null;
    return this.nodesWithObjects.has(node) || (attached instanceof Collection && attached.hasInlineAttachments);
  }

  private mergeNode(node: number, versions: readonly Version[], strategy: MergeStrategy): void {
    const { table } = this.view;
    const winnerLast = strategy === "first_wins" ? versions.toReversed() : versions;
    if (table.collection(node) !== null) {
      for (const version of winnerLast) this.mergeKeys(node, version, false);
      for (const version of versions) this.mergeKeys(node, version, true);
      return;
    }
    for (const { slot } of winnerLast.slice(0, -1)) {
      if (slot instanceof Overflow) table.pager.free(slot.page, node);
    }
    const { slot } = winnerLast.at(-1)!;
    if (slot !== undefined) this.replace(table.slots, node, slot);
  }

  /** Applies what a job appended to a collection, or else all its other changes to it. */
  private mergeKeys(node: number, { job, slot }: Version, appends: boolean): void {
    const runs = job.journal.appended.get(node) ?? [];
    if (appends && runs.length === 0) return;
    const { table, contents } = this.view;
    const { pager, slots } = this.base;
    slots.find(node);
    const baseSlot = slots.leaf.entryAt(slots.index);
    const [old, now] = [baseSlot, slot ?? baseSlot].map((entry) => readSlot(pager, entry));
    if (old.record !== null || now.record !== null) return;
    const diff = new TreeDiff(pager, old.root, now.root);
    const wasAppended = membership(runs);
    for (const { key, before, after } of diff) {
      if ((before === undefined && wasAppended(key)) !== appends) continue;
      const tree = table.collection(node)!;
      const index = appends ? nextIndex(tree) : key;
      this.replace(tree, index, after instanceof Overflow ? recordOf(pager, after) : after);
      if (after instanceof Overflow) table.pager.free(after.page, node);
      if (appends && contents.journal !== null) noteAppended(contents.journal, node, index as number);
      this.relieve();
    }
    if (appends) return;
    for (const id of diff.addedPages()) table.pager.free(id, node);
    const theirs = Collection.read(pager, node, recordOf(pager, slot ?? baseSlot), [])!;
    for (const key of job.journal.restated.get(node) ?? []) {
      if (theirs.find(key!)) this.replace(table.collection(node)!, key!, theirs.valueAt(theirs.leaf, theirs.index));
    }
  }

  /** An object that the parent holds stays live if its entry is as it was, and else goes stale. */
  private replace(tree: Tree, key: Key, entry: Entry | undefined): void {
    const cell = tree.find(key) ? this.view.contents.liveCell(tree.leaf, tree.index) : null;
    const hasChanged = entry === undefined ? tree.remove(key) : tree.put(key, entry, cell);
    if (cell === null || !hasChanged) return;
    cell.home?.detach(cell);
    cell.lease = STALE;
  }

  private relieve(): void {
    if (this.view.table.needsRelief) this.view.relieve();
    if (this.base.needsRelief) this.base.relieve();
  }
}

/** Whether another job can have written the same slot, to other effect. A new node is its maker's alone. */
function isShared(id: number, before: Entry | undefined): boolean {
  return id > 0 ? before !== undefined : !isDefinition(id);
}

/** Tells whether keys, which must be asked in ascending order, are within the runs. */
function membership(runs: readonly Run[]): (key: Key) => boolean {
  const ahead = runs.toSorted((a, b) => (a.first < b.first ? 1 : -1));
  return (key) => {
    while (ahead.length > 0 && add(ahead.at(-1)!.first, ahead.at(-1)!.count - 1) < (key as number)) ahead.pop();
    return ahead.length > 0 && ahead.at(-1)!.first <= (key as number);
  };
}
