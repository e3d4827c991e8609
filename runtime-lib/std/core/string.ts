import { isSpace } from "../../calendar/scanner.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { type Char, charOf } from "../../values/char.ts";
import { outOfBounds } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { compareStrings } from "../../values/order.ts";
import { Chars } from "./chars.ts";
import { codePointsOf, pairsOf, toCodePoints, toUnits } from "./code-points.ts";
import { jaro, jaroWinkler, levenshtein } from "./similarity.ts";

export const StringOps = {
  size(text: string): number {
    return text.length - pairsOf(text).length;
  },

  get(text: string, offset: int): Char {
    const pairs = pairsOf(text);
    const size = text.length - pairs.length;
    if (typeof offset !== "number" || offset < 0 || offset >= size) throw outOfBounds("offset", offset, size);
    return charOf(pairs.length === 0 ? text.charCodeAt(offset) : text.codePointAt(toUnits(pairs, offset))!);
  },

  startsWith(text: string, prefix: string): boolean {
    return text.startsWith(prefix);
  },

  endsWith(text: string, suffix: string): boolean {
    return text.endsWith(suffix);
  },

  contains(text: string, part: string): boolean {
    return text.includes(part);
  },

  compare(text: string, other: string): number {
    return compareStrings(text, other);
  },

  indexOf(text: string, wanted: Char): number {
    return found(text, text.indexOf(wanted.text));
  },

  indexOfFrom(text: string, wanted: Char, from: int): number {
    return searchFrom(text, wanted.text, from);
  },

  lastIndexOf(text: string, wanted: Char): number {
    return found(text, text.lastIndexOf(wanted.text));
  },

  indexOfString(text: string, part: string): number {
    return found(text, text.indexOf(part));
  },

  indexOfStringFrom(text: string, part: string, from: int): number {
    return searchFrom(text, part, from);
  },

  slice(text: string, from: int, to: int): string {
    const pairs = pairsOf(text);
    const size = text.length - pairs.length;
    if (from < 0 || to < 0) throw outOfBounds("offset", from < 0 ? from : to, size);
    if (from >= to || to > size) return "";
    return text.slice(toUnits(pairs, Number(from)), toUnits(pairs, Number(to)));
  },

  split(text: string, separator: Char): GclArray<string> {
    return new GclArray(builtin.Array.of(builtin.String), text.split(separator.text));
  },

  replace(text: string, part: string, by: string): string {
    return part === "" ? text : text.split(part).join(by);
  },

  trim(text: string): string {
    let start = 0;
    let end = text.length;
    while (start < end && isSpace(text[start])) start++;
    while (start < end && isSpace(text[end - 1])) end--;
    return text.slice(start, end);
  },

  lowercase(text: string): string {
    return text.toLowerCase();
  },

  uppercase(text: string): string {
    return text.toUpperCase();
  },

  nfkd_casefold(text: string): string {
    return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  },

  levenshtein(text: string, other: string): number {
    return levenshtein(codePointsOf(text), codePointsOf(other));
  },

  jaro(text: string, other: string): number {
    return jaro(codePointsOf(text), codePointsOf(other));
  },

  jarowinkler(text: string, other: string): number {
    return jaroWinkler(codePointsOf(text), codePointsOf(other));
  },

  chars(text: string): Chars {
    return new Chars({ codepoints: new GclArray(builtin.Array.of(builtin.char), codePointsOf(text).map(charOf)) });
  },
};

function found(text: string, units: number): number {
  return units <= 0 ? units : toCodePoints(pairsOf(text), units);
}

function searchFrom(text: string, part: string, from: int): number {
  const pairs = pairsOf(text);
  const size = text.length - pairs.length;
  if (from < 0) throw outOfBounds("offset", from, size);
  return from > size ? -1 : toCodePoints(pairs, text.indexOf(part, toUnits(pairs, Number(from))));
}
