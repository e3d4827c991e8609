// Runs a function as a transaction, on whichever thread.

import { enterAt, leaveAt } from "../host/at.ts";
import { endEntry } from "../host/entry.ts";
import type { Snapshot } from "../store/disk/snapshot.ts";
import { type Program, withProgram } from "../types/program.ts";
import { withTransaction } from "./current.ts";
import type { View, Work } from "./view.ts";

export interface Outcome<T> {
  readonly value: T;
  readonly work: Work;
}

const NO_WORK: Work = { changes: null, hadChildren: false, journal: null };

/**
 * Runs `body`, and gives what is to be committed or merged. If it throws, its changes have been undone. `begin` is
 * called at the first touch of the graph, and gives a view whose transaction has begun.
 */
export function runLazily<T>(program: Program, begin: () => View, body: () => T): Outcome<T> {
  let view = null as View | null;
  function start(): View {
    view ??= begin();
    return view;
  }
  return withProgram(program, () =>
    withTransaction(start, () => {
      try {
        const value = body();
        return { value, work: view?.finish() ?? NO_WORK };
      } catch (error) {
        view?.rollback();
        throw error;
      }
    }),
  );
}

/** Runs a job from a snapshot of `forkTransaction`. Its work is for `mergeJobs`. */
export function runJob<T>(view: View, fork: Snapshot, body: () => T): Outcome<T> {
  const outer = enterAt(null);
  try {
    return runLazily(view.program, () => view.begin(fork, true), body);
  } finally {
    leaveAt(outer);
  }
}

/** Calls `body`, and then what libraries have asked to be called when an entry point ends. */
export function asEntry<T>(body: () => T): T {
  let value: T;
  try {
    value = body();
  } catch (error) {
    try {
      endEntry();
    } catch {
      // The first error is the one that explains the failure.
    }
    throw error;
  }
  endEntry();
  return value;
}
