// Decoders of times and durations.

import { parseTime, tryParseTime } from "../calendar/parse.ts";
import { settings } from "../host/settings.ts";
import { QUOTE } from "../parsing/bytes.ts";
import { parseDuration } from "../parsing/durations.ts";
import { plainInstant } from "../parsing/instants.ts";
import { scaledInt } from "../parsing/numbers.ts";
import { unitSize } from "../text/time-format.ts";
import type { FieldFormat } from "../types/type.ts";
import { INT_MAX, INT_MIN, type int, wrapToInt } from "../values/int.ts";
import { Duration, Time } from "../values/time.ts";
import { Members } from "./members.ts";
import { readInt, readText } from "./scalars.ts";
import { Flaw, OPEN_OBJECT } from "./scanner.ts";
import { type Decoder, fitting, type JsonSource } from "./source.ts";

export function timeDecoder(format: FieldFormat = {}): Decoder<Time> {
  const readNumber = countDecoder("a time", format);
  const readParts = partsDecoder("a time", "epoch");
  return (source) => {
    const byte = source.peek();
    if (byte !== QUOTE) return new Time(byte === OPEN_OBJECT ? readParts(source) : readNumber(source));
    source.skipString();
    const { bytes, tokenStart, at } = source;
    const us = format.pattern === undefined ? plainInstant(bytes, tokenStart + 1, at - 1) : Number.NaN;
    return Number.isNaN(us) ? fitting(tokenStart, () => spelledTime(source.lastString(), format)) : new Time(us);
  };
}

/** By the pattern if there is one; ISO 8601 is always understood. */
function spelledTime(text: string, { pattern, zone = settings.zone }: FieldFormat): Time {
  const us = pattern === undefined ? undefined : (tryParseTime(text, pattern, zone) ?? tryParseTime(text, null, zone));
  return new Time(us ?? parseTime(text, pattern ?? null, zone));
}

export function durationDecoder(format: FieldFormat = {}): Decoder<Duration> {
  const readNumber = countDecoder("a duration", format);
  const readParts = partsDecoder("a duration", "s");
  return (source) => {
    if (source.atNumber()) return new Duration(readNumber(source));
    if (source.peek() === OPEN_OBJECT) return new Duration(readParts(source));
    const us = parseDuration(readText(source, "a duration"));
    if (us === undefined) throw source.mismatch('a duration such as "1hour30min"', source.tokenStart);
    return new Duration(us);
  };
}

/** From a number of the format's unit to microseconds. */
function countDecoder(expected: string, { unit = "microseconds" }: FieldFormat): Decoder<int> {
  const size = unitSize(unit);
  return (source) => {
    if (!source.atNumber()) throw source.mismatch(expected);
    const product = source.number() * size + 0;
    const us = source.whole && Number.isSafeInteger(product) ? product : scaledInt(source.lastNumber(), size);
    if (us === undefined) throw source.mismatch(`${expected} in ${unit}`, source.tokenStart);
    return us;
  };
}

/** From dialect 6's seconds and microseconds to microseconds. */
function partsDecoder(expected: string, secondsName: string): Decoder<int> {
  const members = new Members(expected, [
    { name: secondsName, decode: readInt, required: true },
    { name: "us", decode: readInt },
  ]);
  return (source: JsonSource) => {
    const start = source.at;
    const [seconds, us = 0] = members.read(source) as int[];
    const total = BigInt(seconds) * 1_000_000n + BigInt(us);
    if (total < INT_MIN || total > INT_MAX) throw new Flaw("mismatch", start, `too many seconds for ${expected}`);
    return wrapToInt(total);
  };
}
