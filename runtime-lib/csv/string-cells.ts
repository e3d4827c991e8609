import { ByteWindow } from "../parsing/bytes.ts";
import { anything } from "../types/type.ts";
import { type CellParser, type Reading, tryJson, untypedNumber } from "./cells.ts";
import type { Row } from "./row.ts";
import type { Column } from "./settings.ts";

const ENCODINGS = {
  base64: /^[A-Za-z0-9+/]*={0,2}$/,
  base64url: /^[\w-]*={0,2}$/,
  hex: /^[0-9a-f]*$/i,
};

/** With `mayConvert`, the value goes where any type will do, so a column's `try_…` apply. */
export function stringParser(reading: Reading, column: Column | undefined, mayConvert: boolean): CellParser {
  const trim = column?.trim ?? reading.trim;
  const text = (row: Row, index: number): string => (trim ? row.string(index).trim() : row.string(index));
  const { encoding, tryNumber = false, tryJson: triesJson = false } = column ?? {};
  if (encoding === undefined && !(mayConvert && (tryNumber || triesJson))) return { expected: "a String", parse: text };

  const numberAt = untypedNumber(reading);
  function parse(row: Row, index: number): unknown {
    const value = encoding === undefined ? text(row, index) : decode(row.string(index).trim(), encoding);
    if (value === undefined || !mayConvert) return value;
    const number = tryNumber && encoding === undefined ? numberAt(row, index) : undefined;
    return number ?? (triesJson ? tryJson(value, anything) : undefined) ?? value;
  }
  return { expected: `text in ${encoding}`, parse };
}

/** Node's decoders pass over what they do not understand, so the text is checked first. */
function decode(text: string, encoding: keyof typeof ENCODINGS): string | undefined {
  const isWhole = encoding === "hex" ? text.length % 2 === 0 : text.replace(/=?=$/, "").length % 4 !== 1;
  if (!isWhole || !ENCODINGS[encoding].test(text)) return undefined;
  const window = ByteWindow.of(Buffer.from(text, encoding));
  return window.text(0, window.end);
}
