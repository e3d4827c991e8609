import * as runtime from "../../declared/runtime.gen.ts";
import { settings } from "../../host/settings.ts";
import { currentEntry } from "../../tasks/entry.ts";
import { functionName, functionNamed } from "../../tasks/functions.ts";
import { jobCall } from "../../tasks/jobs.ts";
import { unpack } from "../../tasks/parcel.ts";
import { firstRun, type Schedule, withScheduleEdits } from "../../tasks/schedules/list.ts";
import type { Rhythm } from "../../tasks/schedules/rhythm.ts";
import type { GclFunction } from "../../types/signature.ts";
import { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { Duration, Time } from "../../values/time.ts";
import { type Periodicity, PeriodicOptions } from "./periodicity.gen.ts";
import { periodicityOf, positive, rhythmOf } from "./rhythms.ts";
import { PeriodicTaskBase, SchedulerBase } from "./scheduler.gen.ts";

export class Scheduler extends SchedulerBase {
  static add(callee: GclFunction, periodicity: Periodicity, options: PeriodicOptions | null): void {
    const schedule = scheduleOf(new PeriodicTask({ function: callee, periodicity, options }), undefined);
    currentEntry().effects.schedules.push({ kind: "add", schedule });
  }

  static list(): GclArray<PeriodicTask> {
    return GclArray.from(currentList().map(taskOf), runtime.PeriodicTask);
  }

  static find(callee: GclFunction): PeriodicTask | null {
    const found = firstEntryOf(callee);
    return found ? taskOf(found) : null;
  }

  static activate(callee: GclFunction): boolean {
    return setActive(callee, true);
  }

  static deactivate(callee: GclFunction): boolean {
    return setActive(callee, false);
  }
}

export class PeriodicTask extends PeriodicTaskBase {
  static all(): GclArray<PeriodicTask> {
    return Scheduler.list();
  }

  static set(tasks: GclArray<PeriodicTask>): void {
    const unclaimed = new Map(currentList().map((schedule) => [schedule.key, schedule]));
    const schedules = tasks.elements.map((element, index) => {
      const task = asA(element, PeriodicTask) ?? isNull(`tasks[${index}]`);
      const original = unclaimed.get(task.key as number);
      // A second copy of an entry is a new entry.
      unclaimed.delete(task.key as number);
      return scheduleOf(task, original);
    });
    currentEntry().effects.schedules.push({ kind: "set", schedules });
  }
}

function currentList(): readonly Schedule[] {
  const { host, edits } = currentEntry();
  return withScheduleEdits(host.ask("schedules"), edits.schedules);
}

function firstEntryOf(callee: GclFunction): Schedule | undefined {
  return currentList().find((schedule) => schedule.functionName === functionName(callee));
}

function setActive(callee: GclFunction, isActive: boolean): boolean {
  if (firstEntryOf(callee) === undefined) return false;
  currentEntry().effects.schedules.push({
    kind: "activate",
    functionName: functionName(callee),
    isActive,
    now: Date.now() * 1000,
  });
  return true;
}

/** `original` is the entry that `task` is a copy of. */
function scheduleOf(task: PeriodicTask, original: Schedule | undefined): Schedule {
  const { options } = task;
  const now = Date.now() * 1000;
  const rhythms: (Rhythm | null)[] = [
    task.every && { kind: "fixed", every: positive("every", task.every) },
    task.periodicity && rhythmOf(task.periodicity),
  ];
  const rhythm = whicheverChanged(original?.rhythm, rhythms);
  if (rhythm === undefined) throw fault("a `PeriodicTask` needs `every` or `periodicity`");
  const starts = [task.start, options?.start].map((time) => time && Number(time.us));
  const schedule = {
    ...jobCall(task.function ?? isNull("function"), task.arguments),
    key: original?.key ?? Math.floor(Math.random() * Number.MAX_SAFE_INTEGER),
    userId: Number(task.user_id ?? settings.userId),
    rhythm,
    start: whicheverChanged(original?.start, starts) ?? now,
    maxDuration: options?.max_duration ? positive("max_duration", options.max_duration) : null,
    immediate: options?.immediate ?? null,
    isActive: whicheverChanged(original?.isActive ?? true, [task.is_active, options?.activated]) ?? true,
    runs: 0,
  };
  return { ...schedule, next: firstRun(schedule, now) };
}

/** Some settings have two fields, one for each dialect, and a program changes only the one that it knows. */
function whicheverChanged<T>(before: T | undefined, fields: readonly (T | null | undefined)[]): T | undefined {
  const given = fields.filter((field) => field !== null && field !== undefined);
  return given.find((field) => JSON.stringify(field) !== JSON.stringify(before)) ?? given[0];
}

function taskOf(schedule: Schedule): PeriodicTask {
  const { key, rhythm, isActive, maxDuration, immediate } = schedule;
  const start = timeOf(schedule.start);
  const max_duration = maxDuration === null ? null : new Duration(maxDuration);
  return new PeriodicTask({
    key,
    function: functionNamed(schedule.functionName).value!,
    user_id: schedule.userId,
    arguments: unpack(schedule.args) as GclArray | null,
    start,
    every: rhythm.kind === "fixed" ? new Duration(rhythm.every) : null,
    periodicity: periodicityOf(rhythm),
    options: new PeriodicOptions({ activated: isActive, start, max_duration, immediate }),
    is_active: isActive,
    next_execution: timeOf(schedule.next),
    execution_count: schedule.runs,
  });
}

function timeOf(us: number): Time {
  return new Time(Number.isSafeInteger(us) ? us : BigInt(us));
}
