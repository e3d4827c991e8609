import { errorOf, runtime, type ServerError, send } from "./http.ts";
import {
  durationOf,
  entryName,
  functionName,
  isObject,
  type Json,
  type JsonObject,
  parseJson,
  timeOf,
} from "./json.ts";

/** Times and durations are in milliseconds. */
export interface Task {
  readonly id: number;
  readonly user: number;
  readonly name: string;
  readonly status: string;
  readonly isActive: boolean;
  readonly created: number | null;
  readonly duration: number | null;
  readonly progress: number | null;
}

export interface Schedule {
  readonly name: string;
  readonly periodicity: JsonObject;
  readonly isActive: boolean;
  readonly next: number | null;
  readonly runs: number;
}

const ACTIVE = ["waiting", "running", "await"];

function taskOf(task: JsonObject): Task {
  const status = entryName(task.status);
  return {
    id: Number(task.task_id),
    user: Number(task.user_id),
    name: [task.mod, task.type, task.fun].filter((part) => part).join("::"),
    status,
    isActive: ACTIVE.includes(status),
    created: timeOf(task.creation),
    duration: durationOf(task.duration),
    progress: task.progress === null ? null : Number(task.progress),
  };
}

/** Those that run, and then up to `finished` others. */
export async function listTasks(finished: number): Promise<Task[]> {
  // In this order, a task that ends in between is in both lists rather than in neither.
  const running = ((await runtime("Task::running")) as JsonObject[]).map(taskOf);
  const history = ((await runtime("Task::history", 0, finished)) as JsonObject[]).map(taskOf);
  return [
    ...running.filter(({ id }) => !history.some((task) => task.id === id)).sort((a, b) => b.id - a.id),
    ...history,
  ];
}

export async function findTask(user: number, id: number): Promise<(Task & { remaining: number | null }) | null> {
  const info = await runtime("Task::info", user, id);
  return isObject(info) ? { ...taskOf(info), remaining: durationOf(info.remaining) } : null;
}

export async function cancelTask({ id }: Task): Promise<void> {
  await runtime("Task::cancel", id);
}

export async function outcomeOf({ user, id, status }: Task): Promise<{ result: Json } | { error: ServerError }> {
  const result = parseJson(await send(`/files/${user}/tasks/${id}/result.gcb?json`));
  return status === "error" ? { error: errorOf(500, result) } : { result };
}

export async function listSchedules(): Promise<Schedule[]> {
  return ((await runtime("Scheduler::list")) as JsonObject[]).map((entry) => ({
    name: functionName(entry.function),
    periodicity: isObject(entry.periodicity) ? entry.periodicity : { every: entry.every },
    isActive: entry.is_active === true,
    next: timeOf(entry.next_execution),
    runs: Number(entry.execution_count),
  }));
}

export async function setActive({ name }: Schedule, isActive: boolean): Promise<void> {
  await runtime(isActive ? "Scheduler::activate" : "Scheduler::deactivate", name);
}
