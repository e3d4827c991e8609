// TypeScript can assign to a field of a stored object without telling its owner. So in its transactions, every value
// that was handed out is encoded again and compared, before it may leave the cache and before the commit.

import type { Cell } from "./cell.ts";

export class Audit {
  private recent: Cell[] = [];
  /** These have passed once. Holding them strongly would keep a large transaction from ever freeing memory. */
  private earlier: WeakRef<Cell>[] = [];

  add(cell: Cell): void {
    this.recent.push(cell);
  }

  /** The cells to compare now. */
  take(isLastTime: boolean): Cell[] {
    const cells = this.recent;
    for (const reference of this.earlier) {
      const cell = reference.deref();
      if (cell !== undefined) cells.push(cell);
    }
    this.recent = [];
    this.earlier = isLastTime ? [] : cells.filter((cell) => cell.isLive).map((cell) => new WeakRef(cell));
    return cells;
  }
}
