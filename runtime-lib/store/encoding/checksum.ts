// Every stored value ends in a CRC-32, because LevelDB's binding does not check its own on reads.

import type { Span } from "./bytes.ts";

const CHECKSUM_BYTES = 4;

let crc32: ((bytes: Uint8Array, seed: number) => number) | undefined;

export function checksum(bytes: Uint8Array, id: number): number {
  crc32 ??= process.getBuiltinModule("node:zlib").crc32;
  return crc32(bytes, id >>> 0);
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
