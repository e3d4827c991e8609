// Any bytes as a String: UTF-8 where they are valid, and each stray byte as the lone surrogate U+DC00 plus its value.
import { isUtf8 } from "node:buffer";

const STRAY_BASE = 0xdc00;
/** With the `u` flag, half of a pair does not match. The group makes `split` keep what it cuts at. */
const STRAY = /([\udc80-\udcff])/u;

export function bytesOf(text: string): Buffer {
  if (!STRAY.test(text)) return Buffer.from(text);
  const parts = text.split(STRAY);
  return Buffer.concat(
    parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part))),
  );
}

export function stringOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = validLength(bytes, at);
    if (length > 0) {
      at += length;
    } else {
      text += bytes.toString("utf8", start, at) + String.fromCharCode(STRAY_BASE + bytes[at]);
      start = ++at;
    }
  }
  return text + bytes.toString("utf8", start);
}

/** The length of the UTF-8 sequence at `at`, or 0 if there is none. */
function validLength(bytes: Buffer, at: number): number {
  const leadingOnes = Math.clz32(~(bytes[at] << 24));
  if (leadingOnes === 0) return 1;
  return leadingOnes > 1 && isUtf8(bytes.subarray(at, at + leadingOnes)) ? leadingOnes : 0;
}
