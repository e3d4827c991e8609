// Decoders of values that have no parts. Each takes the forms of both dialects.
import { QUOTE } from "../parsing/bytes.ts";
import { entryFinder, entryList } from "../parsing/enums.ts";
import { exactInt, nonFinite } from "../parsing/numbers.ts";
import type { GclEnum, Type } from "../types/type.ts";
import { type Char, char } from "../values/char.ts";
import { box } from "../values/float.ts";
import { Geo } from "../values/geo.ts";
import { fromWhole, type int } from "../values/int.ts";
import { Members } from "./members.ts";
import { Flaw, LETTER_F, LETTER_N, LETTER_T, OPEN_OBJECT } from "./scanner.ts";
import type { Decoder, JsonSource } from "./source.ts";

export function readNull(source: JsonSource): null {
  if (source.peek() !== LETTER_N) throw source.mismatch("null");
  source.word("null");
  return null;
}

export function readBool(source: JsonSource): boolean {
  const byte = source.peek();
  if (byte !== LETTER_T && byte !== LETTER_F) throw source.mismatch("a bool");
  source.word(byte === LETTER_T ? "true" : "false");
  return byte === LETTER_T;
}

export function readInt(source: JsonSource): int {
  let value: int | undefined;
  if (source.atNumber()) {
    const rounded = source.number();
    value = source.whole && Number.isSafeInteger(rounded) ? fromWhole(rounded) : exactInt(source.lastNumber());
  } else {
    value = exactInt(readText(source, "an int"));
  }
  if (value === undefined) throw source.mismatch("an int", source.tokenStart);
  return value;
}

export function readFloat(source: JsonSource): number {
  const value = source.atNumber() ? finiteNumber(source) : nonFinite(readText(source, "a float"));
  if (value === undefined) throw source.mismatch("a float", source.tokenStart);
  return value;
}

/** An int if it is written as one and fits, else a float, as an `any` holds it. */
export function readAnyNumber(source: JsonSource): unknown {
  const value = finiteNumber(source);
  if (!source.whole) return box(value);
  return Number.isSafeInteger(value) ? fromWhole(value) : (exactInt(source.lastNumber()) ?? value);
}

function finiteNumber(source: JsonSource): number {
  const value = source.number();
  if (!Number.isFinite(value)) throw source.mismatch("a number that fits a float", source.tokenStart);
  return value;
}

export function readString(source: JsonSource): string {
  return readText(source, "a String");
}

/** A string that stands for `expected`. */
export function readText(source: JsonSource, expected: string): string {
  if (source.peek() !== QUOTE) throw source.mismatch(expected);
  return source.string();
}

export function readChar(source: JsonSource): Char {
  const text = readText(source, "a char");
  if (char(text).text !== text) throw source.mismatch("a char", source.tokenStart);
  return char(text);
}

export function geoDecoder(): Decoder<Geo> {
  const members = new Members("a geo", [
    { name: "lat", decode: readFloat, required: true },
    { name: "lng", alias: "lon", decode: readFloat, required: true },
  ]);
  return (source) => {
    source.peek();
    const start = source.at;
    const [lat, lng] = members.read(source) as number[];
    if (Math.abs(lat) <= 90 && Math.abs(lng) <= 180) return Geo.at(lat, lng);
    throw new Flaw("mismatch", start, `latitude ${lat} and longitude ${lng} are not on the globe`);
  };
}

/** Dialect 7 writes these types as a string, and 6 as an object with that string in the member `name`. */
export function stringOrMember<T>(expected: string, name: string, decode: Decoder<T>): Decoder<T> {
  const members = new Members(expected, [{ name, decode, required: true }]);
  return (source) => (source.peek() === OPEN_OBJECT ? (members.read(source)[0] as T) : decode(source));
}

export function enumDecoder({ def }: Type): Decoder<GclEnum> {
  const find = entryFinder(def);
  const expected = entryList(def);
  return stringOrMember(expected, "field", (source) => {
    const byte = source.peek();
    const start = source.at;
    const entry = find(byte === QUOTE ? source.string() : source.source());
    if (entry === undefined || byte === LETTER_N) throw source.mismatch(expected, start);
    return entry;
  });
}
