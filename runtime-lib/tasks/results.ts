// A task's `result.gcb`. The task writes it under another name, and it takes its own only after the commit.
import { renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { writeGcbFile } from "../gcb/writer.ts";
import { currentEntry } from "./entry.ts";
import { asError, withoutValue } from "./failure.ts";
import { callPacked, type JobCall } from "./jobs.ts";

interface Owned {
  readonly userId: number;
  readonly id: number;
}

function resultPath({ userId, id }: Owned): string {
  return `files/${userId}/tasks/${id}/result.gcb`;
}

function draftPath(task: Owned): string {
  return `${resultPath(task)}.partial`;
}

/** The routine of a task. */
export function runTask(call: JobCall): void {
  const { actor, progress } = currentEntry();
  progress!.reset();
  writeGcbFile(draftPath({ userId: actor.userId, id: actor.task!.id }), callPacked(call));
}

export function publishResult(task: Owned): void {
  renameSync(draftPath(task), resultPath(task));
}

export function publishError(task: Owned, thrown: unknown): void {
  const error = asError(thrown);
  try {
    writeGcbFile(draftPath(task), error);
  } catch {
    writeGcbFile(draftPath(task), withoutValue(error));
  }
  publishResult(task);
}

/** The task's folder goes too, unless the task left files of its own there. */
export function deleteResult(task: Owned): void {
  try {
    rmSync(resultPath(task), { force: true });
    rmdirSync(dirname(resultPath(task)));
  } catch {
    // What cannot be deleted stays.
  }
}
