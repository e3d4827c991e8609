import { writeLog } from "../std/core/log.ts";
import type { TaskRecord } from "../tasks/task-record.ts";
import { Abort, toGclError } from "../values/error.ts";
import { UsageError } from "./usage.ts";

/** What a user is told of anything thrown: the message and its GCL frames, and never a JavaScript stack. */
export function describeFailure(thrown: unknown): string {
  return thrown instanceof UsageError || thrown instanceof Abort ? thrown.message : toGclError(thrown).report();
}

export function logTaskFailure({ userId, id, functionName }: TaskRecord, thrown: unknown): void {
  writeLog("error", describeFailure(thrown), functionName.replaceAll("::", "."), { userId, taskId: id });
}
