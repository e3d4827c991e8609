import type { Stopped } from "./failure.ts";

/** Stops one call, at whichever stage it is. An `AbortSignal` would do, but costs more than a small request does. */
export class Stopper {
  reason: Stopped | null = null;
  /** Set while the call commits, when it is too late to stop it. */
  isTooLate = false;
  /** Interrupts the present stage. */
  onStop: ((reason: Stopped) => void) | null = null;

  stop(reason: Stopped): void {
    if (this.reason !== null) return;
    this.reason = reason;
    this.onStop?.(reason);
  }

  throwIfStopped(): void {
    if (this.reason !== null) throw this.reason;
  }
}
