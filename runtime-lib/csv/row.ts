// One row, as the places of its cells in the input's window. No string is made until somebody asks for one.
import type { TextInput } from "../files/text-input.ts";

/** The cell has more than spaces, or has quotes. */
export const FILLED = 1;
export const QUOTED = 2;
/** It has a doubled quote inside. */
export const ESCAPED = 4;

/** What a spreadsheet would run, behind the apostrophes that stop it. */
const GUARDED = /^'+[=+\-@\t\r]/;

/** Why a row fails. It is no `Error`, since only the reader knows the file and the line. */
export class CellFault {
  constructor(
    readonly column: number,
    readonly field: string | undefined,
    readonly cause: string,
  ) {}
}

export class Row {
  count = 0;
  starts = new Int32Array(16);
  ends = new Int32Array(16);
  flags = new Uint8Array(16);
  /** Its text, without the line end. */
  from = 0;
  to = 0;
  /** Where the next row starts. */
  next = 0;
  blank = true;
  /** Unless it is all ASCII, this is unknown until a cell's text is needed. */
  encoding: "ascii" | "unknown" | "utf-8" | "windows-1252" = "ascii";
  /** Set if it could not be split. */
  fault: CellFault | undefined = undefined;

  constructor(
    readonly input: TextInput,
    readonly quote: string,
  ) {}

  add(start: number, end: number, flags: number): void {
    const index = this.count++;
    if (index === this.starts.length) this.grow();
    this.starts[index] = start;
    this.ends[index] = end;
    this.flags[index] = flags;
    if (flags !== 0) this.blank = false;
  }

  isQuoted(index: number): boolean {
    return index < this.count && (this.flags[index] & QUOTED) !== 0;
  }

  /** Whether it is there, and has more than spaces or a pair of quotes. */
  hasContent(index: number): boolean {
    return index < this.count && this.flags[index] !== 0 && this.ends[index] > this.starts[index];
  }

  /** Between its quotes, if it has any. */
  text(index: number): string {
    const text = this.decode(this.starts[index], this.ends[index]);
    return (this.flags[index] & ESCAPED) === 0 ? text : text.replaceAll(this.quote + this.quote, () => this.quote);
  }

  /** For anything but a string. */
  trimmed(index: number): string {
    return this.text(index).trim();
  }

  /** As the writer was given it. */
  string(index: number): string {
    return this.isGuarded(index) ? this.text(index).slice(1) : this.text(index);
  }

  isGuarded(index: number): boolean {
    return this.input.bytes[this.starts[index]] === 0x27 && GUARDED.test(this.text(index));
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.string(index));
  }

  private decode(from: number, to: number): string {
    const { input } = this;
    if (this.encoding === "ascii") return input.ascii(from, to);
    if (this.encoding === "unknown") this.encoding = input.isUtf8(this.from, this.to) ? "utf-8" : "windows-1252";
    return this.encoding === "utf-8" ? input.bytes.toString("utf8", from, to) : input.windows1252(from, to);
  }

  private grow(): void {
    const { starts, ends, flags } = this;
    this.starts = new Int32Array(starts.length * 2);
    this.ends = new Int32Array(starts.length * 2);
    this.flags = new Uint8Array(starts.length * 2);
    this.starts.set(starts);
    this.ends.set(ends);
    this.flags.set(flags);
  }
}
