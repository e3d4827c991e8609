// The list of schedules as plain data, and the changes that can be made to it. Times are in microseconds.
import type { Parcel } from "../parcel.ts";
import { nextDue, type Rhythm } from "./rhythm.ts";

export interface Schedule {
  /** Stays the same while the entry is edited. */
  readonly key: number;
  readonly functionName: string;
  readonly args: Parcel;
  readonly userId: number;
  readonly rhythm: Rhythm;
  readonly start: number;
  readonly maxDuration: number | null;
  readonly immediate: boolean | null;
  readonly isActive: boolean;
  readonly next: number;
  /** How many runs have begun. */
  readonly runs: number;
}

export type ScheduleEdit =
  /** Replaces the entries of its function. */
  | { readonly kind: "add"; readonly schedule: Schedule }
  | { readonly kind: "set"; readonly schedules: readonly Schedule[] }
  | { readonly kind: "activate"; readonly functionName: string; readonly isActive: boolean; readonly now: number };

export function firstRun({ rhythm, start, immediate }: Omit<Schedule, "next">, now: number): number {
  if (immediate === true) return now;
  if (immediate === false) return nextDue(rhythm, start, now + 1);
  return rhythm.kind === "fixed" ? Math.max(start, now) : nextDue(rhythm, start, now);
}

export function withScheduleEdits(list: readonly Schedule[], edits: readonly ScheduleEdit[]): readonly Schedule[] {
  return edits.reduce(withEdit, list);
}

function withEdit(list: readonly Schedule[], edit: ScheduleEdit): readonly Schedule[] {
  switch (edit.kind) {
    case "add":
      return [...list.filter(({ functionName }) => functionName !== edit.schedule.functionName), edit.schedule];
    case "set":
      return edit.schedules.map((schedule) =>
        continued(
          schedule,
          list.find(({ key }) => key === schedule.key),
        ),
      );
    case "activate":
      return list.map((each) => (each.functionName === edit.functionName ? activated(each, edit) : each));
  }
}

/** An entry that is put back goes on from where it is, unless its timing was changed. */
function continued(schedule: Schedule, earlier: Schedule | undefined): Schedule {
  if (earlier === undefined) return schedule;
  const timing = ({ rhythm, start }: Schedule): string => JSON.stringify([rhythm, start]);
  return { ...schedule, runs: earlier.runs, next: timing(earlier) === timing(schedule) ? earlier.next : schedule.next };
}

/** The runs that were missed while it was inactive are not made up. */
function activated(schedule: Schedule, { isActive, now }: { isActive: boolean; now: number }): Schedule {
  const hasMissed = isActive && !schedule.isActive && schedule.next < now;
  return { ...schedule, isActive, next: hasMissed ? nextDue(schedule.rhythm, schedule.start, now) : schedule.next };
}
