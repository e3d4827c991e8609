import { writeLog } from "../std/core/log.ts";
import type { TaskRecord } from "../tasks/task-record.ts";
import { Abort, toGclError } from "../values/error.ts";
import { UsageError } from "./usage.ts";

/** What a user is told of anything thrown: the message and its GCL frames, and never a JavaScript stack. */
export function describeFailure(thrown: unknown): string {
  return thrown instanceof UsageError || thrown instanceof Abort ? thrown.message : toGclError(thrown).report();
}

/** Logs what happens in the background. That must go on when the log cannot be written. */
export function report(...line: Parameters<typeof writeLog>): void {
  try {
    writeLog(...line);
  } catch {
    // There is nowhere left to say so.
  }
}

export function logTaskFailure({ userId, id, functionName }: TaskRecord, thrown: unknown): void {
  report("error", describeFailure(thrown), functionName.replaceAll("::", "."), { userId, taskId: id });
}
