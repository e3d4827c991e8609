// What a decoder works on.
import type { ByteWindow } from "../parsing/bytes.ts";
import type { GclFunction } from "../types/signature.ts";
import type { Type } from "../types/type.ts";
import { GclError } from "../values/error.ts";
import type { NodeHandle } from "../values/handle.ts";
import { Flaw, JsonScanner } from "./scanner.ts";

/** Takes one value, and gives it as its type holds it. Throws a `Flaw`. */
export type Decoder<T = unknown> = (source: JsonSource) => T;

export interface JsonOptions {
  /** What the text is called in an error, before the line and column. */
  readonly origin?: string;
  /** Where no type is declared, `_type` is an ordinary member. */
  readonly ignoreTypes?: boolean;
  /** Says why a handle is refused, if it is. With this, handles are read only where one is declared. */
  readonly vetNode?: (handle: NodeHandle, declared: Type) => string | undefined;
  /** Says why a function value is refused, if it is. */
  readonly vetFunction?: (value: GclFunction) => string | undefined;
}

type Outcome = { readonly value: unknown; readonly end: number } | Flaw;

export class JsonSource extends JsonScanner {
  private outcomes: Map<string, Outcome> | undefined = undefined;

  constructor(
    window: ByteWindow,
    public options: JsonOptions,
  ) {
    super(window);
  }

  override restart(at: number): void {
    super.restart(at);
    this.outcomes = undefined;
  }

  /**
   * Reads a value that takes more than one pass, and keeps the outcome for `recall`. Otherwise such values inside each
   * other would take exponential time.
   */
  remember(type: Type, decode: Decoder): unknown {
    const outcome = this.attempt(decode);
    this.outcomes ??= new Map();
    this.outcomes.set(`${type.id}@${this.at}`, outcome);
    return this.recall(type);
  }

  /** Takes the value ahead if it was read as `type` before; else `undefined`. */
  recall(type: Type): unknown {
    const outcome = this.outcomes?.get(`${type.id}@${this.at}`);
    if (outcome instanceof Flaw) throw outcome;
    if (outcome !== undefined) this.at = outcome.end;
    return outcome?.value;
  }

  /** Runs a decoder and stays in place. A mismatch is given, not thrown. */
  attempt(decode: Decoder): Outcome {
    const { at, depth } = this;
    try {
      return { value: decode(this), end: this.at };
    } catch (flaw) {
      if (flaw instanceof Flaw && flaw.kind === "mismatch") return flaw;
      throw flaw;
    } finally {
      this.at = at;
      this.depth = depth;
    }
  }
}

/** Runs library code for the value at `at`, and makes a mismatch of its refusal. */
export function fitting<T>(at: number, make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof GclError ? new Flaw("mismatch", at, error.message) : error;
  }
}
