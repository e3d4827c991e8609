// What the first bytes of a file say of it.
import { fault } from "../values/error.ts";

export type Encoding = "8-bit" | "utf-16le" | "utf-16be";

/** How many bytes `encodingOf` would like to see. */
export const SIGNATURE_BYTES = 32;

const NOT_TEXT: readonly (readonly [signature: string, what: string])[] = [
  ["PK\x03\x04", "a workbook (.xlsx, .ods) or a zip archive; save it as CSV, or unpack it"],
  ["\xd0\xcf\x11\xe0", "a workbook (.xls); save it as CSV"],
  ["\x1f\x8b", "a gzip archive; unpack it"],
  ["BZh91AY", "a bzip2 archive; unpack it"],
  ["\xfd7zXZ\0", "an xz archive; unpack it"],
  ["\x28\xb5\x2f\xfd", "a zstd archive; unpack it"],
  ["7z\xbc\xaf", "a 7z archive; unpack it"],
  ["Rar!\x1a\x07", "a RAR archive; unpack it"],
  ["\xff\xfe\0\0", "UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32; save it as UTF-8"],
];

const MARKS: readonly (readonly [mark: string, encoding: Encoding])[] = [
  ["\xef\xbb\xbf", "8-bit"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** The encoding, and the size of its mark. `head` has a char for each byte. Refuses what is known not to be text. */
export function encodingOf(path: string, head: string): { encoding: Encoding; markSize: number } {
  const refused = NOT_TEXT.find(([signature]) => head.startsWith(signature));
  if (refused) throw fault(`cannot read ${path} as text: it is ${refused[1]}`);
  const marked = MARKS.find(([mark]) => head.startsWith(mark));
  return marked ? { encoding: marked[1], markSize: marked[0].length } : { encoding: unmarked(head), markSize: 0 };
}

/** Latin text in UTF-16 has a NUL in every other byte, as no 8-bit text has. */
function unmarked(head: string): Encoding {
  if (/^([^\0]\0){6}/.test(head)) return "utf-16le";
  return /^(\0[^\0]){6}/.test(head) ? "utf-16be" : "8-bit";
}
