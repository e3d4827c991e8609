// Writing and reading the primitive encodings: varints, floats and runs of bytes.

/** The bytes of `bytes` from `start` up to `end`. */
export interface Span {
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

/** Below this length a loop is faster than a call into native code. */
const SHORT_RUN = 48;

/** A buffer that grows as it is written; as a `Span`, all that has been written. */
export class ByteWriter implements Span {
  bytes: Buffer;
  readonly start = 0;
  end: number;

  /** Continues after `written`, which is copied before anything is added to it. */
  constructor(written: Buffer = Buffer.alloc(0)) {
    this.bytes = written;
    this.end = written.length;
  }

  clear(): this {
    this.end = 0;
    return this;
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.end + count > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafe(Math.max(this.end + count, this.end * 2, 64));
    if (this.end > 0) this.bytes.copy(larger, 0, 0, this.end);
    this.bytes = larger;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.end++] = value;
  }

  /** A safe integer from 0 up, seven bits to a byte, low bits first. */
  varint(value: number): void {
    let rest = value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 128)) this.byte((rest & 0x7f) | 0x80);
    this.shortVarint(rest | 0);
  }

  /** Any safe integer: the sign and six bits in the first byte, and the rest as a varint. */
  signed(value: number): void {
    const size = Math.abs(value);
    const sign = value < 0 ? 1 : 0;
    if (size < 2 ** 30) {
      // That is the varint of the size with the sign below it, which here needs only 32-bit arithmetic.
      this.shortVarint((size << 1) | sign);
    } else {
      this.byte(((size & 0x3f) << 1) | sign | 0x80);
      this.varint(Math.floor(size / 64));
    }
  }

  private shortVarint(value: number): void {
    this.reserve(5);
    const bytes = this.bytes;
    let end = this.end;
    let rest = value;
    for (; rest > 0x7f; rest >>= 7) bytes[end++] = rest | 0x80;
    bytes[end] = rest;
    this.end = end + 1;
  }

  float64(value: number): void {
    this.reserve(8);
    this.end = this.bytes.writeDoubleLE(value, this.end);
  }

  int64(value: bigint): void {
    this.reserve(8);
    this.end = this.bytes.writeBigInt64LE(value, this.end);
  }

  copy(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    if (end - start > SHORT_RUN) {
      this.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), this.end);
      this.end += end - start;
      return;
    }
    const bytes = this.bytes;
    let to = this.end;
    let from = start;
    // The engine checks both arrays anew in each round of a loop, so fewer rounds are faster.
    for (; from + 4 <= end; from += 4, to += 4) {
      bytes[to] = source[from];
      bytes[to + 1] = source[from + 1];
      bytes[to + 2] = source[from + 2];
      bytes[to + 3] = source[from + 3];
    }
    while (from < end) bytes[to++] = source[from++];
    this.end = to;
  }

  /** Text after its length in bytes. */
  text(value: string, encoding: "utf8" | "latin1" | "utf16le" = "utf8"): void {
    const length = Buffer.byteLength(value, encoding);
    this.varint(length);
    this.reserve(length);
    this.end += this.bytes.write(value, this.end, length, encoding);
  }
}

/** Reads what a `ByteWriter` wrote; as a `Span`, all that is still unread. */
export class ByteReader implements Span {
  constructor(
    public bytes: Buffer,
    public start = 0,
    public end = bytes.length,
  ) {}

  byte(): number {
    return this.bytes[this.start++];
  }

  varint(): number {
    const first = this.bytes[this.start++];
    return first < 0x80 ? first : this.longVarint(first);
  }

  private longVarint(first: number): number {
    const bytes = this.bytes;
    let low = first & 0x7f;
    for (let shift = 7; shift < 28; shift += 7) {
      const next = bytes[this.start++];
      low |= (next & 0x7f) << shift;
      if (next < 0x80) return low;
    }
    let value = low;
    for (let scale = 2 ** 28; ; scale *= 128) {
      const next = bytes[this.start++];
      value += (next & 0x7f) * scale;
      if (!(next >= 0x80)) return value;
    }
  }

  signed(): number {
    const first = this.bytes[this.start++];
    const size = first < 0x80 ? first >> 1 : ((first & 0x7f) >> 1) + this.varint() * 64;
    return (first & 1) === 0 ? size : -size;
  }

  float64(): number {
    this.start += 8;
    return this.bytes.readDoubleLE(this.start - 8);
  }

  int64(): bigint {
    this.start += 8;
    return this.bytes.readBigInt64LE(this.start - 8);
  }

  text(encoding: "utf8" | "latin1" | "utf16le" = "utf8"): string {
    const length = this.varint();
    this.start += length;
    return this.bytes.toString(encoding, this.start - length, this.start);
  }
}

export function sameBytes(a: Span, b: Span): boolean {
  const length = a.end - a.start;
  if (length !== b.end - b.start) return false;
  if (length > SHORT_RUN) return a.bytes.compare(b.bytes, b.start, b.end, a.start, a.end) === 0;
  for (let i = 0; i < length; i++) {
    if (a.bytes[a.start + i] !== b.bytes[b.start + i]) return false;
  }
  return true;
}
