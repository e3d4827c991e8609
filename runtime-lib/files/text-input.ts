// An input of text. UTF-16 is turned into UTF-8 as it is read, while positions stay those of the file.
import { CR, LF } from "../parsing/bytes.ts";
import { type Encoding, encodingOf, SIGNATURE_BYTES } from "./encoding.ts";
import { Input } from "./input.ts";

export interface Place {
  readonly line: number;
  readonly column: number;
}

/** How far lines have been counted. */
interface Count {
  position: number;
  line: number;
  column: number;
  afterCr: boolean;
}

export class TextInput extends Input {
  /** The position of the text, after any byte-order mark. */
  readonly start: number;
  /** Whether a CR with no LF after it ends a line. The parser decides, by the first line. */
  crEndsLines = false;
  private encoding: Encoding = "8-bit";
  /** The last index whose position was asked for in UTF-16, and how far that is from `base`. */
  private mappedIndex = 0;
  private mappedBytes = 0;
  private count: Count;

  constructor(path: string, chunkSize?: number) {
    super(path, chunkSize);
    this.start = 0;
    this.count = this.noCount();
    this.fill(this.file.seekable ? SIGNATURE_BYTES : 3);
    const { encoding, markSize } = encodingOf(
      path,
      this.bytes.toString("latin1", 0, Math.min(this.end, SIGNATURE_BYTES)),
    );
    this.encoding = encoding;
    this.start = this.at = markSize;
    this.count = this.noCount();
    if (encoding !== "8-bit") this.empty(markSize);
  }

  /** How many bytes of the file an ASCII char takes. */
  get unitSize(): number {
    return this.encoding === "8-bit" ? 1 : 2;
  }

  override positionOf(index: number): number {
    if (this.encoding === "8-bit") return this.base + index;
    for (; this.mappedIndex < index; this.mappedIndex++) this.mappedBytes += utf16Size(this.bytes[this.mappedIndex]);
    while (this.mappedIndex > index) this.mappedBytes -= utf16Size(this.bytes[--this.mappedIndex]);
    return this.base + this.mappedBytes;
  }

  override seek(position: number): void {
    const aligned = position + (this.unitSize === 2 && position > 0 ? position % 2 : 0);
    super.seek(position < 0 ? position : Math.max(aligned, this.start));
  }

  /** The line and column of an index. Lines are counted only now, so that reading does not pay for it. */
  placeOf(index: number): Place {
    const position = this.positionOf(index);
    if (position < this.count.position && this.file.seekable) this.count = this.noCount();
    const from = this.indexOf(this.count.position);
    if (from === undefined) this.countAgainTo(position);
    else this.countLines(this, from, index);
    return this.count;
  }

  protected override indexOf(position: number): number | undefined {
    if (this.encoding === "8-bit") return super.indexOf(position);
    if (position < this.base || position > this.next) return undefined;
    let index = this.mappedIndex;
    while (index > 0 && this.positionOf(index) > position) index--;
    while (index < this.end && (this.positionOf(index) < position || utf16Size(this.bytes[index]) === 0)) index++;
    return index;
  }

  protected override load(): boolean {
    if (this.encoding === "8-bit") return super.load();
    // Two bytes become at most three.
    const raw = Buffer.allocUnsafe(Math.floor((this.bytes.length - 1 - this.end) / 3) * 2);
    const units = raw.subarray(0, this.file.read(raw, 0, raw.length, this.next) & ~1);
    if (this.encoding === "utf-16be") units.swap16();
    const cutsPair = units.length > 2 && (units[units.length - 1] & 0xfc) === 0xd8;
    const size = units.length - (cutsPair ? 2 : 0);
    this.end += this.bytes.write(units.toString("utf16le", 0, size), this.end);
    this.next += size;
    return size > 0;
  }

  protected override moveToFront(capacity: number): void {
    // A pipe cannot be read again to count its lines.
    if (!this.file.seekable) this.placeOf(this.at);
    super.moveToFront(this.encoding === "8-bit" ? capacity : capacity + 6);
    this.mappedIndex = this.mappedBytes = 0;
  }

  protected override empty(position: number): void {
    super.empty(position);
    this.mappedIndex = this.mappedBytes = 0;
  }

  private noCount(): Count {
    return { position: this.start, line: 1, column: 1, afterCr: false };
  }

  private countAgainTo(position: number): void {
    // A second window on the same file. It is outside the budget, so that it cannot cost this one its bytes.
    const again: TextInput = Object.assign(Object.create(TextInput.prototype), this, { beforeMove: undefined });
    again.budgeted = false;
    again.empty(this.count.position);
    while (again.position < position && again.more()) {
      const to = again.indexOf(position) ?? again.end;
      this.countLines(again, 0, to);
      again.at = to;
    }
  }

  private countLines(input: TextInput, from: number, to: number): void {
    const { count, crEndsLines } = this;
    const { bytes } = input;
    for (let i = from; i < to; i++) {
      const byte = bytes[i];
      const endsLine = byte === LF || (byte === CR && crEndsLines);
      if (endsLine && !(byte === LF && count.afterCr)) count.line++;
      count.column = endsLine ? 1 : count.column + ((byte & 0xc0) === 0x80 ? 0 : 1);
      count.afterCr = endsLine && byte === CR;
    }
    count.position = input.positionOf(to);
  }
}

/** How many bytes of UTF-16 a byte of UTF-8 stands for: a char's first byte counts for all of it. */
function utf16Size(byte: number): number {
  if (byte >= 0xf0) return 4;
  return (byte & 0xc0) === 0x80 ? 0 : 2;
}
