// How a call fails, and how that crosses between threads.
import { OutputClosed } from "../host/output.ts";
import { Abort, GclError, toGclError } from "../values/error.ts";
import { type Parcel, pack, unpack } from "./parcel.ts";

/** Why a call was stopped or turned away, as opposed to what it threw. */
export type StopReason = "timeout" | "cancelled" | "busy" | "crashed";

export class Stopped extends Abort {
  constructor(
    readonly reason: StopReason,
    message: string,
  ) {
    super(message);
  }
}

/** The caller's mistake, found on the thread that runs the call. `status` is HTTP's. */
export class Refusal extends Abort {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export type Failure =
  | { readonly kind: "error"; readonly error: Parcel }
  | { readonly kind: "refusal"; readonly status: number; readonly message: string }
  | { readonly kind: "abort" | "outputClosed"; readonly message: string };

export function packFailure(thrown: unknown): Failure {
  if (thrown instanceof Refusal) return { kind: "refusal", status: thrown.status, message: thrown.message };
  if (thrown instanceof Abort)
    return { kind: thrown instanceof OutputClosed ? "outputClosed" : "abort", message: thrown.message };
  const error = toGclError(thrown);
  try {
    return { kind: "error", error: pack(error) };
  } catch {
    return { kind: "error", error: pack(withoutValue(error)) };
  }
}

export function unpackFailure(failure: Failure): Error {
  if (failure.kind === "error") return unpack(failure.error) as GclError;
  if (failure.kind === "refusal") return new Refusal(failure.status, failure.message);
  return failure.kind === "abort" ? new Abort(failure.message) : new OutputClosed(failure.message);
}

/** Whatever ended a call, as the `Error` that GCL and clients are shown. */
export function asError(thrown: unknown): GclError {
  if (!(thrown instanceof Abort)) return toGclError(thrown);
  return new GclError(thrown.message, codeOf(thrown));
}

/** For an error whose thrown value cannot be copied or written: its text stands in for that. */
export function withoutValue({ message, frames, code }: GclError): GclError {
  return new GclError({ message, frames, code, value: message });
}

function codeOf(abort: Abort): string {
  if (abort instanceof Refusal && (abort.status === 401 || abort.status === 403)) return "forbidden";
  if (abort instanceof Stopped && abort.reason === "timeout") return "timeout";
  return abort instanceof Stopped && abort.reason === "cancelled" ? "interrupted" : "runtime_error";
}
