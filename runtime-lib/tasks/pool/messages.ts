// What passes between the main thread and a worker of the pool.
import type { GraphLink } from "../../graph/embedded.ts";
import type { Work } from "../../graph/view.ts";
import type { Settings } from "../../host/settings.ts";
import type { Snapshot } from "../../store/disk/snapshot.ts";
import type { Actor, AllServices, Effects, HostOptions } from "../entry.ts";
import type { Failure } from "../failure.ts";
import type { JobCall, JobContext, JobOutcome } from "../jobs.ts";

export const POOL_ROLE = "pool";

export interface WorkerSetup {
  readonly options: HostOptions;
  readonly settings: Settings;
  readonly buffersOutput: boolean;
  readonly outputLock: Int32Array;
  /** The graph, or what to tell code that touches it. */
  readonly graph: GraphLink | string;
  readonly cacheBytes: number;
  /** Shared: counts the answers, so that the worker can sleep until the next. */
  readonly answers: Int32Array;
  /** Shared: counts the orders that the worker has started or the main thread has recalled. */
  readonly taken: Int32Array;
}

/** What all threads of a lane have in common. */
export type LaneSetup = Omit<WorkerSetup, "answers" | "taken">;

export interface CallOrder {
  readonly kind: "call";
  /** The name of the JavaScript function. */
  readonly routine: string;
  readonly input: unknown;
  readonly actor: Actor;
  readonly snapshot: Snapshot | null;
}

export interface JobOrder {
  readonly kind: "job";
  readonly call: JobCall;
  readonly context: JobContext;
}

export type Order = CallOrder | JobOrder;

export interface Orders {
  readonly kind: "orders";
  readonly orders: readonly Order[];
  /** Pages that were replaced or lost a conflict since the last message. They would only fill the worker's cache. */
  readonly obsolete: readonly number[];
}

/** Work and effects are left out where there are none, which makes the message of a plain read small. */
export type CallOutcome =
  | { readonly output: unknown; readonly tookMs: number; readonly work?: Work; readonly effects?: Effects }
  | { readonly failure: Failure };

export type OutcomeOf<O extends Order> = O extends CallOrder ? CallOutcome : JobOutcome;

export interface Question {
  readonly kind: "question";
  readonly id: number;
  readonly service: keyof AllServices;
  readonly args: unknown[];
}

export interface Answer {
  readonly kind: "answer";
  readonly id: number;
  readonly value?: unknown;
  readonly error?: string;
}

export type FromWorker =
  { readonly kind: "ready" } | { readonly kind: "outcome"; readonly outcome: unknown } | Question;
