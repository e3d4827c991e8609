// One worker of the pool, as the main thread sees it.
import type { Worker } from "node:worker_threads";
import { releaseOutputOf } from "../../host/output-lock.ts";
import { startWorker } from "../../threads/workers.ts";
import type { AllServices } from "../entry.ts";
import { Stopped } from "../failure.ts";
import type { Stopper } from "../stopper.ts";
import {
  type Answer,
  type FromWorker,
  type LaneSetup,
  type Order,
  type Orders,
  type OutcomeOf,
  POOL_ROLE,
  type Question,
} from "./messages.ts";

/** Answers the questions of one order, and cleans up after it. */
export interface Attendant {
  answer(service: keyof AllServices, args: unknown[]): unknown;
  /** Ends what the order has left running on other threads. */
  dismiss(): Promise<void> | undefined;
}

export interface ThreadOwner {
  ready(thread: Thread): void;
  /** The thread has ended, by `stop` or by itself. */
  gone(thread: Thread, why: Stopped): void;
}

/** An order was taken back before it started, because those sent with it were slow. It can be given again. */
export class Recalled extends Error {}

/** No order waits longer than this behind those that were sent with it. */
const RECALL_MS = 5;

/** A worker is told of so many obsolete pages at most. Any others stay in its cache until that is full. */
const MOST_OBSOLETE = 4096;

interface Running {
  readonly order: Order;
  readonly attendant: Attendant;
  readonly stopper: Stopper;
  resolve(outcome: unknown): void;
  reject(why: unknown): void;
}

export class Thread {
  isReady = false;
  /** How many have taken it from its lane, and not given it back. */
  holders = 0;
  private readonly answers = new Int32Array(new SharedArrayBuffer(4));
  private readonly taken = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  /** The orders that have no outcome yet, in the order in which the worker runs them. */
  private readonly running: Running[] = [];
  private readonly obsolete: number[] = [];
  private sent = 0;
  private recallTimer: NodeJS.Timeout | undefined;
  private whyGone: Stopped | null = null;

  constructor(
    setup: LaneSetup,
    private readonly owner: ThreadOwner,
  ) {
    this.worker = startWorker(POOL_ROLE, { ...setup, answers: this.answers, taken: this.taken });
    this.worker.on("message", (message: FromWorker) => this.receive(message));
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      const reason = error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "ran out of memory" : `failed: ${error.message}`;
      this.whyGone ??= new Stopped("crashed", `the thread that ran this ${reason}`);
    });
    const { threadId } = this.worker;
    this.worker.on("exit", () => {
      releaseOutputOf(threadId);
      this.exited();
    });
  }

  get isAlive(): boolean {
    return this.whyGone === null;
  }

  /**
   * If the order is stopped or the thread dies, this rejects, once nothing of the order is running anywhere. Holders
   * who share the thread must give their orders as soon as they have it: they go in one message.
   */
  run<O extends Order>(order: O, attendant: Attendant, stopper: Stopper): Promise<OutcomeOf<O>> {
    return new Promise((resolve, reject) => {
      const refusal = this.whyGone ?? stopper.reason;
      if (refusal !== null) return reject(refusal);
      if (this.running.length === 0) queueMicrotask(() => this.send());
      this.running.push({ order, attendant, stopper, resolve: resolve as Running["resolve"], reject });
      stopper.onStop = (why) => void this.stop(why);
    });
  }

  noteObsolete(pages: readonly number[]): void {
    this.obsolete.push(...pages.slice(0, MOST_OBSOLETE - this.obsolete.length));
  }

  /** Terminating the thread is what stops even an empty loop. */
  async stop(why: Stopped): Promise<void> {
    this.whyGone ??= why;
    await this.worker.terminate();
  }

  private send(): void {
    try {
      const orders = this.running.map(({ order }) => order);
      this.worker.postMessage({ kind: "orders", orders, obsolete: this.obsolete.splice(0) } satisfies Orders);
    } catch (error) {
      this.rejectFrom(0, error);
    }
    this.sent += this.running.length;
    if (this.running.length > 1) this.recallTimer = setTimeout(() => this.recall(), RECALL_MS);
  }

  private recall(): void {
    const unstarted = (this.sent - Atomics.exchange(this.taken, 0, this.sent)) | 0;
    if (unstarted > 0) this.rejectFrom(this.running.length - unstarted, new Recalled());
  }

  private receive(message: FromWorker): void {
    if (message.kind === "outcome") this.resolveFirst(message.outcome);
    else if (!this.isAlive) return;
    else if (message.kind === "question") void this.answer(message);
    else {
      this.isReady = true;
      this.owner.ready(this);
    }
  }

  private async answer({ id, service, args }: Question): Promise<void> {
    let answer: Answer;
    try {
      answer = { kind: "answer", id, value: await this.running[0].attendant.answer(service, args) };
    } catch (error) {
      answer = { kind: "answer", id, error: (error as Error).message };
    }
    this.worker.postMessage(answer);
    Atomics.add(this.answers, 0, 1);
    Atomics.notify(this.answers, 0);
  }

  private exited(): void {
    const why = this.whyGone ?? new Stopped("crashed", "the thread that ran this has ended");
    this.whyGone = why;
    if (this.running.length > 1) this.recall();
    this.rejectFrom(0, why);
    this.owner.gone(this, why);
  }

  /** An order that was stopped ends with its thread, even if it has got to its end. */
  private resolveFirst(outcome: unknown): void {
    if (this.running[0]?.stopper.reason !== null) return;
    const first = this.running.shift()!;
    this.finish(first, () => first.resolve(outcome));
  }

  private rejectFrom(index: number, why: unknown): void {
    for (const running of this.running.splice(index)) this.finish(running, () => running.reject(why));
  }

  private finish(running: Running, settle: () => void): void {
    if (this.running.length === 0) clearTimeout(this.recallTimer);
    running.stopper.onStop = null;
    const dismissal = running.attendant.dismiss();
    if (dismissal === undefined) settle();
    else void dismissal.then(settle);
  }
}
