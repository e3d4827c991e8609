// A worker of the pool: it runs the calls and jobs that it is given, one at a time.
import type { MessagePort } from "node:worker_threads";
import { joinGraph } from "../../graph/embedded.ts";
import { GraphFailure } from "../../graph/failure.ts";
import { asEntry, runLazily } from "../../graph/transaction.ts";
import type { View } from "../../graph/view.ts";
import { bufferOutput, flushOutput } from "../../host/output.ts";
import { joinOutput } from "../../host/output-lock.ts";
import { settings } from "../../host/settings.ts";
import { SecurityStore } from "../../security/store.ts";
import { DataFolder } from "../../store/disk/folder.ts";
import type { Program } from "../../types/program.ts";
import { fault } from "../../values/error.ts";
import type { Routine } from "../calls.ts";
import { type AllServices, type Effects, Entry, type Host, type HostOptions } from "../entry.ts";
import { packFailure } from "../failure.ts";
import { callPacked, type JobOutcome, performJob } from "../jobs.ts";
import type { Answer, CallOrder, CallOutcome, FromWorker, JobOrder, Order, Orders, WorkerSetup } from "./messages.ts";

/** Takes up the pool role, given the `data` of the thread's assignment and the routines that calls may name. */
export async function runPoolWorker(program: Program, data: unknown, routines: readonly Routine[]): Promise<void> {
  const setup = data as WorkerSetup;
  Object.assign(settings, setup.settings);
  joinOutput(setup.outputLock, process.getBuiltinModule("node:worker_threads").threadId);
  bufferOutput(setup.buffersOutput);
  const joined = typeof setup.graph === "string" ? null : await joinGraph(program, setup.graph, setup.cacheBytes);
  new PoolWorker(program, setup, joined?.view ?? null, routines).serve();
}

class PoolWorker implements Host {
  readonly options: HostOptions;
  readonly security: SecurityStore;
  readonly hasHelpers: boolean;
  readonly hasGraph: boolean;
  private readonly threads = process.getBuiltinModule("node:worker_threads");
  private readonly port: MessagePort = this.threads.parentPort!;
  private orders = 0;
  private questions = 0;

  constructor(
    private readonly program: Program,
    private readonly setup: WorkerSetup,
    private readonly view: View | null,
    private readonly routines: readonly Routine[],
  ) {
    this.options = setup.options;
    this.security = new SecurityStore(program, DataFolder.at(setup.options.data));
    this.hasHelpers = setup.options.workers > 1;
    this.hasGraph = view !== null;
  }

  serve(): void {
    this.port.on("message", (message: Orders | Answer) => {
      if (message.kind === "answer") return;
      for (const id of message.obsolete) this.view?.table.cache.drop(id);
      for (const order of message.orders) this.runUnlessRecalled(order);
    });
    this.send({ kind: "ready" });
  }

  ask<K extends keyof AllServices>(
    service: K,
    ...args: Parameters<AllServices[K]>
  ): Awaited<ReturnType<AllServices[K]>> {
    const id = ++this.questions;
    const { answers } = this.setup;
    this.send({ kind: "question", id, service, args });
    for (;;) {
      // Read before the port is, so that an answer that comes in between ends the wait at once.
      const count = Atomics.load(answers, 0);
      const answer: Answer | undefined = this.threads.receiveMessageOnPort(this.port)?.message;
      if (answer === undefined) Atomics.wait(answers, 0, count);
      else if (answer.id !== id) continue;
      else if (answer.error === undefined) return answer.value as never;
      else throw fault(answer.error);
    }
  }

  private send(message: FromWorker): void {
    this.port.postMessage(message);
  }

  private runUnlessRecalled(order: Order): void {
    const number = this.orders++ | 0;
    if (Atomics.compareExchange(this.setup.taken, 0, number, number + 1) !== number) return;
    this.send({ kind: "outcome", outcome: order.kind === "call" ? this.runCall(order) : this.runJob(order) });
  }

  private runCall({ routine: name, input, actor, snapshot }: CallOrder): CallOutcome {
    const routine = this.routines.find((each) => each.name === name)!;
    const entry = new Entry(this, actor);
    const start = performance.now();
    try {
      const { value, work } = runLazily(
        this.program,
        () => this.requireView().begin(snapshot!),
        () => entry.run(() => asPrinting(() => routine(input as never))),
      );
      const hasWork = work.changes !== null || work.hadChildren;
      const tookMs = performance.now() - start;
      return {
        output: value,
        tookMs,
        ...(hasWork && { work }),
        ...(hasAny(entry.effects) && { effects: entry.effects }),
      };
    } catch (thrown) {
      return { failure: packFailure(thrown) };
    }
  }

  private runJob({ call, context }: JobOrder): JobOutcome {
    const job = (): JobOutcome => performJob(this, this.view, context, () => asPrinting(() => callPacked(call)));
    return this.view === null ? runLazily(this.program, () => this.requireView(), job).value : job();
  }

  private requireView(): View {
    if (this.view === null) throw new GraphFailure(this.setup.graph as string);
    return this.view;
  }
}

/** Runs an entry point or a job, and writes out what it printed before another thread can go on from there. */
function asPrinting<T>(body: () => T): T {
  try {
    return asEntry(body);
  } finally {
    flushOutput();
  }
}

function hasAny({ spawns, schedules, accounts, hadFailedJob }: Effects): boolean {
  return hadFailedJob || spawns.length + schedules.length + accounts.length > 0;
}
