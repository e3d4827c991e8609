// The layout of a Gcb file: a header, then frames. A frame is a length of four bytes, little-endian, and that many bytes:
// its kind, its content, and a CRC-32 of both. Values are encoded as in the graph, and refer to types by number.
import { fault } from "../values/error.ts";

const MAGIC = "\x89gclc-gcb\n";
const VERSION = 1;

export const HEADER = `${MAGIC}${String.fromCharCode(VERSION)}`;
export const LENGTH_BYTES = 4;

export const Frame = {
  value: 0,
  /** A number, and as JSON what it stands for in the values that follow, until another frame defines it anew. */
  definition: 1,
} as const;

/** `head` has a char for each of the file's first bytes. */
export function checkHeader(path: string, head: string): void {
  if (!head.startsWith(MAGIC) || head.length < HEADER.length) {
    throw fault(`${path} is not a Gcb file that gclc wrote; GreyCat's own Gcb files cannot be read`);
  }
  const version = head.charCodeAt(MAGIC.length);
  if (version !== VERSION)
    throw fault(`${path} has Gcb format ${version}, and this program knows only format ${VERSION}`);
}
