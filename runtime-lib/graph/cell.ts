// The owner of one stored value, and of all the objects within it.

import type { Key } from "../store/tree/columns.ts";
import type { Attachment, Leaf } from "../store/tree/pages.ts";
import type { Ownable, Owner } from "../values/ownership.ts";
import { type Claimant, claim, disown, isContainer } from "./parts.ts";

/** In place of a transaction's number: the value is as it was read, and any transaction may be given it. */
export const UNLEASED = 0;
/** The same: a job has changed the entry since the value was read. */
export const STALE = -1;

/** What a cell needs of its thread's view. */
export interface CellKeeper {
  /** The number of the running transaction; between transactions, one that none has had. */
  readonly serial: number;
  cellChanges(cell: Cell): void;
}

export class Cell implements Claimant, Attachment {
  home: Leaf | null = null;
  isDirty = false;
  value: unknown = null;

  constructor(
    private readonly keeper: CellKeeper,
    readonly node: number,
    /** Its key in a collection; null for the value of a `node` or a module variable. */
    readonly key: Key | null,
    /** The tag of its slot, if `key` is null. */
    readonly tag: number,
    /**
     * The one transaction that the value is valid in. A value that was written is read anew by the next transaction,
     * so a rollback has nothing to undo here, and what is read is always what was stored, rounding included.
     */
    public lease: number,
  ) {}

  /** False once the value has been replaced, removed, or left behind by its transaction: it is then a plain object. */
  get isLive(): boolean {
    return this.home !== null && (this.lease === UNLEASED || this.lease === this.keeper.serial);
  }

  touch(): void {
    if (!this.isDirty) this.keeper.cellChanges(this);
  }

  adopt<T>(value: T, holder: Ownable): T {
    return typeof value === "number" || !this.isLive ? value : claim(value, this, holder);
  }

  release(value: unknown): void {
    disown(value, this);
  }

  /** A cell that is about to replace `owner` takes over its objects, so `n.set(n->next)` copies nothing. */
  mustCopyFrom(owner: Owner): boolean {
    // An owner outside the graph, such as the engine behind a tensor view, never gives anything up.
    if (!(owner instanceof Cell)) return true;
    return owner === this || (owner.isLive && !owner.isAt(this.keeper, this.node, this.key));
  }

  isAt(keeper: CellKeeper, node: number, key: Key | null): boolean {
    return this.node === node && this.key === key && this.keeper === keeper;
  }
}

/** The owner of a value that `unshared` has marked. */
export const UNSHARED: Owner = { touch() {}, adopt: (value) => value, release() {} };

/**
 * For generated code: marks a new object that is about to be stored, and that nothing else refers to, nor to any
 * object within it. The graph then keeps only its bytes.
 */
export function unshared<T>(value: T): T {
  if (isContainer(value)) value.$owner = UNSHARED;
  return value;
}
