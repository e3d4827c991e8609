// From one cell to one value. Times and strings, which have more options, are next door.
import { JsonError, parseJson } from "../json/read.ts";
import { COMMA, POINT, quoted } from "../parsing/bytes.ts";
import { entryFinder, entryList } from "../parsing/enums.ts";
import { exactInt, nonFinite } from "../parsing/numbers.ts";
import type { Type } from "../types/type.ts";
import { char } from "../values/char.ts";
import { box } from "../values/float.ts";
import type { int } from "../values/int.ts";
import { AMBIGUOUS, isPlainNumeral, type Marks, plainNumeral, simpleMark, simpleNumber } from "./numerals.ts";
import { CellFault, type Row } from "./row.ts";
import type { CsvSettings } from "./settings.ts";

/** The settings, with what the file itself has shown. */
export interface Reading extends CsvSettings {
  /** The file chose a separator other than the comma, which hints that its commas are decimal ones. */
  readonly commasInNumbers: boolean;
  /** Told of a cell that is read, but maybe not as it was meant. */
  readonly warn: (doubt: CellFault) => void;
}

export interface CellParser {
  /** What it takes, for a message. */
  readonly expected: string;
  /**
   * For a cell that has content; `undefined` if that is invalid. Throws a `CellFault` for one that may well be valid,
   * and so must not turn into null.
   */
  readonly parse: (row: Row, index: number) => unknown;
}

/** The cell's number with a plain decimal point. */
export function numeralAt(row: Row, index: number, marks: Marks): string | undefined {
  const numeral = plainNumeral(row.trimmed(index), marks);
  if (numeral === AMBIGUOUS) throw ambiguousNumber(row, index);
  return numeral;
}

const SET_MARKS = "set the format's `decimal_separator` and `thousands_separator`";

function ambiguousNumber(row: Row, index: number): CellFault {
  return new CellFault(index, undefined, `${quoted(row.text(index))} could have decimals or thousands; ${SET_MARKS}`);
}

/** How a spreadsheet saves a serial number of twelve digits or more. */
const ROUNDED_BY_SPREADSHEET = /^\d\.\d{1,5}E\+1\d$/;

export function intParser(reading: Reading): CellParser {
  function parse(row: Row, index: number): int | undefined {
    const simple = simpleNumber(row, index, -1);
    if (!Number.isNaN(simple)) return simple + 0;
    // Where commas are decimal, a count of 1.000 is far more often a thousand than one.
    if (hasOpenMarks(reading) && mayBeThousands(row, index)) throw ambiguousNumber(row, index);
    const numeral = numeralAt(row, index, reading) ?? "";
    if (ROUNDED_BY_SPREADSHEET.test(numeral)) {
      const cause = `${quoted(row.text(index))} may have lost its last digits in a spreadsheet`;
      reading.warn(new CellFault(index, undefined, `${cause}; save the column as text`));
    }
    return exactInt(numeral);
  }
  return { expected: "an int", parse };
}

export function floatParser(reading: Reading): CellParser {
  const mark = simpleMark(reading);
  function parse(row: Row, index: number): number | undefined {
    const simple = simpleNumber(row, index, mark);
    if (!Number.isNaN(simple)) return simple;
    const text = row.trimmed(index);
    const value = Number(isPlainNumeral(text, mark) ? text : numeralAt(row, index, reading));
    return Number.isFinite(value) ? value : nonFinite(text.replace(/^\+?(-?)inf$/i, "$1Infinity"));
  }
  return { expected: "a float", parse: hasOpenMarks(reading) ? withEitherMark(parse, reading) : parse };
}

/** Whether decimal commas are likely, although the format sets no mark. */
function hasOpenMarks({ commasInNumbers, separator, decimal, thousands }: Reading): boolean {
  return (commasInNumbers || separator === ";") && decimal === undefined && thousands === undefined;
}

function mayBeThousands(row: Row, index: number): boolean {
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(row.trimmed(index));
}

/** Takes the short way for a decimal comma too, and warns of a column that has both `2,5` and `1.250`. */
function withEitherMark(parse: CellParser["parse"], { warn }: Reading): CellParser["parse"] {
  let hasCommas = false;
  let suspect: string | undefined;
  return (row, index) => {
    const beforeThreeDigits = row.input.bytes[row.ends[index] - 4];
    const simple = beforeThreeDigits === COMMA ? Number.NaN : simpleNumber(row, index, COMMA);
    hasCommas ||= !Number.isNaN(simple) && !Number.isInteger(simple);
    if (beforeThreeDigits === POINT && suspect === undefined && mayBeThousands(row, index)) suspect = row.text(index);
    if (hasCommas && suspect) {
      const cause = `the column has decimal commas, yet the point in ${quoted(suspect)} is read as a decimal one too`;
      warn(new CellFault(index, undefined, `${cause}; ${SET_MARKS}`));
      suspect = "";
    }
    return Number.isNaN(simple) ? parse(row, index) : simple;
  };
}

