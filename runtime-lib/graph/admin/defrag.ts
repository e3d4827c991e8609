// Deletes the nodes that no module variable leads to, and gives their room back.

import { inTurns, type Progress, SILENT, tableAt } from "../../store/admin/reading.ts";
import type { Database } from "../../store/database.ts";
import type { Snapshot } from "../../store/disk/snapshot.ts";
import { isConflict, StoreError } from "../../store/errors.ts";
import type { NodeTable } from "../../store/node-table.ts";
import { isDefinition } from "../../store/slots.ts";
import { TreeDiff } from "../../store/tree/diff.ts";
import { leavesOf } from "../../store/tree/walk.ts";
import { type IdSet, NO_FINDINGS, Reach, SlotScanner, storedVariables } from "../reach.ts";
import { readDefinitions } from "../types/definition-table.ts";

export interface DefragOptions {
  /** Hears of each stored module variable, by `module::name`, and says whether it is to be deleted. */
  readonly dropsVariable?: (name: string) => boolean;
  readonly progress?: Progress;
}

/** Gives the number of nodes that it deleted. Transactions go on meanwhile. */
export async function defrag(database: Database, options: DefragOptions = {}): Promise<number> {
  const { dropsVariable = () => false, progress = SILENT } = options;
  // A transaction that is under way can still link a node that only its own snapshot leads to.
  const older = database.beginAtOlderSnapshots();
  const snapshot = database.begin();
  let table: NodeTable | undefined;
  let deleted: number;
  try {
    table = tableAt(database, snapshot);
    const definitions = readDefinitions(table);
    for (const [id, name] of storedVariables(table, definitions)) {
      if (dropsVariable(name)) table.slots.remove(id);
    }
    const reach = new Reach(table, definitions);
    for (const earlier of older) await inTurns(addFormerLinks(database, earlier, snapshot, reach));
    await inTurns(reach.search(), (done) => progress("following links", done, 0));
    const { size } = table.slots;
    await inTurns(deleteOthers(table, snapshot, reach.reached), (done) => progress("deleting nodes", done, size));
    deleted = size - table.slots.size;
    await database.commit(snapshot, table.finish());
  } catch (error) {
    table?.rollback();
    await database.abort(snapshot);
    if (!isConflict(error)) throw error;
    throw new StoreError(
      "limit",
      "defrag has changed nothing, since a node that it was to delete was written meanwhile",
    );
  } finally {
    for (const earlier of older) await database.abort(earlier, false);
  }
  progress("compacting files", 0, 0);
  await database.compact();
  return deleted;
}

/** Adds what the nodes that have changed since `earlier` led to then. The others lead where they did. */
function* addFormerLinks(database: Database, earlier: Snapshot, now: Snapshot, reach: Reach): Iterable<number> {
  const table = tableAt(database, { ...earlier, unwritten: new Map([...earlier.unwritten, ...now.unwritten]) });
  const scanner = new SlotScanner(table, readDefinitions(table), { ...NO_FINDINGS, node: (id) => reach.add(id) });
  for (const { key, before } of new TreeDiff(table.pager, earlier.root, now.root)) {
    if (before === undefined || isDefinition(key as number)) yield 1;
    else yield* scanner.scan(key as number, before);
  }
}

function* deleteOthers(table: NodeTable, snapshot: Snapshot, reached: IdSet): Iterable<number> {
  for (const leaf of leavesOf(table.pager, snapshot.root)) {
    if (table.needsRelief) table.relieve();
    for (let i = leaf.size - 1; i >= 0; i--) {
      const id = leaf.keys.at(i) as number;
      if (id > 0 && !reached.has(id)) table.remove(id);
    }
    yield leaf.size;
  }
}
