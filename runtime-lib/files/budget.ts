import { onEntryEnd } from "../host/entry.ts";

/**
 * Shares out something scarce among readers, which nobody closes. When it runs out, and when the entry point ends, it
 * is taken back from those that used it longest ago. They can get it again.
 */
export class Budget<Holder> {
  private readonly shares = new Map<Holder, number>();
  private used = 0;

  constructor(
    private readonly limit: number,
    private readonly takeBack: (holder: Holder) => void,
  ) {}

  /** Records the holder's whole share, as of now. */
  charge(holder: Holder, share: number): void {
    this.forget(holder);
    this.shrinkTo(this.limit - share);
    this.shares.set(holder, share);
    this.used += share;
    onEntryEnd(this.clear);
  }

  forget(holder: Holder): void {
    this.used -= this.shares.get(holder) ?? 0;
    this.shares.delete(holder);
  }

  private readonly clear = (): void => this.shrinkTo(-1);

  private shrinkTo(target: number): void {
    for (const holder of this.shares.keys()) {
      if (this.used <= target) return;
      this.forget(holder);
      this.takeBack(holder);
    }
  }
}
