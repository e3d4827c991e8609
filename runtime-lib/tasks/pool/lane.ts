// A set of threads, and the line of those who wait for one. Threads are started when they are needed.
import { Stopped } from "../failure.ts";
import type { Stopper } from "../stopper.ts";
import type { LaneSetup } from "./messages.ts";
import { Thread, type ThreadOwner } from "./thread.ts";

/** The urgent are served first. The quick may be given one thread together, which then has to be woken only once. */
export type Need = "urgent" | "ordinary" | "quick";

const MOST_HOLDERS = 16;

interface Waiter {
  readonly stopper: Stopper;
  readonly need: Need;
  resolve(thread: Thread): void;
  reject(why: unknown): void;
}

export class Lane implements ThreadOwner {
  private readonly threads = new Set<Thread>();
  /** A stack: the thread that ran last has the warmest cache. */
  private readonly idle: Thread[] = [];
  // Not arrays: a program may queue any number of tasks, and each `shift` of a long array moves all of it.
  private readonly urgent = new Set<Waiter>();
  private readonly patient = new Set<Waiter>();
  private starting = 0;
  private isDispatchDue = false;

  constructor(
    private capacity: number,
    private readonly setup: () => LaneSetup,
  ) {}

  /** A thread, to be given back with `release`. */
  take(stopper: Stopper, need: Need): Promise<Thread> {
    return new Promise((resolve, reject) => {
      stopper.throwIfStopped();
      const line = need === "urgent" ? this.urgent : this.patient;
      const waiter = { stopper, need, resolve, reject };
      line.add(waiter);
      stopper.onStop = (why) => {
        line.delete(waiter);
        reject(why);
      };
      if (need === "quick") this.dispatchSoon();
      else this.dispatch();
    });
  }

  release(thread: Thread): void {
    if (--thread.holders === 0) this.takeBack(thread);
  }

  noteObsolete(pages: readonly number[]): void {
    for (const thread of this.threads) thread.noteObsolete(pages);
  }

  /** Changes how many threads may work at once. */
  widen(by: number): void {
    this.capacity += by;
    this.dispatch();
  }

  /** Starts threads ahead of need. */
  warmUp(count: number): void {
    while (this.threads.size < Math.min(count, this.capacity)) this.startThread();
  }

  async close(): Promise<void> {
    this.capacity = 0;
    await Promise.all(
      Array.from(this.threads, (thread) => thread.stop(new Stopped("cancelled", "the program is ending"))),
    );
  }

  ready(thread: Thread): void {
    this.starting--;
    this.takeBack(thread);
  }

  gone(thread: Thread, why: Stopped): void {
    this.threads.delete(thread);
    if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
    if (!thread.isReady) {
      this.starting--;
      // Otherwise threads that cannot start would be started for ever.
      this.nextWaiter()?.reject(why);
    }
    this.dispatch();
  }

  private get waiting(): number {
    return this.urgent.size + this.patient.size;
  }

  private takeBack(thread: Thread): void {
    if (thread.isAlive) this.idle.push(thread);
    this.dispatch();
  }

  private lend(thread: Thread): void {
    const share = Math.min(this.waiting / (this.idle.length + 1), MOST_HOLDERS);
    const holders = [this.nextWaiter()!];
    for (const next of holders[0].need === "quick" ? this.patient : []) {
      if (next.need !== "quick" || holders.length >= share) break;
      holders.push(this.nextWaiter()!);
    }
    thread.holders = holders.length;
    for (const { resolve } of holders) resolve(thread);
  }

  /** Lets the other requests that have already arrived join the line first. */
  private dispatchSoon(): void {
    if (this.isDispatchDue) return;
    this.isDispatchDue = true;
    setImmediate(() => {
      this.isDispatchDue = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    const { threads, idle } = this;
    while (this.waiting > 0 && idle.length > 0 && threads.size - this.starting - idle.length < this.capacity) {
      this.lend(idle.pop()!);
    }
    while (this.starting < this.waiting && threads.size < this.capacity) {
      try {
        this.startThread();
      } catch (error) {
        this.nextWaiter()!.reject(error);
      }
    }
  }

  private startThread(): void {
    this.threads.add(new Thread(this.setup(), this));
    this.starting++;
  }

  private nextWaiter(): Waiter | undefined {
    const line = this.urgent.size > 0 ? this.urgent : this.patient;
    const [waiter] = line;
    line.delete(waiter);
    if (waiter !== undefined) waiter.stopper.onStop = null;
    return waiter;
  }
}