const BOOLS = new Map([
  ["true", true],
  ["yes", true],
  ["1", true],
  ["false", false],
  ["no", false],
  ["0", false],
]);

export function boolParser(): CellParser {
  return {
    expected: "a bool (true, false, yes, no, 1, 0)",
    parse: (row, index) => BOOLS.get(row.text(index)) ?? BOOLS.get(row.trimmed(index).toLowerCase()),
  };
}

export function charParser(): CellParser {
  function parse(row: Row, index: number): unknown {
    const text = row.string(index);
    return [text, text.trim()].filter((spelling) => char(spelling).text === spelling).map(char)[0];
  }
  return { expected: "one char", parse };
}

export function enumParser({ def }: Type): CellParser {
  const find = entryFinder(def);
  return { expected: entryList(def), parse: (row, index) => find(row.string(index)) ?? find(row.trimmed(index)) };
}

export function jsonParser(type: Type): CellParser {
  // What JSON writes as a string is written without the quotes.
  const isBare = ["node", "function", "type", "field"].includes(type.kind);
  return {
    expected: `a \`${type.nonNull}\` as JSON`,
    parse: (row, index) => tryJson(isBare ? JSON.stringify(row.trimmed(index)) : row.text(index), type.nonNull),
  };
}

export function tryJson(text: string, type: Type): unknown {
  try {
    return parseJson(text, type);
  } catch (error) {
    if (error instanceof JsonError) return undefined;
    throw error;
  }
}

/** A bool, an int, a float or a String, as an `any` holds it. */
export function untypedParser(reading: Reading): CellParser {
  const numberAt = untypedNumber(reading);
  function parse(row: Row, index: number): unknown {
    const number = row.isQuoted(index) || reading.infer === false ? undefined : numberAt(row, index);
    if (number !== undefined) return number;
    const text = reading.trim ? row.string(index).trim() : row.string(index);
    if (row.isQuoted(index) || reading.infer === false) return text;
    return /^\s*(true|false)\s*$/i.test(text) ? /t/i.test(text) : text;
  }
  return { expected: "a value", parse };
}

/** An int or a float, as an `any` holds it. */
export function untypedNumber(reading: Reading): CellParser["parse"] {
  const mark = simpleMark(reading);
  return (row, index) => {
    const whole = simpleNumber(row, index, -1);
    if (!Number.isNaN(whole)) return whole + 0;
    const simple = simpleNumber(row, index, mark);
    if (!Number.isNaN(simple)) return box(simple);
    if (isLowerCase(row.input.bytes[row.starts[index]])) return undefined;
    const text = row.trimmed(index);
    const numeral = isPlainNumeral(text, mark) ? text : guessedNumeral(row, index, reading);
    if (numeral === undefined) return nonFinite(text);
    const value = Number(numeral);
    return (
      (/^-?\d+$/.test(numeral) ? exactInt(numeral) : undefined) ?? (Number.isFinite(value) ? box(value) : undefined)
    );
  };
}

function guessedNumeral(row: Row, index: number, reading: Reading): string | undefined {
  return mayBeNumber(row.trimmed(index), reading) ? numeralAt(row, index, reading) : undefined;
}

function isLowerCase(byte: number): boolean {
  return byte >= 0x61 && byte <= 0x7a;
}

/** With no type to go by, an address such as 192.168.100.200 or a telephone number must not pass for a number. */
function mayBeNumber(text: string, { decimal, thousands, commasInNumbers }: Reading): boolean {
  if (!/^[+\-−]?[.,]?\d(?!\d*[-/:])/.test(text)) return false;
  if (commasInNumbers && text.includes(",")) return true;
  const marks = (text.replace(/^[+\-−]|e[+-]?\d+$/gi, "").match(/\D/g) ?? []).filter((mark) => mark !== thousands);
  return (
    marks.length === 0 ||
    (marks.length === 1 && marks[0] === ".") ||
    marks.at(-1) === (decimal ?? (thousands === "." ? "," : ""))
  );
}
