// The lines of a text file.
import { CR, LF } from "../parsing/bytes.ts";
import { fault } from "../values/error.ts";
import { MAX_LINE_BYTES, pastLimit } from "./errors.ts";
import type { ValueStream } from "./stream.ts";
import type { TextInput } from "./text-input.ts";

/** How much of a file is searched for its first line end. */
const HEAD_BYTES = 1 << 20;

export class Lines implements ValueStream<string> {
  /** The rest of a line that was too long is still ahead. */
  private inLongLine = false;

  constructor(readonly input: TextInput) {
    detectLineEnds(input);
  }

  seek(position: number): void {
    this.input.seek(position);
    this.inLongLine = false;
  }

  hasNext(): boolean {
    if (this.inLongLine) skipLine(this.input);
    this.inLongLine = false;
    return this.input.fill(1);
  }

  next(): string {
    const { input } = this;
    let stop = lineEnd(input, input.at);
    while (stop >= input.end - 1 && input.bytes[stop] !== LF && stop - input.at <= MAX_LINE_BYTES) {
      const grew = input.more();
      stop = lineEnd(input, input.at);
      if (!grew) break;
    }
    if (stop - input.at > MAX_LINE_BYTES) {
      this.inLongLine = true;
      throw fault(`${input.path}:${input.placeOf(input.at).line}: the line is ${pastLimit(MAX_LINE_BYTES)}`);
    }

    const { bytes } = input;
    let from = input.at;
    let to = stop;
    while (from < to && bytes[from] === 0) from++;
    while (to > from && bytes[to - 1] === 0) to--;
    input.at = afterLineEnd(input, stop);
    return input.text(from, to);
  }
}

/** Lets CR end lines if the first line ends so. */
export function detectLineEnds(input: TextInput): void {
  input.crEndsLines = true;
  while (lineEnd(input, input.at) >= input.end - 1 && !endsInLf(input) && input.end < HEAD_BYTES && input.more()) {}
  const stop = lineEnd(input, input.at);
  input.crEndsLines = input.bytes[stop] === CR && input.bytes[stop + 1] !== LF;
}

function endsInLf({ bytes, end }: TextInput): boolean {
  return end > 0 && bytes[end - 1] === LF;
}

/** The index of the next line end's first byte, or else the window's end. */
export function lineEnd({ bytes, end, crEndsLines }: TextInput, from: number): number {
  let at = from;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (byte <= CR && (byte === LF || (byte === CR && (crEndsLines || bytes[at + 1] === LF)))) break;
  }
  return at;
}

/** From what `lineEnd` gave to the start of the next line. */
export function afterLineEnd({ bytes, end }: TextInput, stop: number): number {
  return stop >= end ? end : stop + (bytes[stop] === CR && bytes[stop + 1] === LF ? 2 : 1);
}

/** Goes to the start of the next line, without holding this one. */
export function skipLine(input: TextInput): void {
  do input.at = lineEnd(input, input.at);
  while (input.at === input.end && input.more());
  if (input.bytes[input.at] === CR) input.fill(2);
  input.at = afterLineEnd(input, input.at);
}
