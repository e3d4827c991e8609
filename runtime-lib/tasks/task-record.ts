import type { Spawn } from "./entry.ts";

export type Status = "waiting" | "running" | "await" | "cancelled" | "error" | "ended" | "ended_with_errors";

/** What is known of a task. Times are in microseconds. */
export interface TaskRecord {
  readonly id: number;
  readonly parentId: number;
  readonly userId: number;
  readonly functionName: string;
  readonly created: number;
  readonly started: number | null;
  /** So far, if it has not finished. */
  readonly duration: number | null;
  readonly status: Status;
  readonly progress: number;
  readonly children: number;
  readonly unfinishedChildren: number;
  /** Whether a schedule started it. */
  readonly isScheduled?: boolean;
  /** It asked to be left out of the history; it can still be found by its id. */
  readonly isHidden?: boolean;
}

export function recordOfSpawn({ id, parentId, userId, functionName, created, isCancelled }: Spawn): TaskRecord {
  const notBegun = { started: null, duration: null, progress: 0, children: 0, unfinishedChildren: 0 };
  return { id, parentId, userId, functionName, created, status: isCancelled ? "cancelled" : "waiting", ...notBegun };
}

export function isFinished({ status }: TaskRecord): boolean {
  return status !== "waiting" && status !== "running" && status !== "await";
}
