// Reading JSON that is held in memory. Every function here throws a `JsonError`.
import { ByteWindow } from "../parsing/bytes.ts";
import type { Parameter } from "../types/signature.ts";
import type { Type } from "../types/type.ts";
import { readElements } from "./collections.ts";
import { decoderOf } from "./decoders.ts";
import { causeAt, JsonError, placeIn, stepsTo, syntaxFlaw } from "./errors.ts";
import { Members } from "./members.ts";
import { CLOSE_OBJECT, Flaw, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts";
import { type Decoder, type JsonOptions, JsonSource } from "./source.ts";

export { JsonError, type JsonOptions };

/** A string, or its bytes in UTF-8. */
export type JsonText = string | Uint8Array;

type Steps = (string | number)[];

/** Exactly one value, as `type` holds it. */
export function parseJson(text: JsonText, type: Type, options: JsonOptions = {}): unknown {
  return parseWith(sourceOf(text, options), decoderOf(type));
}

/**
 * The arguments of a call, from an array, or from an object by parameter name. No text at all is no arguments, and
 * nullable ones that are left out are null.
 */
export function parseArguments(text: JsonText, parameters: readonly Parameter[], options: JsonOptions = {}): unknown[] {
  const source = sourceOf(text, options);
  const given = isAtEnd(source) ? [] : parseWith(source, argumentsDecoder(parameters), nameArgument);

  function nameArgument([first, ...rest]: Steps): Steps {
    return first === undefined ? [] : [typeof first === "number" ? (parameters[first]?.name ?? first) : first, ...rest];
  }

  return parameters.map(({ name, type }, index) => {
    if (given[index] !== undefined || type.nullable) return given[index] ?? null;
    throw new JsonError("mismatch", `the argument \`${name}\` is missing`);
  });
}

/**
 * One level of a value, with each part left as its JSON text, for an envelope whose parts have types of their own:
 * an object's members, an array's elements, or `undefined` for anything else.
 */
export function splitJson(text: JsonText): Map<string, string> | string[] | undefined {
  return parseWith(sourceOf(text, {}), (source) => {
    if (source.peek() === OPEN_ARRAY) return readElements(source, () => source.source());
    if (source.peek() !== OPEN_OBJECT) return void source.skipValue();
    const members = new Map<string, string>();
    for (let more = source.open(CLOSE_OBJECT); more; more = source.next(CLOSE_OBJECT)) {
      members.set(source.name(), source.source());
    }
    return members;
  });
}

function argumentsDecoder(parameters: readonly Parameter[]): Decoder<unknown[]> {
  const list = parameters.map(({ name, type }) => ({ name, decode: decoderOf(type) }));
  return (source) => {
    if (source.peek() !== OPEN_ARRAY) return new Members("an array or object of arguments", list).read(source);
    let count = 0;
    return readElements(source, () => {
      if (count < list.length) return list[count++].decode(source);
      source.peek();
      const names = list.map(({ name }) => `\`${name}\``).join(", ");
      throw new Flaw("mismatch", source.at, `too many arguments: the function takes ${names || "none"}`);
    });
  };
}

function sourceOf(text: JsonText, options: JsonOptions): JsonSource {
  const source = new JsonSource(ByteWindow.of(text), options);
  source.take(Uint8Array.of(0xef, 0xbb, 0xbf));
  return source;
}

function isAtEnd(source: JsonSource): boolean {
  source.peek();
  return source.at === source.window.end;
}

function parseWith<T>(source: JsonSource, decode: Decoder<T>, rename = (steps: Steps): Steps => steps): T {
  const start = source.at;
  try {
    const value = decode(source);
    if (!isAtEnd(source)) throw source.unexpected("the end");
    return value;
  } catch (thrown) {
    if (!(thrown instanceof Flaw)) throw thrown;
    // Bad syntax anywhere is the better explanation.
    const flaw = syntaxFlaw(source, start) ?? (isAtEnd(source) ? thrown : source.unexpected("the end"));
    const steps = flaw.kind === "mismatch" ? rename(stepsTo(source, start, flaw.at)) : [];
    const { origin = "JSON" } = source.options;
    throw new JsonError(flaw.kind, `${origin}:${placeIn(source, flaw.at)}: ${causeAt(steps, flaw)}`);
  }
}
