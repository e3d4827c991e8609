// What passes between the database and the threads that run transactions. All of it can be cloned.

import type { PageRange } from "./notes.ts";
import type { PageBytes } from "./page-store.ts";

/** The state that a transaction starts from. */
export interface Snapshot {
  /** The top-level transaction that it was taken for. */
  readonly transaction: number;
  readonly version: number;
  /** The root page of the node table, or 0 if that is empty. */
  readonly root: number;
  /** Those of its pages that may not be on disk yet. */
  readonly unwritten: PageBytes;
}

/** Page ids that one transaction has taken for itself. */
export interface Reservation extends PageRange {
  /** Whether a note on disk lists them, so that a crash cannot strand their pages. */
  isNoted: boolean;
}

/** What a transaction did. */
export interface Changes {
  readonly root: number;
  /** Its new pages, less those that it wrote early. */
  readonly pages: PageBytes;
  readonly reservations: Reservation[];
  /** The pages of its snapshot that it no longer reaches, and the node of each: 0 for the table's own. */
  readonly replaced: number[];
  readonly replacedNodes: number[];
  /** Pages that it wrote early and then replaced itself. */
  readonly discarded: number[];
  /** How many new pages it reaches. */
  readonly created: number;
}

export function wroteEarly(changes: Changes | null): boolean {
  return changes?.reservations.some(({ isNoted }) => isNoted) ?? false;
}

const Counter = { page: 0, node: 1, definition: 2 } as const;
type CounterName = keyof typeof Counter;

/** Hands out ids to all threads, without a message. None is given twice while the store is open. */
export class Ids {
  constructor(readonly counters: BigInt64Array) {}

  static from(nextPage: number, nextNode: number, nextDefinition: number): Ids {
    const counters = new BigInt64Array(new SharedArrayBuffer(24));
    counters.set([nextPage, nextNode, nextDefinition].map(BigInt));
    return new Ids(counters);
  }

  /** The first of `count` new ids. */
  take(name: CounterName, count: number): number {
    return Number(Atomics.add(this.counters, Counter[name], BigInt(count)));
  }

  next(name: CounterName): number {
    return Number(Atomics.load(this.counters, Counter[name]));
  }
}
