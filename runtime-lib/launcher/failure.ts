import { Abort, toGclError } from "../values/error.ts";
import { UsageError } from "./usage.ts";

/** What a user is told of anything thrown: the message and its GCL frames, and never a JavaScript stack. */
export function describeFailure(thrown: unknown): string {
  return thrown instanceof UsageError || thrown instanceof Abort ? thrown.message : toGclError(thrown).report();
}
