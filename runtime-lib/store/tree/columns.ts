// The keys of a page, and the values of a leaf that holds only numbers.

import type { ByteReader, ByteWriter } from "../encoding/bytes.ts";
import { newFloats, recycleFloats } from "../encoding/floats.ts";
import { packNumbers, unpackEvenRun, unpackNumbers } from "../encoding/numbers.ts";
import { Layout } from "./layout.ts";
import { TextColumn } from "./text-column.ts";

/**
 * The keys of one tree are all strings, ordered by UTF-16 code unit, or all 64-bit integers. An integer is a bigint
 * only if it is not safe as a number.
 */
export type Key = number | bigint | string;

export type KeyColumn = NumberColumn | TextColumn | ListColumn;

const FIRST_CAPACITY = 4;

/** Up to so many entries, a loop beats the call into native code that `copyWithin` is. */
const SHORT_MOVE = 16;

export class NumberColumn {
  constructor(
    public data: Float64Array = newFloats(FIRST_CAPACITY),
    public length = 0,
  ) {}

  static read(input: ByteReader, count: number): NumberColumn {
    return new NumberColumn(unpackNumbers(input, count), count);
  }

  /** An estimate of the memory that it takes, here and below. */
  get weight(): number {
    return 200 + this.data.length * 8;
  }

  at(index: number): number {
    return this.data[index];
  }

  /** The index of `key`, or the complement (`~`) of the index where it belongs. */
  search(key: Key): number {
    const last = this.length - 1;
    if (last < 0) return ~0;
    if (typeof key !== "number") return (key as bigint) < 0n ? ~0 : ~this.length;
    const data = this.data;
    if (key >= data[last]) return key === data[last] ? last : ~this.length;
    if (key < data[0]) return ~0;
    // Ids and times are spread evenly, so a guess is right or nearly so.
    const guess = (((key - data[0]) / (data[last] - data[0])) * last) | 0;
    return data[guess] === key ? guess : this.searchAround(key, guess);
  }

  private searchAround(key: number, guess: number): number {
    const data = this.data;
    const last = this.length - 1;
    let low = guess;
    let high = guess;
    for (let stride = 1; data[low] > key; stride *= 4) {
      high = low;
      low = Math.max(low - stride, 0);
    }
    for (let stride = 1; data[high] <= key; stride *= 4) {
      low = high;
      high = Math.min(high + stride, last);
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (data[middle] <= key) low = middle;
      else high = middle;
    }
    return data[low] === key ? low : ~high;
  }

  insert(index: number, value: number): void {
    if (this.length === this.data.length) this.grow();
    const { data } = this;
    if (this.length - index > SHORT_MOVE) data.copyWithin(index + 1, index, this.length);
    else for (let i = this.length; i > index; i--) data[i] = data[i - 1];
    data[index] = value;
    this.length++;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  private grow(): void {
    const data = newFloats(Math.max(this.length * 2, FIRST_CAPACITY));
    data.set(this.data);
    this.data = data;
  }

  /** Gives its memory to other columns. It must not be used again. */
  recycle(): void {
    recycleFloats(this.data);
  }

  remove(index: number): void {
    this.data.copyWithin(index, index + 1, this.length--);
  }

  /** Moves the entries from `index` on to a new column, with room for as many as this one had. */
  split(index: number): NumberColumn {
    const rest = new NumberColumn(newFloats(this.length), this.length - index);
    rest.data.set(this.data.subarray(index, this.length));
    this.length = index;
    return rest;
  }

  write(out: ByteWriter): void {
    out.byte(Layout.numbers);
    packNumbers(out, this.data, this.length);
  }
}

/** The keys of a written leaf, if they are evenly spaced, as ids and regular times are. They take no memory. */
export class EvenColumn {
  readonly weight = 50;

  constructor(
    private readonly first: number,
    private readonly step: number,
    readonly length: number,
  ) {}

  at(index: number): number {
    return this.first + index * this.step;
  }

  search(key: Key): number {
    if (typeof key !== "number") return (key as bigint) < 0n ? ~0 : ~this.length;
    if (key < this.first) return ~0;
    if (key > this.at(this.length - 1)) return ~this.length;
    const index = ((key - this.first) / this.step) | 0;
    return this.at(index) === key ? index : this.at(index) < key ? ~(index + 1) : ~index;
  }

