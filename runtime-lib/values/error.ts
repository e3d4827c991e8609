import { builtin } from "../types/builtin.ts";
import type { GclEnum, Type } from "../types/type.ts";
import type { GclArray } from "./array.ts";
import { type Frame, framesOf, frameText } from "./frames.ts";
import type { Ownable, Owner } from "./ownership.ts";

interface ErrorFields {
  message?: string | null;
  frames?: GclArray<Frame> | null;
  value?: unknown;
  code?: GclEnum | null;
}

/** GCL's `Error`. Its GCL `stack` is `frames` here, since `stack` is JavaScript's. */
export class GclError extends Error implements Ownable {
  /** What was thrown, as an `any` holds it. */
  declare value: unknown;
  declare $owner: Owner | null;
  #frames: GclArray<Frame> | undefined;
  #code: string;

  constructor(from: string | ErrorFields, code = "throw") {
    const fields = typeof from === "string" ? { message: from, value: from } : from;
    super(fields.message ?? "");
    Object.defineProperties(this, {
      value: { value: fields.value ?? null, writable: true },
      $owner: { value: null, writable: true },
    });
    this.#frames = fields.frames ?? undefined;
    this.#code = fields.code?.name ?? code;
  }

  static new(message: string): GclError {
    return new GclError(message);
  }

  get $type(): Type {
    return builtin.Error;
  }

  /** An entry of `ErrorCode`. */
  get code(): GclEnum {
    return builtin.ErrorCode.def.entry(this.#code)!;
  }

  set code(code: GclEnum) {
    this.#code = code.name;
  }

  get frames(): GclArray<Frame> {
    // The class is found through its type, because arrays throw errors and so cannot be imported here.
    const Frames = builtin.Array.def.implementation as typeof GclArray;
    this.#frames ??= new Frames(
      builtin.Array.of(builtin.ErrorFrame),
      framesOf(this.callSites()).map(
        (frame) => builtin.ErrorFrame.create([frame.module, frame.function, frame.line, frame.column]) as Frame,
      ),
    );
    return this.#frames;
  }

  set frames(frames: GclArray<Frame>) {
    this.#frames = frames;
  }

  /** What a user sees of an uncaught error: the message, and a line for each GCL frame. */
  report(): string {
    return [this.message, ...Array.from(this.frames, (frame) => `  at ${frameText(frame)}`)].join("\n");
  }

  /** The JavaScript stack without the message, which could hold lines that look like frames. */
  private callSites(): string {
    return (this.stack ?? "").replace(this.message, "");
  }
}

/** An end of the entry point that GCL's `catch` must not see: a cancellation, a conflict, a failing disk. */
export class Abort extends Error {}

/** An error of the runtime or a library, as opposed to a `throw`. */
export function fault(message: string): GclError {
  return new GclError(message, "runtime_error");
}

export function outOfBounds(what: string, index: number | bigint, size: number | bigint): GclError {
  return fault(`${what} ${index} is out of bounds for size ${size}`);
}

/** For a value that must not be null: `link.next ?? isNull("link.next")`. */
export function isNull(expression: string): never {
  throw fault(`\`${expression}\` is null`);
}

/** What a GCL `catch` receives for whatever JavaScript threw. */
export function caught(thrown: unknown): GclError {
  if (thrown instanceof Abort) throw thrown;
  return toGclError(thrown);
}

export function toGclError(thrown: unknown): GclError {
  if (thrown instanceof GclError) return thrown;
  const { message = String(thrown), stack } = Object(thrown) as Partial<Error>;
  const error = fault(ENGINE_LIMITS.find(([pattern]) => pattern.test(message))?.[1] ?? message);
  error.stack = stack?.replace(message, error.message);
  return error;
}

const ENGINE_LIMITS: readonly (readonly [RegExp, string])[] = [
  [/^Maximum call stack size exceeded/, "stack overflow: too many nested calls"],
  [/^Invalid string length/, "a String is longer than the limit of about 500 million chars"],
  [/^Invalid (typed )?array length|^Array buffer allocation failed/, "a collection is too large for memory"],
  [/^Map maximum size exceeded/, "a Map has passed the limit of about 16 million entries; use a nodeIndex"],
];
