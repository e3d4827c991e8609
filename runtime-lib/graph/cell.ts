// The owner of one stored value, and of all the objects within it.

import type { Key } from "../store/tree/columns.ts";
import type { Attachment, Leaf } from "../store/tree/pages.ts";
import type { Ownable, Owner } from "../values/ownership.ts";
import { type Claimant, claim, disown, isContainer } from "./parts.ts";
import { SCALAR_WEIGHT, weightOfScalar } from "./weights.ts";

/** In place of a transaction's number: the value is as it was read, and any transaction may be given it. */
export const UNLEASED = 0;
/** The same: a job has changed the entry since the value was read. */
export const STALE = -1;

/** What a cell needs of its thread's view. */
export interface CellKeeper {
  /** The number of the running transaction; between transactions, one that none has had. */
  readonly serial: number;
  cellChanges(cell: Cell): void;
  /** Accounts for memory that the value of an entry in `leaf` has come to take. */
  charge(leaf: Leaf, bytes: number): void;
}

export class Cell implements Claimant, Attachment {
  home: Leaf | null = null;
  isDirty = false;
  value: unknown = null;
  /** The memory that its leaf has been charged for it, and what it has gained since. */
  private weight = 0;
  private growth = 0;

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

  touch(written?: unknown): void {
    if (!this.isDirty) this.keeper.cellChanges(this);
    // What it replaces is unknown, so all that is certain is that the whole weighs as much as this part.
    if (typeof written === "string" || ArrayBuffer.isView(written)) this.grewTo(weightOfScalar(written));
  }

  adopt<T>(value: T, holder: Ownable): T {
    if (typeof value !== "number") return this.isLive ? claim(value, this, holder) : value;
    this.grow(SCALAR_WEIGHT);
    return value;
  }

  release(value: unknown): void {
    this.growth -= disown(value, this);
  }

  grow(bytes: number): void {
    this.growth += bytes;
    this.grewTo(this.weight + this.growth);
  }

  weighsAtLeast(bytes: number): void {
    if (bytes <= this.weight || !this.isLive) return;
    this.keeper.charge(this.home!, bytes - this.weight);
    this.weight = bytes;
    this.growth = 0;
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

  /** A charge may get the whole value written again, so there is none until that has grown by a good share. */
  private grewTo(bytes: number): void {
    if (bytes > this.weight * 1.25) this.weighsAtLeast(bytes);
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
