// Numbers as people write them: with a decimal comma, and with marks between thousands.
import { isDigit, MINUS, POINT, ZERO } from "../parsing/bytes.ts";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../parsing/numbers.ts";
import type { Row } from "./row.ts";
import type { CsvSettings } from "./settings.ts";

export type Marks = Pick<CsvSettings, "decimal" | "thousands">;

/** What `plainNumeral` gives for `1,234` where that could be a thousand times as much. */
export const AMBIGUOUS = Symbol("ambiguous");

/** Longer than any float that is written in full. */
const MAX_LENGTH = 2000;

/** Marks between thousands that could be nothing else: spaces of several widths, and apostrophes. */
const SPACERS = " \u00a0\u202f\u2009'’";

/**
 * The value of a cell that is only a sign, digits and at most one `mark`, if they are few enough to be exact; else NaN.
 * This is the way that nearly all numbers take.
 */
export function simpleNumber(row: Row, index: number, mark: number): number {
  const { bytes } = row.input;
  const end = row.ends[index];
  const negative = bytes[row.starts[index]] === MINUS;
  const first = negative ? row.starts[index] + 1 : row.starts[index];
  let digits = 0;
  let point = end - 1;
  for (let at = first; at < end; at++) {
    if (isDigit(bytes[at])) digits = digits * 10 + (bytes[at] - ZERO);
    else if (bytes[at] === mark && point === end - 1 && at > first && at < end - 1) point = at;
    else return Number.NaN;
  }
  if (end === first || end - first > EXACT_DIGITS) return Number.NaN;
  return (negative ? -digits : digits) / POWERS_OF_TEN[end - 1 - point];
}

/** The decimal mark that `simpleNumber` may take without a second thought; -1 if there is none. */
export function simpleMark({ decimal, thousands }: Marks): number {
  const mark = decimal ?? (thousands === "." ? "," : ".");
  return mark < "\x80" ? mark.charCodeAt(0) : -1;
}

/** Whether `Number` can read it as it is. Programs write such numbers, with more digits than `simpleNumber` takes. */
export function isPlainNumeral(text: string, mark: number): boolean {
  return mark === POINT && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
}

/** The same number with only a decimal point, if it can be just one number; `undefined` if it is none. */
export function plainNumeral(text: string, marks: Marks): string | typeof AMBIGUOUS | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  if (isPlainNumeral(text, simpleMark(marks))) return text;
  // With both marks there is no doubt, and a file that has one such number has many.
  if (/^-?[1-9]\d{0,2}(\.\d{3})+,\d+$/.test(text)) return text.replaceAll(".", "").replace(",", ".");
  if (/^-?[1-9]\d{0,2}(,\d{3})+\.\d+$/.test(text)) return text.replaceAll(",", "");
  const parts = /^([+\-−]?)([^eE]+)([eE][+-]?\d+)?$/.exec(text);
  if (parts === null) return undefined;
  const [, sign, body, exponent = ""] = parts;
  const digits = plainDigits(body, marks, exponent !== "");
  return typeof digits === "string" ? `${sign === "" || sign === "+" ? "" : "-"}${digits}${exponent}` : digits;
}

/** Whether a cell is a number by any marks. */
export function isNumeral(text: string): boolean {
  return plainNumeral(text.trim(), {}) !== undefined;
}

function plainDigits(body: string, marks: Marks, scientific: boolean): string | typeof AMBIGUOUS | undefined {
  const found = body.match(/\D/g) ?? [];
  if (found.length === 0) return body;
  // Only the last mark may differ from the others, which rules out most dates and words at once.
  if (found.some((mark, i) => mark !== found[0] && i < found.length - 1)) return undefined;
  const groups = body.split(/\D/);
  const last = found[found.length - 1];
  const canBeDecimal = last === marks.decimal || last === "." || last === ",";
  const fraction = groups[groups.length - 1];

  const whole = !scientific && areThousands(groups, found, marks);
  const decimal =
    canBeDecimal &&
    (found.length === 1
      ? body.length > 1
      : found[0] !== last && areThousands(groups.slice(0, -1), found.slice(0, -1), marks));
  const role = whole && decimal ? roleOf(last, marks) : undefined;
  if (whole && (!decimal || role === "thousands")) return groups.join("");
  if (whole && role === undefined) return AMBIGUOUS;
  return decimal ? `${groups.slice(0, -1).join("")}.${fraction}` : undefined;
}

/** Whether one mark stands between all of these groups of digits, and they have the lengths for it. */
function areThousands(groups: readonly string[], found: readonly string[], { thousands }: Marks): boolean {
  const [mark] = found;
  if (found.some((other) => other !== mark)) return false;
  const isPunctuation = mark === "." || mark === ",";
  if (mark === thousands && !isPunctuation) return groups.every((group) => group !== "");
  if (!isPunctuation && !SPACERS.includes(mark)) return false;
  const [first, ...rest] = groups;
  // India groups by two, but for the last three digits.
  const inner = mark === "," && first.length <= 2 && rest[0].length === 2 ? 2 : 3;
  return /^[1-9]\d{0,2}$/.test(first) && rest.every((group, i) => group.length === (i < rest.length - 1 ? inner : 3));
}

/** What the format makes of a mark that could be either. */
function roleOf(mark: string, { decimal, thousands }: Marks): "decimal" | "thousands" | undefined {
  if (mark === decimal) return "decimal";
  if (mark === thousands) return "thousands";
  if (mark === ".") return decimal === undefined ? "decimal" : undefined;
  if (decimal === undefined) return thousands === "." ? "decimal" : undefined;
  return thousands === undefined ? "thousands" : undefined;
}
