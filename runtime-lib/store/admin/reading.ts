// What the administrative operations share: they read one snapshot at length, while transactions go on.

import type { Database } from "../database.ts";
import type { Snapshot } from "../disk/snapshot.ts";
import { NodeTable } from "../node-table.ts";
import { Turns } from "../turns.ts";

/** Hears how far a step has come. `total` may be an estimate, and is 0 if nothing is known. */
export type Progress = (step: string, done: number, total: number) => void;

export const SILENT: Progress = () => {};

const CACHE_BYTES = 32 << 20;

export function tableAt(database: Database, snapshot: Snapshot): NodeTable {
  const table = new NodeTable(database.store, database.ids, CACHE_BYTES);
  table.begin(snapshot);
  return table;
}

/** Lends `work` the latest state, to read. */
export async function withSnapshot<T>(
  database: Database,
  work: (table: NodeTable, snapshot: Snapshot) => Promise<T>,
): Promise<T> {
  const snapshot = database.begin();
  try {
    await database.durability(snapshot.version);
    return await work(tableAt(database, snapshot), snapshot);
  } finally {
    await database.abort(snapshot, false);
  }
}

/** Runs work that yields how much it has done, in entries, and makes way for other work now and then. */
export async function inTurns(work: Iterable<number>, report: (done: number) => void = () => {}): Promise<void> {
  const turns = new Turns();
  let done = 0;
  for (const amount of work) {
    done += amount;
    if (!turns.isOver(amount)) continue;
    report(done);
    await turns.next();
  }
}
