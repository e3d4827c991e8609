// The main thread's part in one running call or job: it answers questions, and finds threads for the jobs it awaits.
import { fault } from "../../values/error.ts";
import type { Call } from "../calls.ts";
import type { AllServices, Chore, JobServices, Services } from "../entry.ts";
import { packFailure, Stopped } from "../failure.ts";
import { type JobBatch, type JobOutcome, takeJob } from "../jobs.ts";
import { processes } from "../processes.ts";
import { Stopper } from "../stopper.ts";
import type { Lane } from "./lane.ts";
import type { Attendant, Thread } from "./thread.ts";

export interface Surroundings {
  readonly services: Services;
  /** Where jobs run. */
  readonly lane: Lane;
  readonly workers: number;
  /** Set while the transaction holds up all other commits: a defrag would wait for it, so it is put off. */
  readonly putOff?: Set<Chore>;
}

export class OrderAttendant implements Attendant {
  private crews: Map<number, Crew> | undefined;
  private children: Set<number> | undefined;
  private isDismissed = false;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly onState?: Call["onState"],
  ) {}

  answer(service: keyof AllServices, args: unknown[]): unknown {
    const own = this.ownServices();
    const all: AllServices = { ...this.surroundings.services, ...processes, ...own };
    return Reflect.apply(all[service], all, args);
  }

  dismiss(): Promise<void> | undefined {
    this.isDismissed = true;
    for (const pid of this.children ?? []) processes.killProcess(pid);
    if (!this.crews?.size) return undefined;
    return Promise.all(Array.from(this.crews.values(), (crew) => crew.disband())).then(() => {});
  }

  private ownServices(): JobServices & Pick<AllServices, "waitForProcess" | "maintain"> {
    const { services, putOff } = this.surroundings;
    return {
      offerJobs: (batch) => {
        this.crews ??= new Map();
        this.crews.set(batch.id, new Crew(batch, this.surroundings));
        this.onState?.("await");
      },
      collectJobs: async (id) => {
        const outcomes = await this.crews!.get(id)!.collect();
        this.crews!.delete(id);
        if (this.crews!.size === 0 && !this.isDismissed) this.onState?.("running");
        return outcomes;
      },
      // A process that is being waited for ends with its caller; one that was only spawned runs on.
      waitForProcess: async (pid) => {
        this.children ??= new Set();
        this.children.add(pid);
        return processes.waitForProcess(pid).finally(() => this.children!.delete(pid));
      },
      maintain: (chore) => (chore === "defrag" && putOff ? void putOff.add(chore) : services.maintain(chore)),
    };
  }
}

/** The threads that help with one `await`. With the thread that waits, they are at most `--workers`. */
class Crew {
  private readonly outcomes = new Map<number, JobOutcome>();
  private readonly seeking = new Set<Stopper>();
  private readonly working = new Set<Stopper>();
  private readonly helpers: Promise<void>[];
  private isOver = false;

  constructor(
    private readonly batch: JobBatch,
    private readonly surroundings: Surroundings,
  ) {
    this.helpers = Array.from({ length: Math.min(batch.calls.length, surroundings.workers) - 1 }, () => this.help());
  }

  /** Called when no job is left to take. */
  async collect(): Promise<Map<number, JobOutcome>> {
    this.isOver = true;
    for (const stopper of this.seeking) stopper.stop(unneeded());
    await Promise.all(this.helpers);
    return this.outcomes;
  }

  async disband(): Promise<void> {
    for (const stopper of this.working) stopper.stop(unneeded());
    await this.collect();
  }

  private async help(): Promise<void> {
    const { lane } = this.surroundings;
    while (!this.isOver) {
      const stopper = new Stopper();
      this.seeking.add(stopper);
      // Without a thread there is no harm done: the one that waits runs the jobs itself.
      const thread = await lane.take(stopper, "urgent").catch(() => null);
      this.seeking.delete(stopper);
      if (thread === null) return;
      this.working.add(stopper);
      await this.work(thread, stopper);
      this.working.delete(stopper);
      lane.release(thread);
    }
  }

  private async work(thread: Thread, stopper: Stopper): Promise<void> {
    const { calls, context } = this.batch;
    while (thread.isAlive && !this.isOver) {
      const index = takeJob(this.batch);
      if (index === undefined) {
        this.isOver = true;
        return;
      }
      const order = { kind: "job", call: calls[index], context } as const;
      const outcome = await thread
        .run(order, new OrderAttendant(this.surroundings), stopper)
        .catch((why: Error) => ({ failure: packFailure(fault(why.message)) }));
      this.outcomes.set(index, outcome);
    }
  }
}

function unneeded(): Stopped {
  return new Stopped("cancelled", "the job was cancelled");
}
