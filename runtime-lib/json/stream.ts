// The values of a JSON file, with only one of them in memory.
import { MAX_VALUE_BYTES, pastLimit } from "../files/errors.ts";
import { detectLineEnds, skipLine } from "../files/lines.ts";
import type { ValueStream } from "../files/stream.ts";
import type { TextInput } from "../files/text-input.ts";
import { COMMA, CR, LF, SPACE, TAB } from "../parsing/bytes.ts";
import { currentProgram } from "../types/program.ts";
import type { Type } from "../types/type.ts";
import { Abort } from "../values/error.ts";
import { decoderOf } from "./decoders.ts";
import { causeAt, JsonError, stepsTo, syntaxFlaw } from "./errors.ts";
import { CLOSE_ARRAY, Flaw, MAX_CHAR_BYTES, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts";
import { type Decoder, type JsonOptions, JsonSource } from "./source.ts";

const LONG_VALUE = 256 << 10;

/** Where the stream stands: outside of any array, or in a top-level one whose elements it gives. */
type State = "outside" | "opened" | "beforeElement" | "afterElement";

export class JsonStream implements ValueStream {
  private readonly source: JsonSource;
  private readonly decode: Decoder;
  private readonly givesElements: boolean;
  private state: State = "outside";
  /** After bad syntax: how far a line may be indented and still start the next value. */
  private recoveryIndent: number | undefined = undefined;

  constructor(
    readonly input: TextInput,
    type: Type,
    options: JsonOptions = {},
  ) {
    detectLineEnds(input);
    this.source = new JsonSource(input, options);
    this.decode = decoderOf(type);
    this.givesElements = currentProgram().modules.some((module) => module === type.def.module);
  }

  seek(position: number): void {
    this.input.seek(position);
    this.recoveryIndent = undefined;
    const byte = this.peek();
    this.state = this.givesElements && (byte === COMMA || byte === CLOSE_ARRAY) ? "afterElement" : "outside";
  }

  hasNext(): boolean {
    if (this.recoveryIndent !== undefined) this.recover(this.recoveryIndent);
    for (let byte = this.peek(); byte !== undefined; byte = this.peek()) {
      const state = this.givesElements ? stateAfter(this.state, byte) : undefined;
      if (state === undefined) return true;
      this.state = state;
      this.input.at++;
    }
    // An array that is never closed has been cut short, which `next` must say.
    return this.state !== "outside";
  }

  next(): unknown {
    const { input, source } = this;
    source.restart(input.at);
    if (this.state === "afterElement") throw this.syntaxError(source.unexpected("`,` or `]`"));
    try {
      const value = this.decode(source);
      // At the window's end, a number may go on.
      if (source.at < input.end) {
        this.passValue(source.at);
        return value;
      }
    } catch (thrown) {
      if (thrown instanceof Abort) throw thrown;
    }
    return this.nextWithCare();
  }

  /** For a value that fails, or is not all in the window. */
  private nextWithCare(): unknown {
    const { input, source } = this;
    const end = this.loadValue();
    source.restart(input.at);
    try {
      return this.decode(source);
    } catch (flaw) {
      if (!(flaw instanceof Flaw)) throw flaw;
      throw this.error(flaw, causeAt(stepsTo(source, input.at, flaw.at), flaw));
    } finally {
      this.passValue(end);
    }
  }

  /** Brings the whole value into the window without building any of it, and gives its end. */
  private loadValue(): number {
    const { input, source } = this;
    for (let complete = false; ; complete = !this.widen()) {
      const flaw = syntaxFlaw(source, input.at);
      const reached = flaw?.at ?? source.at;
      if (reached - input.at > MAX_VALUE_BYTES) {
        throw this.syntaxError(new Flaw("limit", input.at, `the value is ${pastLimit(MAX_VALUE_BYTES)}`));
      }
      // An error quotes the char that it is at, so all of that must be there.
      if (reached + (flaw ? MAX_CHAR_BYTES : 1) <= input.end || complete) {
        if (flaw) throw this.syntaxError(flaw);
        return reached;
      }
    }
  }

  /** Each try starts the value over, so a long one gets much more at once. False at the end of the file. */
  private widen(): boolean {
    const { input } = this;
    const size = input.end - input.at;
    return size < LONG_VALUE ? input.more() : input.fill(Math.min(8 * size, MAX_VALUE_BYTES) + 2);
  }

  /** Goes past a value and the end of its line. */
  private passValue(end: number): void {
    const { input } = this;
    if (this.state !== "outside") this.state = "afterElement";
    input.at = end;
    if (input.bytes[end] === LF) input.at++;
    else this.passLineEnd();
  }

  private passLineEnd(): void {
    const { input } = this;
    while (input.fill(1) && (input.bytes[input.at] === SPACE || input.bytes[input.at] === TAB)) input.at++;
    if (input.bytes[input.at] === CR) input.at++;
    if (input.fill(1) && input.bytes[input.at] === LF) input.at++;
  }

  /** The next byte that is not white space; `undefined` at the end of the file. */
  private peek(): number | undefined {
    const { input, source } = this;
    do {
      source.restart(input.at);
      const byte = source.peek();
      input.at = source.at;
      if (input.at < input.end) return byte;
    } while (input.more());
    return undefined;
  }

  private syntaxError(flaw: Flaw): JsonError {
    const { input } = this;
    // The elements of an array are indented alike, so the next one starts where this one did.
    this.recoveryIndent = this.state === "outside" ? 0 : input.placeOf(input.at).column - 1;
    return this.error(flaw, flaw.message);
  }

  private recover(maxIndent: number): void {
    const { input } = this;
    this.recoveryIndent = undefined;
    for (skipLine(input); input.fill(1); skipLine(input)) {
      input.fill(Math.min(maxIndent, 1024) + 1);
      let at = input.at;
      while (at - input.at < maxIndent && (input.bytes[at] === SPACE || input.bytes[at] === TAB)) at++;
      if (input.bytes[at] === OPEN_OBJECT || input.bytes[at] === OPEN_ARRAY) {
        if (this.state !== "outside") this.state = "beforeElement";
        return;
      }
    }
    this.state = "outside";
  }

  private error(flaw: Flaw, cause: string): JsonError {
    const { line, column } = this.input.placeOf(flaw.at);
    return new JsonError(flaw.kind, `${this.input.path}:${line}:${column}: ${cause}`);
  }
}

/** Where a bracket or comma of the top-level array leads; `undefined` for any other byte. */
function stateAfter(state: State, byte: number): State | undefined {
  if (byte === OPEN_ARRAY && state === "outside") return "opened";
  if (byte === COMMA && state === "afterElement") return "beforeElement";
  return byte === CLOSE_ARRAY && (state === "opened" || state === "afterElement") ? "outside" : undefined;
}
