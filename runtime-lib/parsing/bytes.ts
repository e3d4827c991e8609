// Bytes on their way to becoming strings.
import { isUtf8 } from "node:buffer";
import { decodeWindows1252 } from "../host/decode.ts";

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;

/** From this length on, V8 makes a slice a view of its parent, which it then keeps alive. */
const SHARED_SLICE = 13;
/** A mirror outlives collections, and V8 widens its young generation by what does, so a mirror is kept small. */
const MIRROR_BYTES = 4096;

/** The bytes before `end`. The one at `end` is always 0, so that a scanning loop needs no test of its index. */
export class ByteWindow {
  /** The bytes from `mirrorStart` on, as a string. Slicing it is several times as fast as a call into `Buffer`. */
  protected mirror = "";
  private mirrorStart = 0;

  constructor(
    public bytes: Buffer,
    public end: number,
  ) {}

  /** A copy of `content`, in UTF-8. */
  static of(content: string | Uint8Array): ByteWindow {
    const size = Buffer.byteLength(content);
    const bytes = Buffer.allocUnsafe(size + 1);
    if (typeof content === "string") bytes.write(content);
    else bytes.set(content);
    bytes[size] = 0;
    return new ByteWindow(bytes, size);
  }

  /** The text of bytes that are known to be ASCII. */
  ascii(from: number, to: number): string {
    return to - from < SHARED_SLICE ? this.borrow(from, to) : this.bytes.toString("latin1", from, to);
  }

  /** As `ascii`, for text that is not kept. */
  borrow(from: number, to: number): string {
    if (from < this.mirrorStart || to > this.mirrorStart + this.mirror.length) {
      this.mirrorStart = from;
      this.mirror = this.bytes.toString("latin1", from, Math.max(to, Math.min(from + MIRROR_BYTES, this.end)));
    }
    return this.mirror.slice(from - this.mirrorStart, to - this.mirrorStart);
  }

  isUtf8(from: number, to: number): boolean {
    return isUtf8(this.bytes.subarray(from, to));
  }

  /** The text of any bytes: UTF-8, or else Windows-1252. */
  text(from: number, to: number): string {
    const text = this.bytes.toString("utf8", from, to);
    return text.includes("\ufffd") && !this.isUtf8(from, to) ? this.windows1252(from, to) : text;
  }

  windows1252(from: number, to: number): string {
    return decodeWindows1252(this.bytes.subarray(from, to));
  }
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Text from the input, cut and quoted for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
