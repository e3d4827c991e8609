// The values of a leaf that holds more than numbers.

import { ByteReader, ByteWriter, type Span, sameBytes } from "../encoding/bytes.ts";
import { insertAt, type NumberColumn } from "./columns.ts";
import { Layout } from "./layout.ts";

/** A record that is too large for a leaf, and has a page to itself. */
export class Overflow {
  constructor(readonly page: number) {}
}

/** What a leaf holds for a key. */
export type Entry = number | Span | Overflow;

/** An entry starts with one of these, or with `record` plus the length of the bytes that follow. */
const Header = { float: 0, integer: 1, overflow: 2, record: 3 } as const;

/** Spares a column that is filled like the last one from growing for its final entry. */
const SLACK_BYTES = 256;

export function sameEntry(a: Entry, b: Entry): boolean {
  if (typeof a === "number" || typeof b === "number") return Object.is(a, b);
  if (a instanceof Overflow) return b instanceof Overflow && a.page === b.page;
  return !(b instanceof Overflow) && sameBytes(a, b);
}

/** Entries stay encoded, in one buffer. A changed entry is added at its end, and the gaps are closed now and then. */
export class RecordColumn {
  /** Bytes of the buffer that belong to no entry. */
  private waste = 0;
  /** Whether the buffer is exactly the entries, in order. */
  private isPacked = true;

  constructor(
    private buffer = new ByteWriter(),
    private readonly starts: number[] = [],
  ) {}

  static from(numbers: NumberColumn): RecordColumn {
    const records = new RecordColumn();
    for (let i = 0; i < numbers.length; i++) records.insert(i, numbers.at(i));
    return records;
  }

  static read(input: ByteReader, count: number): RecordColumn {
    const first = input.start;
    const starts: number[] = [];
    for (let i = 0; i < count; i++) {
      starts.push(input.start - first);
      skipEntry(input);
    }
    return new RecordColumn(new ByteWriter(input.bytes.subarray(first, input.start)), starts);
  }

  get byteLength(): number {
    return this.buffer.end - this.waste;
  }

  get weight(): number {
    return 300 + this.buffer.bytes.length + this.starts.length * 8;
  }

  /** A record comes as a new reader, which stays valid whatever happens to the column. */
  at(index: number): number | ByteReader | Overflow {
    const input = new ByteReader(this.buffer.bytes, this.starts[index], 0);
    const header = input.varint();
    if (header >= Header.record) {
      input.end = input.start + header - Header.record;
      return input;
    }
    if (header === Header.overflow) return new Overflow(input.varint());
    return header === Header.integer ? input.signed() : input.float64();
  }

  insert(index: number, entry: Entry): void {
    if (index < this.starts.length) this.isPacked = false;
    insertAt(this.starts, index, this.append(entry));
  }

  /** Gives the new `byteLength`. */
  push(entry: Entry): number {
    this.starts.push(this.append(entry));
    return this.byteLength;
  }

  set(index: number, entry: Entry): void {
    this.abandon(index);
    this.starts[index] = this.append(entry);
    if (this.waste > this.byteLength) this.pack();
  }

  remove(index: number): void {
    this.abandon(index);
    this.starts.splice(index, 1);
    if (this.waste > this.byteLength) this.pack();
  }

  split(index: number): RecordColumn {
    const rest = new RecordColumn(this.buffer, this.starts.splice(index));
    const cut = rest.starts[0];
    rest.pack(this.buffer.end + SLACK_BYTES);
    if (this.isPacked) this.buffer = new ByteWriter(this.buffer.bytes.subarray(0, cut));
    else this.pack();
    return rest;
  }

  write(out: ByteWriter): void {
    if (!this.isPacked) this.pack();
    out.byte(Layout.records);
    out.copy(this.buffer.bytes, 0, this.buffer.end);
  }

  /** The pages of the entries that overflowed. */
  overflowPages(): number[] {
    const pages: number[] = [];
    for (const start of this.starts) {
      if (this.buffer.bytes[start] === Header.overflow)
        pages.push(new ByteReader(this.buffer.bytes, start + 1).varint());
    }
    return pages;
  }

  private append(entry: Entry): number {
    const out = this.buffer;
    const start = out.end;
    if (typeof entry === "number") {
      const isInteger = Number.isSafeInteger(entry) && !Object.is(entry, -0);
      out.byte(isInteger ? Header.integer : Header.float);
      if (isInteger) out.signed(entry);
      else out.float64(entry);
    } else if (entry instanceof Overflow) {
      out.byte(Header.overflow);
      out.varint(entry.page);
    } else {
      out.varint(Header.record + entry.end - entry.start);
      out.copy(entry.bytes, entry.start, entry.end);
    }
    return start;
  }

  private abandon(index: number): void {
    const input = new ByteReader(this.buffer.bytes, this.starts[index]);
    skipEntry(input);
    this.waste += input.start - this.starts[index];
    this.isPacked = false;
  }

  private pack(capacity = this.byteLength): void {
    const { starts } = this;
    const input = new ByteReader(this.buffer.bytes);
    const packed = new ByteWriter();
    packed.reserve(capacity);
    // Neighbours that are still side by side are copied together.
    let run = 0;
    for (let i = 0; i < starts.length; i++) {
      if (starts[i] !== input.start) {
        packed.copy(input.bytes, run, input.start);
        run = input.start = starts[i];
      }
      starts[i] = packed.end + input.start - run;
      skipEntry(input);
    }
    packed.copy(input.bytes, run, input.start);
    this.buffer = packed;
    this.waste = 0;
    this.isPacked = true;
  }
}

function skipEntry(input: ByteReader): void {
  const header = input.varint();
  if (header >= Header.record) input.start += header - Header.record;
  else if (header === Header.float) input.start += 8;
  else while (input.byte() >= 0x80);
}
