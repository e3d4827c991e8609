import { DURATION_SUFFIXES } from "../text/scalars.ts";
import { INT_MAX, INT_MIN, type int, wrapToInt } from "../values/int.ts";
import { scaledInt } from "./numbers.ts";

/** The microseconds of a duration written as a literal: `1hour30min`, `-1.5_s`. */
export function parseDuration(text: string): int | undefined {
  const negative = text.startsWith("-");
  const part = /(\d+(?:\.\d+)?)[_ ]?(day|hour|min|ms|us|s)[_ ]?/y;
  part.lastIndex = negative ? 1 : 0;
  let total = 0n;
  do {
    const match = part.exec(text);
    if (match === null) return undefined;
    const [, unit] = DURATION_SUFFIXES.find(([suffix]) => suffix === match[2])!;
    const us = scaledInt(match[1], Number(unit));
    if (us === undefined) return undefined;
    total += negative ? -BigInt(us) : BigInt(us);
  } while (part.lastIndex < text.length);
  return total < INT_MIN || total > INT_MAX ? undefined : wrapToInt(total);
}
