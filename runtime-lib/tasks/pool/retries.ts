// How a call that has lost a conflict is run again.
import type { Conflict } from "../../store/claims.ts";
import type { Database } from "../../store/database.ts";
import type { Snapshot } from "../../store/disk/snapshot.ts";

/** All other writers can be made to wait for a call that took no longer than this. */
const BRIEF_MS = 250;

export interface Retry {
  /** It cannot lose. */
  readonly isExclusive: boolean;
  begin(): Promise<Snapshot>;
}

/** A long call first tries to hold up only the writers of its own nodes, which is enough if it writes the same again. */
export function retryAfter(database: Database, { written }: Conflict, tookMs: number, last: Retry | undefined): Retry {
  return last === undefined && written !== null && tookMs > BRIEF_MS
    ? { isExclusive: false, begin: () => database.beginClaiming(written) }
    : { isExclusive: true, begin: () => database.beginExclusive(written) };
}
