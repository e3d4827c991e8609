// GCL counts code points, and JavaScript UTF-16 units. They differ only by a string's surrogate pairs.

/** The UTF-16 offsets of a string's surrogate pairs, ascending. */
export type Pairs = readonly number[];

const NO_PAIRS: Pairs = [];
const PAIR = /[\ud800-\udbff][\udc00-\udfff]/;

/** Below this length, searching a string again costs about as much as remembering it. */
const LONG = 256;
const MAX_REMEMBERED = 16;

let lastShort = "";
let lastShortPairs = NO_PAIRS;
// An object rather than a `Map`: V8 interns property names, so a lookup never compares two long texts char by char.
let long: Record<string, Pairs | undefined> | undefined;
let longCount = 0;

/** Takes constant time for a string that was asked about lately, which keeps a walk by offset linear. */
export function pairsOf(text: string): Pairs {
  if (text.length >= LONG) return long?.[text] ?? rememberLong(text);
  if (text !== lastShort) {
    lastShort = text;
    lastShortPairs = findPairs(text);
  }
  return lastShortPairs;
}

function rememberLong(text: string): Pairs {
  if (longCount++ % MAX_REMEMBERED === 0) long = Object.create(null);
  const pairs = findPairs(text);
  long![text] = pairs;
  return pairs;
}

function findPairs(text: string): Pairs {
  return PAIR.test(text) ? Array.from(text.matchAll(new RegExp(PAIR, "g")), (match) => match.index) : NO_PAIRS;
}

export function countCodePoints(text: string): number {
  return text.length - findPairs(text).length;
}

/** The UTF-16 offset of the code point at `index`. */
export function toUnits(pairs: Pairs, index: number): number {
  return pairs.length === 0 ? index : index + countWhile(pairs, (offset, before) => offset - before < index);
}

/** The index of the code point at a UTF-16 offset. -1 stays -1. */
export function toCodePoints(pairs: Pairs, units: number): number {
  return pairs.length === 0 ? units : units - countWhile(pairs, (offset) => offset < units);
}

function countWhile(pairs: Pairs, holds: (offset: number, before: number) => boolean): number {
  let low = 0;
  let high = pairs.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(pairs[middle], middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (each) => each.codePointAt(0)!);
}