  expanded(): NumberColumn {
    const data = newFloats(this.length + 1);
    for (let i = 0; i < this.length; i++) data[i] = this.at(i);
    return new NumberColumn(data, this.length);
  }
}

/** Keys that the other columns cannot hold: strings beyond Latin-1, or integers of which some are bigints. */
export class ListColumn {
  /** The total length of the keys, if they are strings. */
  textLength = 0;

  constructor(private readonly items: Key[]) {
    for (const item of items) this.textLength += lengthOf(item);
  }

  get length(): number {
    return this.items.length;
  }

  get weight(): number {
    return 100 + this.items.length * 48 + this.textLength;
  }

  at(index: number): Key {
    return this.items[index];
  }

  search(key: Key): number {
    return typeof key === "string"
      ? searchStrings(this.items as string[], key)
      : searchIntegers(this.items as (number | bigint)[], key);
  }

  insert(index: number, key: Key): void {
    insertAt(this.items, index, key);
    this.textLength += lengthOf(key);
  }

  remove(index: number): void {
    this.textLength -= lengthOf(this.items.splice(index, 1)[0]);
  }

  split(index: number): ListColumn {
    const rest = new ListColumn(this.items.splice(index));
    this.textLength -= rest.textLength;
    return rest;
  }

  write(out: ByteWriter): void {
    if (typeof this.items[0] !== "string") {
      out.byte(Layout.wideIntegers);
      for (const item of this.items) out.int64(BigInt(item));
      return;
    }
    const text = this.items.join("");
    const isWide = /[\u0100-\uffff]/.test(text);
    out.byte(isWide ? Layout.utf16 : Layout.latin1);
    out.text(text, isWide ? "utf16le" : "latin1");
    for (const item of this.items) out.varint(lengthOf(item));
  }
}

function lengthOf(key: Key): number {
  return typeof key === "string" ? key.length : 0;
}

export function insertAt<T>(items: T[], index: number, item: T): void {
  if (index === items.length) items.push(item);
  else items.splice(index, 0, item);
}

// One search for each kind of key, so that the engine compiles each comparison for the kind that it sees.

function searchStrings(items: string[], key: string): number {
  let high = items.length - 1;
  if (high < 0 || key > items[high]) return ~items.length;
  if (key < items[0]) return ~0;
  let low = 0;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] < key) low = middle + 1;
    else high = middle;
  }
  return items[low] === key ? low : ~low;
}

function searchIntegers(items: (number | bigint)[], key: number | bigint): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] < key) low = middle + 1;
    else high = middle;
  }
  return items[low] === key ? low : ~low;
}

/** Inserts a key, and gives the column that holds the keys from now on. */
export function insertKey(keys: KeyColumn, index: number, key: Key): KeyColumn {
  if (typeof key === "number" && keys instanceof NumberColumn) {
    keys.insert(index, key);
    return keys;
  }
  if (typeof key === "string" && (keys instanceof TextColumn || keys.length === 0) && TextColumn.canHold(key)) {
    const texts = keys instanceof TextColumn ? keys : new TextColumn();
    texts.insert(index, key);
    return texts;
  }
  const list =
    keys instanceof ListColumn ? keys : new ListColumn(Array.from({ length: keys.length }, (_, i) => keys.at(i)));
  list.insert(index, key);
  return list;
}

/** The key for a 64-bit integer. */
export function integerKey(value: bigint): number | bigint {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

export function readLeafKeys(input: ByteReader, count: number): KeyColumn | EvenColumn {
  const run = input.byte() === Layout.numbers ? unpackEvenRun(input, count) : null;
  if (run !== null) return new EvenColumn(run.first, run.step, count);
  input.start--;
  return readKeys(input, count);
}

export function readKeys(input: ByteReader, count: number): KeyColumn {
  const layout = input.byte();
  if (layout === Layout.numbers) return NumberColumn.read(input, count);
  if (layout === Layout.latin1) return TextColumn.read(input, count);
  const items: Key[] = [];
  if (layout === Layout.wideIntegers) {
    for (let i = 0; i < count; i++) items.push(integerKey(input.int64()));
    return new ListColumn(items);
  }
  const length = input.varint();
  let start = input.start;
  const { bytes } = input;
  input.start += length;
  // Each key is decoded alone: slices of one long string would compare several times slower.
  for (let i = 0; i < count; i++) {
    const end = start + input.varint() * 2;
    items.push(bytes.toString("utf16le", start, end));
    start = end;
  }
  return new ListColumn(items);
}
