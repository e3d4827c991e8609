// What a job's changes to the graph do not show, and merging needs to know.

import type { Key } from "../../store/tree/columns.ts";
import type { int } from "../../values/int.ts";

/** Plain data, so that it can be sent to the parent's thread. */
export interface Journal {
  /** By node, the keys that were set to what they held already; null for a node's own value. */
  readonly restated: Map<number, Set<Key | null>>;
  /** By nodeList, the runs of indexes that `add` chose. */
  readonly appended: Map<number, Run[]>;
}

export interface Run {
  readonly first: int;
  count: number;
}

export function newJournal(): Journal {
  return { restated: new Map(), appended: new Map() };
}

export function noteRestated({ restated }: Journal, node: number, key: Key | null): void {
  restated.set(node, (restated.get(node) ?? new Set<Key | null>()).add(key));
}

export function noteAppended({ appended }: Journal, node: number, first: int, count = 1): void {
  const runs = appended.get(node);
  const last = runs?.at(-1);
  if (last !== undefined && typeof first === "number" && last.first === first - last.count) last.count += count;
  else if (runs === undefined) appended.set(node, [{ first, count }]);
  else runs.push({ first, count });
}
