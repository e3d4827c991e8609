// A long transaction that has lost a conflict is run again with a claim on the nodes that it wrote. Writers of those
// wait for it, so it does not lose again; all other writers go on.

import { StoreError } from "./errors.ts";

/** Of a transaction: the nodes that it wrote, or null if they are too many to list. */
export type Written = ReadonlySet<number> | null;

export class Conflict extends StoreError {
  constructor(readonly written: Written) {
    super("conflict", "conflict: another transaction wrote one of the same nodes first");
  }
}

interface Claim {
  readonly nodes: ReadonlySet<number>;
  readonly ended: Promise<void>;
  end(): void;
}

export class Claims {
  private readonly byTransaction = new Map<number, Claim>();

  get isEmpty(): boolean {
    return this.byTransaction.size === 0;
  }

  has(transaction: number): boolean {
    return this.byTransaction.has(transaction);
  }

  add(transaction: number, nodes: ReadonlySet<number>): void {
    let end!: () => void;
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.byTransaction.set(transaction, { nodes, ended, end });
  }

  remove(transaction: number): void {
    this.byTransaction.get(transaction)?.end();
    this.byTransaction.delete(transaction);
  }

  /** Another transaction's claim on any of these nodes, if there is one. */
  inTheWayOf(transaction: number, written: Written): Pick<Claim, "ended"> | undefined {
    for (const [holder, claim] of this.byTransaction) {
      if (holder !== transaction && (written === null || overlap(written, claim.nodes))) return claim;
    }
    return undefined;
  }
}

function overlap(a: ReadonlySet<number>, b: ReadonlySet<number>): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const node of a) {
    if (b.has(node)) return true;
  }
  return false;
}
