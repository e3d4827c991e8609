import * as runtime from "../../declared/runtime.gen.ts";
import { settings } from "../../host/settings.ts";
import { currentVisit } from "../../security/visit.ts";
import { currentEntry, runningEntry, type Spawn } from "../../tasks/entry.ts";
import { functionNamed } from "../../tasks/functions.ts";
import { jobCall } from "../../tasks/jobs.ts";
import { isFinished, recordOfSpawn, type TaskRecord } from "../../tasks/task-record.ts";
import type { GclFunction } from "../../types/signature.ts";
import { GclArray } from "../../values/array.ts";
import { asFloat, isInt, mismatch } from "../../values/cast.ts";
import type { int } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import { TaskBase, TaskInfo, TaskRequest, type TaskStatus } from "./task.gen.ts";

export class Task extends TaskBase {
  static spawn(what: GclFunction | string | TaskRequest, args: GclArray | null = null): Task {
    return what instanceof TaskRequest ? spawnTask(what.function, what.arguments) : spawnTask(what, args);
  }

  static id(): int {
    return settings.taskId;
  }

  static parentId(): int {
    return runningEntry()?.actor.task?.parentId ?? 0;
  }

  static progress(done: unknown): void {
    const fraction = isInt(done) ? Number(done) / 100 : asFloat(done)!;
    runningEntry()?.progress?.set(fraction);
  }

  static expected_steps(count: int): void {
    runningEntry()?.progress?.expectSteps(BigInt(count));
  }

  static add_steps(count: int): void {
    runningEntry()?.progress?.addSteps(BigInt(count));
  }

  static info(userId: int, taskId: int): TaskInfo | null {
    const record = find(taskId);
    if (record?.userId !== userId) return null;
    const { duration, progress, children, unfinishedChildren } = record;
    const canEstimate = !isFinished(record) && duration !== null && progress > 0;
    const remaining = canEstimate
      ? new Duration(Math.min(Math.round(duration / progress - duration), Number.MAX_SAFE_INTEGER))
      : null;
    return new TaskInfo({ ...fieldsOf(record), remaining, sub_waiting: unfinishedChildren, sub_tasks_all: children });
  }

  static running(): GclArray<Task> {
    const { host, effects } = currentEntry();
    const records = [...host.ask("unfinishedTasks"), ...effects.spawns.map(recordOfSpawn)];
    return tasksOf(records.filter((record) => isVisible(record) && !isFinished(record)));
  }

  static is_running(taskId: int): boolean {
    const record = find(taskId);
    return record !== null && !isFinished(record);
  }

  static history(offset: int, max: int): GclArray<Task> {
    const userId = currentVisit()?.seesOnlyOwnTasks ? settings.userId : null;
    const [from, count] = [offset, max].map((bound) => Math.max(Number(bound), 0));
    return tasksOf(currentEntry().host.ask("finishedTasks", userId, from, count));
  }

  static no_history(hidden: boolean): void {
    if (settings.taskId !== 0) currentEntry().host.ask("hideTask", settings.taskId, hidden);
  }

  static cancel(taskId: int): boolean {
    if (!Task.is_running(taskId)) return false;
    const pending = pendingSpawn(taskId);
    if (pending === undefined) return currentEntry().host.ask("cancelTask", Number(taskId));
    pending.isCancelled = true;
    return true;
  }
}

/** `callee` is a function, or its name. */
export function spawnTask(callee: unknown, args: GclArray | null, dropsWrites = false): Task {
  const value = typeof callee === "string" ? functionNamed(callee).value : callee;
  if (typeof value !== "function") throw mismatch(value, "function");
  const { host, actor, effects } = currentEntry();
  const spawn: Spawn = {
    ...jobCall(value as GclFunction, args),
    id: host.ask("nextTaskId"),
    parentId: actor.task?.id ?? 0,
    userId: actor.userId,
    created: Date.now() * 1000,
    dropsWrites,
  };
  effects.spawns.push(spawn);
  return new Task(fieldsOf(recordOfSpawn(spawn)));
}

function pendingSpawn(taskId: int): Spawn | undefined {
  return currentEntry().effects.spawns.find(({ id }) => id === taskId);
}

function find(taskId: int): TaskRecord | null {
  const pending = pendingSpawn(taskId);
  const record = pending ? recordOfSpawn(pending) : currentEntry().host.ask("findTask", Number(taskId));
  return record !== null && isVisible(record) ? record : null;
}

function isVisible({ userId }: TaskRecord): boolean {
  return userId === settings.userId || !currentVisit()?.seesOnlyOwnTasks;
}

function tasksOf(records: readonly TaskRecord[]): GclArray<Task> {
  return GclArray.from(
    records.map((record) => new Task(fieldsOf(record))),
    runtime.Task,
  );
}

function fieldsOf(record: TaskRecord): ConstructorParameters<typeof Task>[0] {
  const names = record.functionName.split("::");
  return {
    user_id: record.userId,
    task_id: record.id,
    mod: names[0],
    type: names.length > 2 ? names[1] : null,
    fun: names.at(-1),
    creation: new Time(record.created),
    start: record.started === null ? null : new Time(record.started),
    duration: record.duration === null ? null : new Duration(record.duration),
    status: runtime.TaskStatus.def.entry(record.status) as TaskStatus,
    progress: record.progress,
  };
}
