// Splits the input into rows and cells, by RFC 4180.
import { MAX_LINE_BYTES, pastLimit } from "../files/errors.ts";
import { afterLineEnd, lineEnd } from "../files/lines.ts";
import type { TextInput } from "../files/text-input.ts";
import { CR, LF, SPACE, TAB } from "../parsing/bytes.ts";
import { CellFault, ESCAPED, FILLED, QUOTED, Row } from "./row.ts";

/** A cell gives this in place of its end if the window ends too soon to tell. */
const INCOMPLETE = -1;
/** Or this, if its quotes are wrong. */
const MALFORMED = -2;

export class Splitter {
  readonly row: Row;
  /** The row was too long to find its end, so its `next` is still inside it. */
  overlong = false;
  private readonly quote: number;
  private readonly separatorStart: number;
  /** The separator if it is one ASCII byte; else no byte at all. */
  private readonly simpleSeparator: number;
  /** 1 for the bytes at which an unquoted cell may end, or stops being ASCII. */
  private readonly stops = new Uint8Array(256).fill(1, 0x80);
  /** 1 for the bytes that are white space and no separator. */
  private readonly padding = new Uint8Array(256);
  private problem = "";

  constructor(
    private readonly input: TextInput,
    private readonly separator: Uint8Array,
    quote: string,
    /** Whether a run of spaces is one separator. */
    private readonly aligned: boolean,
  ) {
    this.row = new Row(input, quote);
    this.quote = quote.charCodeAt(0);
    this.separatorStart = separator[0];
    this.simpleSeparator = separator[0] < 0x80 ? separator[0] : -1;
    for (const byte of [0, LF, CR, separator[0]]) this.stops[byte] = 1;
    for (const byte of [SPACE, TAB]) this.padding[byte] = byte !== separator[0] || aligned ? 1 : 0;
  }

  /** Splits the row at the input's `at`, and stays there. False at the end of the file. */
  load(): boolean {
    const { input, row } = this;
    this.overlong = false;
    let final = false;
    while (!this.split(final)) {
      if (input.end - input.at > MAX_LINE_BYTES + 2) return this.refuseLength();
      final = !input.more();
    }
    return row.to - row.from > MAX_LINE_BYTES ? this.refuseLength() : row.next > row.from;
  }

  /** Loads the next row that is not blank. */
  loadFilled(): boolean {
    while (this.load()) {
      if (!this.row.blank) return true;
      this.input.at = this.row.next;
    }
    return false;
  }

  /** False if the row may go on past the window, which it cannot if that is `final`. */
  private split(final: boolean): boolean {
    const { input, row, padding } = this;
    const { bytes } = input;
    row.from = input.at;
    row.count = 0;
    row.blank = true;
    row.encoding = "ascii";
    row.fault = undefined;
    let at = input.at;
    for (;;) {
      const simpleEnd = this.simpleCell(at);
      if (simpleEnd > at) {
        row.add(at, simpleEnd, FILLED);
        at = simpleEnd;
        if (bytes[at] !== this.simpleSeparator) break;
        at++;
        continue;
      }
      let first = at;
      while (padding[bytes[first]] === 1) first++;
      at = bytes[first] === this.quote ? this.quotedCell(first, final) : this.plainCell(at, first);
      if (at < 0) return at === MALFORMED && this.failFirstLine(final);
      if (!this.isSeparator(at)) break;
      at += this.separator.length;
    }
    if (this.aligned && row.count > 1 && row.flags[row.count - 1] === 0) row.count--;
    return this.endAt(at, final);
  }

  /** The end of a cell that is ASCII, with no quote or space in front, as most are. For any other, `start`. */
  private simpleCell(start: number): number {
    const { stops } = this;
    const { bytes } = this.input;
    let byte = bytes[start];
    if (byte <= SPACE || byte === this.quote) return start;
    let at = start;
    while (stops[byte] === 0) byte = bytes[++at];
    return byte === this.simpleSeparator || byte === LF || (byte === CR && bytes[at + 1] === LF) ? at : start;
  }

  private plainCell(start: number, first: number): number {
    const { stops, row } = this;
    const { bytes } = this.input;
    let at = first;
    for (; ; at++) {
      while (stops[bytes[at]] === 0) at++;
      if (this.isSeparator(at) || this.isLineEnd(at)) break;
      if (bytes[at] >= 0x80) row.encoding = "unknown";
    }
    row.add(this.aligned ? first : start, at, at > first ? FILLED : 0);
    return at;
  }

  private quotedCell(opening: number, final: boolean): number {
    const { quote, row } = this;
    const { bytes, end } = this.input;
    let flags = FILLED | QUOTED;
    let seen = 0;
    let closing = opening + 1;
    for (; ; closing += 2) {
      while (closing < end && bytes[closing] !== quote) seen |= bytes[closing++];
      if (closing >= end) return final ? this.malformed("its quote is never closed") : INCOMPLETE;
      if (bytes[closing + 1] !== quote) break;
      flags |= ESCAPED;
    }

    let at = closing + 1;
    while (this.padding[bytes[at]] === 1 && !this.isSeparator(at)) at++;
    if (!this.isSeparator(at) && !this.isLineEnd(at)) {
      if (!final && at + this.separator.length >= end) return INCOMPLETE;
      const onItsLine = lineEnd(this.input, opening) > closing;
      return this.malformed(onItsLine ? "it goes on after its closing quote" : "its quote is never closed");
    }
    if (seen >= 0x80) row.encoding = "unknown";
    row.add(opening + 1, closing, flags);
    return at;
  }

  private isSeparator(at: number): boolean {
    const { bytes, end } = this.input;
    const { separator } = this;
    if (bytes[at] !== this.separatorStart || at + separator.length > end) return false;
    for (let i = 1; i < separator.length; i++) {
      if (bytes[at + i] !== separator[i]) return false;
    }
    return true;
  }

  private isLineEnd(at: number): boolean {
    const { bytes, end, crEndsLines } = this.input;
    return bytes[at] === LF || at >= end || (bytes[at] === CR && (crEndsLines || bytes[at + 1] === LF));
  }

  private endAt(stop: number, final: boolean): boolean {
    const { input, row } = this;
    row.to = stop;
    row.next = afterLineEnd(input, stop);
    return final || row.next < input.end || (stop < input.end && input.bytes[row.next - 1] === LF);
  }

  private malformed(problem: string): number {
    this.problem = problem;
    return MALFORMED;
  }

  /** What follows a stray quote is most likely rows of their own, so only the first line is given up. */
  private failFirstLine(final: boolean): boolean {
    const { row } = this;
    row.blank = false;
    row.fault = new CellFault(row.count, undefined, `the cell is malformed: ${this.problem}`);
    return this.endAt(lineEnd(this.input, row.from), final);
  }

  private refuseLength(): boolean {
    const { input, row } = this;
    const stop = lineEnd(input, row.from);
    this.overlong = stop - row.from > MAX_LINE_BYTES;
    const cause = `the row is ${pastLimit(MAX_LINE_BYTES)}${this.overlong ? "" : "; is a quote never closed?"}`;
    row.blank = false;
    row.fault = new CellFault(Math.max(row.count - (this.overlong ? 1 : 0), 0), undefined, cause);
    row.count = 0;
    row.to = Math.min(stop, row.from + MAX_LINE_BYTES);
    row.next = this.overlong ? row.to : afterLineEnd(input, stop);
    return true;
  }
}
