// Every stored value ends in a CRC-32, because LevelDB's binding does not check its own on reads.

import type { Span } from "./bytes.ts";

const CHECKSUM_BYTES = 4;

/** Loading zlib takes as long as this many bytes take in JavaScript, and a run that reads one value has fewer. */
let bytesBeforeZlib = 32 * 1024;
let zlibCrc32: ((bytes: Uint8Array, seed: number) => number) | undefined;
let table: Int32Array | undefined;

export function checksum(bytes: Uint8Array, id: number): number {
  if (zlibCrc32 === undefined) {
    bytesBeforeZlib -= bytes.length;
    if (bytesBeforeZlib >= 0) return crc32(bytes, id);
    zlibCrc32 = process.getBuiltinModule("node:zlib").crc32;
  }
  return zlibCrc32(bytes, id >>> 0);
}

/** The same as zlib's. */
export function crc32(bytes: Uint8Array, seed: number): number {
  table ??= new Int32Array(256).map((_, byte) => {
    let rest = byte;
    for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? 0xedb88320 : 0);
    return rest;
  });
  let sum = ~seed;
  for (let i = 0; i < bytes.length; i++) sum = (sum >>> 8) ^ table[(sum ^ bytes[i]) & 0xff];
  return ~sum >>> 0;
}

/** A copy of `content` followed by its checksum. The page's `id` seeds it, so one page cannot pass for another. */
export function seal(content: Span, id = 0): Uint8Array {
  const length = content.end - content.start;
  // Not from Node's pool: sending a slice of that to another thread would copy the whole pool.
  const sealed = Buffer.allocUnsafeSlow(length + CHECKSUM_BYTES);
  content.bytes.copy(sealed, 0, content.start, content.end);
  sealed.writeUInt32LE(checksum(sealed.subarray(0, length), id), length);
  return sealed;
}

/** The content of what `seal` made, or null if it has changed since. */
export function unseal(sealed: Uint8Array, id = 0): Buffer | null {
  const length = sealed.length - CHECKSUM_BYTES;
  if (length <= 0) return null;
  const whole = Buffer.from(sealed.buffer, sealed.byteOffset, sealed.length);
  const content = whole.subarray(0, length);
  return whole.readUInt32LE(length) === checksum(content, id) ? content : null;
}
