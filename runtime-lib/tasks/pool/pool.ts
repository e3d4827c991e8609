// Runs calls on worker threads, each from a snapshot, and commits their work on this one.
import { enterGraph } from "../../graph/current.ts";
import type { EmbeddedGraph } from "../../graph/embedded.ts";
import type { Work } from "../../graph/view.ts";
import { shareOutput } from "../../host/output-lock.ts";
import { settings } from "../../host/settings.ts";
import { Conflict } from "../../store/claims.ts";
import type { Database } from "../../store/database.ts";
import type { Snapshot } from "../../store/disk/snapshot.ts";
import { StoreError } from "../../store/errors.ts";
import { pinWorkerScript } from "../../threads/workers.ts";
import { Abort } from "../../values/error.ts";
import type { Call, Done, Executor } from "../calls.ts";
import { LONGEST_TIMER_MS } from "../engine.ts";
import { type Chore, type HostOptions, noEffects, type Services } from "../entry.ts";
import { Stopped, unpackFailure } from "../failure.ts";
import { Stopper } from "../stopper.ts";
import { OrderAttendant } from "./attendant.ts";
import { Lane } from "./lane.ts";
import type { CallOutcome, WorkerSetup } from "./messages.ts";
import { type Retry, retryAfter } from "./retries.ts";
import { type EndTurn, Rivals } from "./rivals.ts";
import type { Thread } from "./thread.ts";

/** No thread gets less cache than this, unless `--cache` itself is less. */
const SMALLEST_CACHE = 16 << 20;

export interface PoolOptions extends HostOptions {
  /** How many calls that are not tasks run at once. */
  readonly foreground: number;
  readonly buffersOutput: boolean;
}

/** Whether threads can use the graph: null if so, or else what to tell code that touches it. */
export async function graphRefusal(graph: EmbeddedGraph): Promise<string | null> {
  if (!graph.program.usesGraph)
    return "this program has no graph: it declares no module variable and names no node type";
  try {
    await graph.transaction(() => void enterGraph());
    return null;
  } catch (error) {
    return (error as Error).message;
  }
}

interface Attempt {
  readonly stopper: Stopper;
  readonly retry: Retry | undefined;
  readonly endTurn: EndTurn | undefined;
  /** How long the call ran on its thread. */
  tookMs: number;
}

export class Pool implements Executor {
  readonly foreground: Lane;
  private readonly background: Lane;
  private readonly rivals = new Rivals();
  private readonly database: Database | null;

  constructor(
    graph: EmbeddedGraph,
    refusal: string | null,
    private readonly options: PoolOptions,
    private readonly services: Services,
  ) {
    const { data, cache, workers, validityMs, buffersOutput } = options;
    const setup = (threads: number): Omit<WorkerSetup, "answers"> => ({
      options: { data, cache, workers, validityMs },
      settings: { ...settings, dotenv: { ...settings.dotenv } },
      buffersOutput,
      outputLock: shareOutput(),
      graph: refusal ?? graph.link,
      cacheBytes: Math.max(Math.floor(cache / 2 / threads), Math.min(cache, SMALLEST_CACHE)),
    });
    pinWorkerScript();
    this.database = refusal === null ? graph.database : null;
    this.foreground = new Lane(options.foreground, () => setup(options.foreground));
    this.background = new Lane(workers, () => setup(workers));
  }

  async execute<I, O>(call: Call<I, O>): Promise<Done<O>> {
    const stopper = call.stopper ?? new Stopper();
    for (let retry: Retry | undefined; ; ) {
      const turn = call.isTask ? undefined : this.rivals.turnOf(call.name);
      const endTurn = turn && (await turn);
      const attempt: Attempt = { stopper, retry, endTurn, tookMs: 0 };
      try {
        return await this.attempt(call, attempt);
      } catch (error) {
        endTurn?.();
        if (!(error instanceof Conflict) || retry?.isExclusive)
          throw error instanceof StoreError ? new Abort(error.message) : error;
        retry = retryAfter(this.database!, error, attempt.tookMs, retry);
        this.rivals.noteConflict(call.name);
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.foreground.close(), this.background.close()]);
  }

  /**
   * A retry holds up other commits. A request takes that right before it takes a thread, so that readers are not left
   * without threads. A task takes its thread first, since one may be hours away.
   */
  private async attempt<I, O>(call: Call<I, O>, attempt: Attempt): Promise<Done<O>> {
    const { stopper, retry, endTurn } = attempt;
    const lane = call.isTask ? this.background : this.foreground;
    const putOff = retry ? new Set<Chore>() : undefined;
    let snapshot: Snapshot | null = null;
    let thread: Thread | null = null;
    let outcome: CallOutcome;
    try {
      if (retry && !call.isTask) snapshot = await retry.begin();
      thread = await lane.take(stopper, retry !== undefined);
      snapshot ??= retry ? await retry.begin() : (this.database?.begin() ?? null);
      const start = Date.now();
      outcome = await this.runOn(thread, call, snapshot, stopper, putOff);
      attempt.tookMs = Date.now() - start;
      if ("failure" in outcome) throw unpackFailure(outcome.failure);
      stopper.throwIfStopped();
    } catch (error) {
      if (thread !== null) lane.release(thread);
      if (snapshot !== null) await this.discard(snapshot);
      throw error;
    }
    const { output, work, effects = noEffects() } = outcome;
    const droppedWrites = call.dropsWrites === true && Boolean(work?.changes);
    // The commit is staged at once, so the thread's next call starts from it, and shares its write to the disk.
    const committed =
      snapshot && (droppedWrites ? this.discard(snapshot) : this.commit(snapshot, work, stopper, endTurn));
    if (droppedWrites) endTurn?.();
    lane.release(thread);
    await committed;
    for (const chore of putOff ?? []) await this.services.maintain(chore);
    return { output: output as O, effects, droppedWrites };
  }

  private async runOn<I, O>(
    thread: Thread,
    { routine, input, actor, name, timeoutMs, onState }: Call<I, O>,
    snapshot: Snapshot | null,
    stopper: Stopper,
    putOff: Set<Chore> | undefined,
  ): Promise<CallOutcome> {
    const { services, background: lane, options } = this;
    const attendant = new OrderAttendant({ services, lane, workers: options.workers, putOff }, onState);
    const stop = (): void =>
      stopper.stop(new Stopped("timeout", `timeout: \`${name}\` ran for more than ${timeoutMs! / 1000} s`));
    const timer = timeoutMs ? setTimeout(stop, Math.min(timeoutMs, LONGEST_TIMER_MS)) : undefined;
    onState?.("running");
    try {
      return await thread.run({ kind: "call", routine: routine.name, input, actor, snapshot }, attendant, stopper);
    } finally {
      clearTimeout(timer);
    }
  }

  private async commit(
    snapshot: Snapshot,
    work: Work | undefined,
    stopper: Stopper,
    onStaged?: () => void,
  ): Promise<void> {
    stopper.isTooLate = true;
    try {
      await this.database!.commit(snapshot, work?.changes ?? null, work?.hadChildren, onStaged);
    } finally {
      stopper.isTooLate = false;
    }
  }

  /** Even an error must not show what is not on disk yet. */
  private async discard(snapshot: Snapshot): Promise<void> {
    await this.database!.abort(snapshot);
    await this.database!.durability(snapshot.version);
  }
}
