// The parent's side of `await`.

import type { Snapshot } from "../../store/disk/snapshot.ts";
import { readSlot } from "../../store/slots.ts";
import { fault } from "../../values/error.ts";
import { current, enterGraph } from "../current.ts";
import { initializeVariables } from "../variables.ts";
import type { View, Work } from "../view.ts";
import { newJournal } from "./journal.ts";
import { Merge, type MergeStrategy } from "./merge.ts";

/**
 * The running transaction's state, uncommitted writes included, for any number of jobs to start from. The transaction
 * must leave the graph alone until it has called `mergeJobs`, or knows that it never will.
 */
export function forkTransaction(): Snapshot {
  const view = enterGraph();
  initializeVariables(view.program);
  view.hadChildren = true;
  return view.contents.guarded(() => {
    view.contents.settle(false);
    return view.table.fork();
  });
}

/**
 * Takes in the writes of the jobs that succeeded, given in the order of their array. Under `strict` a conflict throws
 * an error that GCL can catch, and nothing is taken in. Pages that are left out are deleted when the transaction ends.
 */
export function mergeJobs(fork: Snapshot, works: readonly Work[], strategy: MergeStrategy): void {
  const view = enterGraph();
  const jobs = works.map(({ changes, journal }) => ({ changes, journal: journal ?? newJournal() }));
  const merge = new Merge(view, fork, jobs);
  const [conflict] = merge.findConflicts();
  if (strategy === "strict" && conflict !== undefined) {
    throw fault(
      `conflict: two jobs wrote ${describe(view, conflict)}; let each job write its own nodes, or await with ` +
        "MergeStrategy::first_wins or last_wins",
    );
  }
  current.stamp++;
  view.contents.guarded(() => merge.apply(strategy));
}

function describe(view: View, id: number): string {
  const { slots, pager } = view.table;
  if (id > 0) return `the same \`${view.findNodeType(id) ?? "node"}\``;
  if (!slots.find(id)) return "the same module variable";
  const { tag } = readSlot(pager, slots.leaf.entryAt(slots.index));
  return `the module variable \`${view.catalog.variable(tag).name}\``;
}
