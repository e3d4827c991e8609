// Which transaction this thread is in.

import { fault } from "../values/error.ts";
import type { View } from "./view.ts";

interface Current {
  view: View | null;
  /** Starts the transaction of an entry point that has not touched the graph yet. */
  start: (() => View) | null;
  /** Changes whenever what a module variable remembers may have become wrong. */
  stamp: number;
}

export const current: Current = { view: null, start: null, stamp: 1 };

/** The view of the running transaction. This is the point where memory is given back, so no position outlives it. */
export function enterGraph(): View {
  const view = current.view ?? startTransaction();
  if (view.table.needsRelief) view.relieve();
  return view;
}

/** Whether code that runs now can use the graph. */
export function isInTransaction(): boolean {
  return current.view !== null || current.start !== null;
}

/** Runs `body` in the transaction that `start` gives, which is called only if and when the graph is touched. */
export function withTransaction<T>(start: () => View, body: () => T): T {
  const outer = { view: current.view, start: current.start };
  Object.assign(current, { view: null, start, stamp: current.stamp + 1 });
  try {
    return body();
  } finally {
    Object.assign(current, outer, { stamp: current.stamp + 1 });
  }
}

function startTransaction(): View {
  if (current.start === null) {
    throw fault("the graph can be used only inside a transaction: call this within graph.transaction(() => …)");
  }
  current.view = current.start();
  return current.view;
}
