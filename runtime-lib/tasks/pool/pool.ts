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
import { Lane, type Need } from "./lane.ts";
import type { CallOutcome, LaneSetup } from "./messages.ts";
import { type Retry, retryAfter } from "./retries.ts";
import { type EndTurn, Rivals } from "./rivals.ts";
import { Recalled, type Thread } from "./thread.ts";

/** No thread gets less cache than this, unless `--cache` itself is less. */
const SMALLEST_CACHE = 16 << 20;

/** A call that takes less than this costs about as much as waking a thread for it does. */
const QUICK_MS = 0.1;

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
  readonly wasRecalled: boolean;
  readonly endTurn: EndTurn | undefined;
  /** How long the call ran on its thread. */
  tookMs: number;
}

export class Pool implements Executor {
  readonly foreground: Lane;
  private readonly background: Lane;
  private readonly rivals = new Rivals();
  /** The functions whose last call was quick, and wrote nothing. */
  private readonly quick = new Set<string>();
  private readonly database: Database | null;

  constructor(
    graph: EmbeddedGraph,
    refusal: string | null,
    private readonly options: PoolOptions,
    private readonly services: Services,
  ) {
    const { data, cache, workers, validityMs, buffersOutput } = options;
    const setup = (threads: number): LaneSetup => ({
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
    let retry: Retry | undefined;
    for (let wasRecalled = false; ; ) {
      const turn = call.isTask ? undefined : this.rivals.turnOf(call.name);
      const endTurn = turn && (await turn);
      const attempt: Attempt = { stopper, retry, wasRecalled, endTurn, tookMs: 0 };
      try {
        return await this.attempt(call, attempt);
      } catch (error) {
        endTurn?.();
        wasRecalled = error instanceof Recalled;
        if (wasRecalled) continue;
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
      thread = await lane.take(stopper, this.needOf(call, attempt));
      snapshot ??= retry ? await retry.begin() : (this.database?.begin() ?? null);
      outcome = await this.runOn(thread, call, snapshot, stopper, putOff);
      if ("failure" in outcome) throw unpackFailure(outcome.failure);
      attempt.tookMs = outcome.tookMs;
      stopper.throwIfStopped();
    } catch (error) {
      if (thread !== null) lane.release(thread);
      if (snapshot !== null) await this.discard(snapshot);
      throw error;
    }
    const { output, work, tookMs, effects = noEffects() } = outcome;
    if (tookMs < QUICK_MS && work === undefined) this.quick.add(call.name);
    else this.quick.delete(call.name);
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

  private needOf({ name, isTask }: Pick<Call, "name" | "isTask">, { retry, wasRecalled }: Attempt): Need {
    if (retry !== undefined || wasRecalled) return "urgent";
    return !isTask && this.quick.has(name) ? "quick" : "ordinary";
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
    const changes = work?.changes ?? null;
    stopper.isTooLate = true;
    try {
      await this.database!.commit(snapshot, changes, work?.hadChildren, onStaged);
      if (changes !== null) this.noteObsolete(changes.replaced);
    } catch (error) {
      if (changes !== null) this.noteObsolete([...changes.pages.keys()]);
      throw error;
    } finally {
      stopper.isTooLate = false;
    }
  }

  private noteObsolete(pages: readonly number[]): void {
    this.foreground.noteObsolete(pages);
    this.background.noteObsolete(pages);
  }

  /** Even an error must not show what is not on disk yet. */
  private async discard(snapshot: Snapshot): Promise<void> {
    await this.database!.abort(snapshot);
    await this.database!.durability(snapshot.version);
  }
}
