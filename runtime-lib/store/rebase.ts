// Moves a transaction's changes onto a state that others have committed to since it began.

import type { Written } from "./claims.ts";
import type { PageAccess } from "./disk/page-store.ts";
import type { Changes, Ids, Snapshot } from "./disk/snapshot.ts";
import { StoreError } from "./errors.ts";
import { NodeTable } from "./node-table.ts";
import { isDefinition } from "./slots.ts";
import { type Difference, TreeDiff } from "./tree/diff.ts";
import { sameEntry } from "./tree/records.ts";
import { TABLE, type Tree } from "./tree/tree.ts";
import { Turns } from "./turns.ts";

const CACHE_BYTES = 16 << 20;
const MOST_WRITTEN = 1_000_000;
/** Named roots have the lowest ids. Beyond them, a new node is one that nobody else can write. */
const MOST_NEW = 10_000;

/**
 * Only slots move: a collection's pages are reached through its slot, and stay as they are. So conflicts are judged
 * node by node, whichever pages the nodes share. Throws if a node that the transaction changed is no longer as it was.
 */
export async function rebase(
  access: PageAccess,
  ids: Ids,
  base: Snapshot,
  latest: Snapshot,
  changes: Changes,
): Promise<Changes> {
  const table = new NodeTable(access, ids, CACHE_BYTES);
  const { pager } = table;
  table.begin({ ...latest, unwritten: new Map([...base.unwritten, ...latest.unwritten]) });
  pager.inherit(changes);
  try {
    const diff = new TreeDiff(pager, base.root, changes.root);
    const turns = new Turns();
    for (const difference of diff) {
      apply(table.slots, difference);
      if (table.isOverBudget) table.relieve();
      if (turns.isOver()) await turns.next();
    }
    for (const id of diff.addedPages()) pager.free(id, TABLE);
    for (const [i, id] of changes.replaced.entries()) {
      if (changes.replacedNodes[i] !== TABLE) pager.free(id, changes.replacedNodes[i]);
    }
    return table.finish();
  } catch (error) {
    table.rollback();
    throw error;
  }
}

/** The nodes that a transaction wrote, as far as another could write them too. */
export async function nodesWritten(access: PageAccess, ids: Ids, base: Snapshot, changes: Changes): Promise<Written> {
  const table = new NodeTable(access, ids, CACHE_BYTES);
  table.begin(base);
  table.pager.inherit(changes);
  const nodes = new Set<number>();
  const turns = new Turns();
  for (const { key, before } of new TreeDiff(table.pager, base.root, changes.root)) {
    if (!isDefinition(key as number) && (before !== undefined || nodes.size < MOST_NEW)) nodes.add(key as number);
    if (nodes.size > MOST_WRITTEN) return null;
    if (turns.isOver()) await turns.next();
  }
  return nodes;
}

function apply(slots: Tree, { key, before, after }: Difference): void {
  if (isDefinition(key as number)) {
    if (!slots.find(key)) slots.put(key, after!);
    return;
  }
  const isAsItWas = slots.find(key)
    ? before !== undefined && sameEntry(slots.leaf.entryAt(slots.index), before)
    : before === undefined;
  if (!isAsItWas) throw new StoreError("conflict", `conflict: another transaction wrote node ${key} first`);
  if (after === undefined) slots.remove(key);
  else slots.put(key, after);
}
