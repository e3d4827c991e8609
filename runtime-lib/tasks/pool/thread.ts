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
  type Order,
  type OutcomeOf,
  POOL_ROLE,
  type Question,
  type WorkerSetup,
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

interface Running {
  readonly attendant: Attendant;
  readonly stopper: Stopper;
  resolve(outcome: unknown): void;
  reject(why: Stopped): void;
}

export class Thread {
  isReady = false;
  private readonly answers = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private running: Running | null = null;
  private whyGone: Stopped | null = null;

  constructor(
    setup: Omit<WorkerSetup, "answers">,
    private readonly owner: ThreadOwner,
  ) {
    this.worker = startWorker(POOL_ROLE, { ...setup, answers: this.answers });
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

  /** If the order is stopped or the thread dies, this rejects, once nothing of the order is running anywhere. */
  run<O extends Order>(order: O, attendant: Attendant, stopper: Stopper): Promise<OutcomeOf<O>> {
    return new Promise((resolve, reject) => {
      const refusal = this.whyGone ?? stopper.reason;
      if (refusal !== null) return reject(refusal);
      this.worker.postMessage(order);
      this.running = { attendant, stopper, resolve: resolve as Running["resolve"], reject };
      stopper.onStop = (why) => void this.stop(why);
    });
  }

  /** Terminating the thread is what stops even an empty loop. */
  async stop(why: Stopped): Promise<void> {
    this.whyGone ??= why;
    await this.worker.terminate();
  }

  private receive(message: FromWorker): void {
    if (!this.isAlive) return;
    if (message.kind === "question") void this.answer(message);
    else if (message.kind === "outcome") this.finish((running) => running.resolve(message.outcome));
    else {
      this.isReady = true;
      this.owner.ready(this);
    }
  }

  private async answer({ id, service, args }: Question): Promise<void> {
    let answer: Answer;
    try {
      answer = { kind: "answer", id, value: await this.running!.attendant.answer(service, args) };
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
    this.finish((running) => running.reject(why));
    this.owner.gone(this, why);
  }

  private finish(settle: (running: Running) => void): void {
    const { running } = this;
    if (running === null) return;
    this.running = null;
    running.stopper.onStop = null;
    const dismissal = running.attendant.dismiss();
    if (dismissal === undefined) settle(running);
    else void dismissal.then(() => settle(running));
  }
}
