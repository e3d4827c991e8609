// From the parser's flaws to errors that say where, and in which member.
import { LF } from "../parsing/bytes.ts";
import { GclError } from "../values/error.ts";
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  Flaw,
  type FlawKind,
  type JsonScanner,
  OPEN_ARRAY,
  OPEN_OBJECT,
} from "./scanner.ts";

/** JSON that is malformed, does not fit its type, or is past a limit. */
export class JsonError extends GclError {
  constructor(
    readonly kind: FlawKind,
    message: string,
  ) {
    super(message, "runtime_error");
  }
}

/** The flaw in the syntax of the value at `start`, if it has one. Otherwise the scanner is left after the value. */
export function syntaxFlaw(scanner: JsonScanner, start: number): Flaw | undefined {
  scanner.restart(start);
  try {
    scanner.skipValue();
    return undefined;
  } catch (flaw) {
    if (flaw instanceof Flaw) return flaw;
    throw flaw;
  }
}

/**
 * The members and indexes that lead from the well-formed value at `start` to the one at `target`. Finding them again
 * spares the decoders all bookkeeping.
 */
export function stepsTo(scanner: JsonScanner, start: number, target: number): (string | number)[] {
  const steps: (string | number)[] = [];
  scanner.restart(start);
  for (let byte = scanner.peek(); scanner.at < target; byte = scanner.peek()) {
    const step = byte === OPEN_OBJECT || byte === OPEN_ARRAY ? stepInto(scanner, byte, target) : undefined;
    if (step === undefined) break;
    steps.push(step);
  }
  return steps;
}

function stepInto(scanner: JsonScanner, bracket: number, target: number): string | number | undefined {
  const close = bracket === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
  for (let index = 0, more = scanner.open(close); more; index++, more = scanner.next(close)) {
    const step = bracket === OPEN_OBJECT ? scanner.name() : index;
    const start = scanner.at;
    scanner.skipValue();
    if (scanner.at > target) {
      scanner.at = start;
      return step;
    }
  }
  return undefined;
}

/** `stops[2].name: expected …` */
export function causeAt(steps: readonly (string | number)[], { message }: Flaw): string {
  const path = steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step.slice(0, 60)}`)).join("");
  return path === "" ? message : `${path.replace(/^\./, "")}: ${message}`;
}

/** `line:column` in a text that is all in the window. */
export function placeIn({ bytes, window }: JsonScanner, at: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = bytes.indexOf(LF); end >= 0 && end < at; end = bytes.indexOf(LF, end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return `${line}:${window.text(lineStart, at).length + 1}`;
}
