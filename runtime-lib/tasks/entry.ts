// The entry point or job that this thread is running: who it acts as, what it has asked for, and whom it can ask.
import { settings } from "../host/settings.ts";
import type { AccountEdit } from "../security/accounts.ts";
import type { SecurityStore } from "../security/store.ts";
import { fault } from "../values/error.ts";
import type { JobBatch, JobOutcome } from "./jobs.ts";
import type { Parcel } from "./parcel.ts";
import type { ProcessServices } from "./processes.ts";
import { type Progress, ProgressReporter } from "./progress.ts";
import type { Schedule, ScheduleEdit } from "./schedules/list.ts";
import type { TaskRecord } from "./task-record.ts";

export interface Actor {
  readonly userId: number;
  /** Of a task, and of its jobs. */
  readonly task?: { readonly id: number; readonly parentId: number; readonly progress: Progress };
}

export interface Spawn {
  readonly id: number;
  readonly parentId: number;
  readonly userId: number;
  readonly functionName: string;
  readonly args: Parcel;
  /** Microseconds since 1970. */
  readonly created: number;
  readonly dropsWrites?: boolean;
  readonly isScheduled?: boolean;
  isCancelled?: boolean;
}

/** What an entry point does outside the graph. It takes effect after the commit, or not at all. */
export interface Effects {
  readonly spawns: Spawn[];
  readonly schedules: ScheduleEdit[];
  readonly accounts: AccountEdit[];
  hadFailedJob: boolean;
}

export function noEffects(): Effects {
  return { spawns: [], schedules: [], accounts: [], hadFailedJob: false };
}

export function addEffects(to: Effects, more: Effects): void {
  for (const spawn of more.spawns) to.spawns.push(spawn);
  for (const edit of more.schedules) to.schedules.push(edit);
  for (const edit of more.accounts) to.accounts.push(edit);
  to.hadFailedJob ||= more.hadFailedJob;
}

/** What only the main thread can do or know. */
export interface Services {
  nextTaskId(): number;
  findTask(id: number): TaskRecord | null;
  unfinishedTasks(): TaskRecord[];
  /** Latest first; of one user, or with null of all. */
  finishedTasks(userId: number | null, offset: number, max: number): TaskRecord[];
  cancelTask(id: number): boolean;
  /** Leaves an unfinished task out of `finishedTasks`, or puts it back. */
  hideTask(id: number, isHidden: boolean): void;
  schedules(): readonly Schedule[];
  reserveUserId(): number;
  issueToken(userId: number, generation: number, validityMs: number): string;
  maintain(chore: Chore): void | Promise<void>;
}

export type Chore = "backup" | "defrag";

export interface JobServices {
  /** Lets other threads take jobs of the batch. */
  offerJobs(batch: JobBatch): void;
  /** Waits for those that they took, and gives their outcomes by index. */
  collectJobs(batchId: number): Promise<Map<number, JobOutcome>>;
}

export type AllServices = Services & ProcessServices & JobServices;

export interface HostOptions {
  /** The data folder. */
  readonly data: string;
  readonly cache: number;
  readonly workers: number;
  /** How long a new token lasts. */
  readonly validityMs: number;
}

/** At least two, so that one slow request never holds up all others. */
export function requestThreads(workers: number): number {
  return Math.max(workers, 2);
}

/** A thread's way to the services. */
export interface Host {
  readonly options: HostOptions;
  readonly security: SecurityStore;
  /** Whether other threads can take jobs. */
  readonly hasHelpers: boolean;
  /** Whether the graph is there to be shared with jobs. */
  readonly hasGraph: boolean;
  /** Blocks until the service has answered. */
  ask<K extends keyof AllServices>(name: K, ...args: Parameters<AllServices[K]>): Awaited<ReturnType<AllServices[K]>>;
}

export class Entry {
  readonly effects = noEffects();
  /** A job sees the edits of those that await it. */
  readonly inherited: Pick<Effects, "schedules" | "accounts">;
  private reporter: ProgressReporter | undefined;

  constructor(
    readonly host: Host,
    readonly actor: Actor,
    inherited: Entry["inherited"] = noEffects(),
  ) {
    this.inherited = inherited;
  }

  /** The edits that it sees: the inherited ones, and its own. */
  get edits(): Entry["inherited"] {
    const { inherited, effects } = this;
    return {
      schedules: [...inherited.schedules, ...effects.schedules],
      accounts: [...inherited.accounts, ...effects.accounts],
    };
  }

  get progress(): ProgressReporter | undefined {
    if (this.actor.task !== undefined) this.reporter ??= new ProgressReporter(this.actor.task.progress);
    return this.reporter;
  }

  run<T>(body: () => T): T {
    const outer = { entry: current, userId: settings.userId, taskId: settings.taskId };
    current = this;
    settings.userId = this.actor.userId;
    settings.taskId = this.actor.task?.id ?? 0;
    try {
      return body();
    } finally {
      current = outer.entry;
      settings.userId = outer.userId;
      settings.taskId = outer.taskId;
    }
  }
}

let current: Entry | undefined;

/** Undefined in a function that TypeScript calls outside a transaction. */
export function runningEntry(): Entry | undefined {
  return current;
}

export function currentEntry(): Entry {
  if (current !== undefined) return current;
  throw fault(
    "tasks, schedules and users can be used only inside a transaction: call this within graph.transaction(() => …)",
  );
}
