// String keys in Latin-1, which nearly all are, side by side in one buffer.
//
// JavaScript strings would lie all over the heap, so that each comparison of a search missed the processor's cache,
// and each would have to be made when its page is read.

import type { ByteReader, ByteWriter } from "../encoding/bytes.ts";
import type { Key } from "./columns.ts";
import { Layout } from "./layout.ts";

/** Spares a column that is filled like the last one from growing for its final key. */
const SLACK_BYTES = 64;
const MAX_LENGTH = 2 ** 30 - 1;
const NO_BYTES = Buffer.alloc(0);

/** So many bytes fit in a float exactly. */
const HEAD_BYTES = 6;

/** The key that was last looked for, as bytes: the search at each level of a tree needs the same. */
const sought = { key: "", bytes: Buffer.alloc(256), length: 0, isLatin1: true };

function spell(key: string): void {
  if (key === sought.key) return;
  const { length } = key;
  if (length > sought.bytes.length) sought.bytes = Buffer.alloc(length);
  const { bytes } = sought;
  let bits = 0;
  for (let i = 0; i < length; i++) {
    const unit = key.charCodeAt(i);
    bytes[i] = unit;
    bits |= unit;
  }
  sought.key = key;
  sought.length = length;
  sought.isLatin1 = bits <= 0xff;
}

/** The first bytes from `start` on as one number. A smaller number is a smaller key; equal ones say nothing. */
function headOf(bytes: Buffer, start: number, end: number): number {
  let head = 0;
  for (let i = start; i < start + HEAD_BYTES; i++) head = head * 256 + (i < end ? bytes[i] : 0);
  return head;
}

export class TextColumn {
  /** How many bytes all keys start with, and the head of what follows in each. The first search works them out. */
  private prefix = 0;
  private heads: number[] | null = null;

  constructor(
    private bytes: Buffer = NO_BYTES,
    /** Where each key starts, and then where the last one ends. */
    private readonly starts: number[] = [0],
  ) {}

  static canHold(key: string): boolean {
    spell(key);
    return sought.isLatin1;
  }

  static read(input: ByteReader, count: number): TextColumn {
    const length = input.varint();
    const bytes = Buffer.allocUnsafe(length);
    input.start += input.bytes.copy(bytes, 0, input.start, input.start + length);
    const starts = [0];
    for (let i = 0; i < count; i++) starts.push(starts[i] + input.varint());
    return new TextColumn(bytes, starts);
  }

  get length(): number {
    return this.starts.length - 1;
  }

  get textLength(): number {
    return this.starts[this.length];
  }

  get weight(): number {
    return 250 + this.bytes.length + this.starts.length * 20;
  }

  at(index: number): string {
    return this.bytes.toString("latin1", this.starts[index], this.starts[index + 1]);
  }

  search(key: Key): number {
    if (!TextColumn.canHold(key as string)) return this.searchWide(key as string);
    if (this.length === 0) return ~0;
    const heads = this.heads ?? this.findHeads();
    const outside = this.compare(0, 0, this.prefix);
    if (outside !== 0) return outside > 0 ? ~0 : ~this.length;
    const head = headOf(sought.bytes, this.prefix, sought.length);
    let high = heads.length - 1;
    // The ends come first: that settles an append, and a look at a leaf that turns out to be the wrong one.
    if (head > heads[high]) return ~heads.length;
    if (head < heads[0]) return ~0;
    let low = 0;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const order = heads[middle] === head ? this.compare(middle, this.prefix, MAX_LENGTH) : heads[middle] - head;
      if (order === 0) return middle;
      if (order < 0) low = middle + 1;
      else high = middle - 1;
    }
    return ~low;
  }

  /** The key must be one that it can hold. */
  insert(index: number, key: string): void {
    spell(key);
    const { bytes: given, length } = sought;
    const { starts, textLength } = this;
    if (this.heads === null || this.compare(0, 0, this.prefix) !== 0) this.heads = null;
    else this.heads.splice(index, 0, headOf(given, this.prefix, length));
    if (textLength + length > this.bytes.length) this.bytes = this.copy(0, (textLength + length) * 2);
    const { bytes } = this;
    const start = starts[index];
    if (start < textLength) bytes.copyWithin(start + length, start, textLength);
    for (let i = 0; i < length; i++) bytes[start + i] = given[i];
    starts.push(0);
    for (let i = starts.length - 1; i > index; i--) starts[i] = starts[i - 1] + length;
  }

  remove(index: number): void {
    const { starts } = this;
    const length = starts[index + 1] - starts[index];
    this.bytes.copyWithin(starts[index], starts[index + 1], this.textLength);
    for (let i = index + 1; i < starts.length - 1; i++) starts[i] = starts[i + 1] - length;
    starts.pop();
    if (this.length === 0) this.heads = null;
    this.heads?.splice(index, 1);
  }

  /** Moves the keys from `index` on to a new column, with room for as much as this one had. */
  split(index: number): TextColumn {
    const cut = this.starts[index];
    const rest = new TextColumn(
      this.copy(cut, this.textLength + SLACK_BYTES),
      this.starts.slice(index).map((start) => start - cut),
    );
    this.starts.length = index + 1;
    this.heads = null;
    return rest;
  }

  write(out: ByteWriter): void {
    out.byte(Layout.latin1);
    out.varint(this.textLength);
    out.copy(this.bytes, 0, this.textLength);
    for (let i = 0; i < this.length; i++) out.varint(this.starts[i + 1] - this.starts[i]);
  }

  /** Orders a key against the one sought, by their bytes from `from` up to `to`. */
  private compare(index: number, from: number, to: number): number {
    const { bytes } = this;
    const start = this.starts[index];
    const length = Math.min(this.starts[index + 1] - start, to);
    const soughtLength = Math.min(sought.length, to);
    const soughtBytes = sought.bytes;
    for (let i = from; i < length && i < soughtLength; i++) {
      if (bytes[start + i] !== soughtBytes[i]) return bytes[start + i] - soughtBytes[i];
    }
    return length - soughtLength;
  }

  private findHeads(): number[] {
    const { bytes, starts, length } = this;
    const last = starts[length - 1];
    let prefix = 0;
    while (prefix < starts[1] && bytes[prefix] === bytes[last + prefix]) prefix++;
    const heads: number[] = [];
    for (let i = 0; i < length; i++) heads.push(headOf(bytes, starts[i] + prefix, starts[i + 1]));
    this.prefix = prefix;
    this.heads = heads;
    return heads;
  }

  /** For a key that it cannot hold, and so does not. */
  private searchWide(key: string): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.at(middle) < key) low = middle + 1;
      else high = middle;
    }
    return ~low;
  }

  private copy(from: number, capacity: number): Buffer {
    const bytes = Buffer.allocUnsafe(capacity);
    this.bytes.copy(bytes, 0, from, this.textLength);
    return bytes;
  }
}
