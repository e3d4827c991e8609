/** Lets one transaction commit at a time, in the order in which they came. */
export class Gate {
  private holder: number | null = null;
  private readonly waiting: { readonly transaction: number; readonly admit: () => void }[] = [];

  isHeldBy(transaction: number): boolean {
    return this.holder === transaction;
  }

  tryEnter(transaction: number): boolean {
    this.holder ??= transaction;
    return this.holder === transaction;
  }

  async enter(transaction: number): Promise<void> {
    if (!this.tryEnter(transaction)) await new Promise<void>((admit) => this.waiting.push({ transaction, admit }));
  }

  /** Does nothing unless the transaction is inside. */
  leave(transaction: number): void {
    if (this.holder !== transaction) return;
    const next = this.waiting.shift();
    this.holder = next?.transaction ?? null;
    next?.admit();
  }
}
