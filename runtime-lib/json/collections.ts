// Decoders of arrays, maps and tuples, from those of their parts.
import { ByteWindow } from "../parsing/bytes.ts";
import type { Kind, Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { GclMap } from "../values/map.ts";
import { Tuple } from "../values/object.ts";
import { CLOSE_ARRAY, CLOSE_OBJECT, Flaw, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts";
import { type Decoder, JsonSource } from "./source.ts";

/** V8 aborts, rather than throws, when an array grows much past this. */
const MAX_ELEMENTS = 100_000_000;

export function readElements<T>(source: JsonSource, element: Decoder<T>): T[] {
  if (source.peek() !== OPEN_ARRAY) throw source.mismatch("an array");
  const items: T[] = [];
  for (let more = source.open(CLOSE_ARRAY); more; more = source.next(CLOSE_ARRAY)) {
    if (items.push(element(source)) > MAX_ELEMENTS) {
      throw new Flaw("limit", source.at, `an array is longer than the limit of ${MAX_ELEMENTS} elements`);
    }
  }
  return items;
}

export function arrayDecoder(type: Type, element: Decoder): Decoder<GclArray> {
  return (source) => new GclArray(type, readElements(source, element));
}

/** The kinds whose JSON form need not be a string, so that a key may hold their JSON. */
const NESTED_KEYS: readonly Kind[] = ["bool", "float", "time", "duration", "geo", "array", "map", "object"];

export function mapDecoder(type: Type, key: Decoder, value: Decoder): Decoder<GclMap> {
  const readKey = NESTED_KEYS.includes(type.args[0].kind) ? nestedKey(key) : key;
  return (source) => {
    if (source.peek() !== OPEN_OBJECT) throw source.mismatch("an object");
    const map = new GclMap(type);
    for (let more = source.open(CLOSE_OBJECT); more; more = source.next(CLOSE_OBJECT)) {
      source.expectName();
      const name = readKey(source);
      source.colon();
      map.set(name, value(source));
    }
    return map;
  };
}

function nestedKey(decode: Decoder): Decoder {
  return (source) => {
    const start = source.at;
    const inner = new JsonSource(ByteWindow.of(source.string()), source.options);
    try {
      const key = decode(inner);
      if (inner.at === inner.window.end) return key;
    } catch (flaw) {
      if (!(flaw instanceof Flaw)) throw flaw;
    }
    // What is left are the forms that are strings after all, such as "NaN", and the error.
    source.at = start;
    return decode(source);
  };
}

export function tupleDecoder(type: Type, first: Decoder, second: Decoder, asObject: Decoder): Decoder {
  return (source) => {
    if (source.peek() !== OPEN_ARRAY) return asObject(source);
    const start = source.at;
    const x = source.open(CLOSE_ARRAY) ? first(source) : undefined;
    const y = x !== undefined && source.next(CLOSE_ARRAY) ? second(source) : undefined;
    if (y === undefined || source.next(CLOSE_ARRAY)) throw new Flaw("mismatch", start, "expected exactly two elements");
    return new Tuple({ x, y }, type);
  };
}
