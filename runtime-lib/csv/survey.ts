// Finds the settings that a file's first rows call for.
import { TextInput } from "../files/text-input.ts";
import { filledCount, isTextOnly, MAX_HEADER_LINES } from "./header.ts";
import { AMBIGUOUS, plainNumeral } from "./numerals.ts";
import { Rows } from "./rows.ts";
import { dialectOf } from "./separator.ts";
import type { CsvSettings } from "./settings.ts";

const SURVEYED_ROWS = 1000;

/** `given`, with the header, separator, quote and marks of numbers filled in. */
export function survey(path: string, given: CsvSettings): CsvSettings {
  const quote = given.quote ?? quoteOf(path, given);
  const separator = given.separator ?? dialectOf(new TextInput(path), { ...given, quote }).rival;
  const rows = new Rows(new TextInput(path), { ...given, quote, separator });
  const cells: string[][] = [];
  const lines: number[] = [];
  while (cells.length < SURVEYED_ROWS && rows.load()) {
    if (lines.length < MAX_HEADER_LINES) lines.push(rows.input.placeOf(rows.row.from).line);
    cells.push(
      rows
        .take()
        .texts()
        .map((cell) => cell.trim()),
    );
  }
  const marks = marksIn(cells.flat());
  const decimal = given.decimal ?? (given.thousands === marks.decimal ? undefined : marks.decimal);
  return {
    headerLines: given.headerLines ?? headerLinesOf(cells, lines),
    separator: rows.dialect.separator,
    quote,
    decimal,
    thousands: given.thousands ?? (marks.thousands === decimal ? undefined : marks.thousands),
  };
}

function quoteOf(path: string, given: CsvSettings): string {
  const rows = new Rows(new TextInput(path), given);
  let singles = 0;
  for (let count = 0; count < SURVEYED_ROWS && rows.load(); count++) {
    const row = rows.take();
    for (let index = 0; index < row.count; index++) {
      if (row.isQuoted(index)) return '"';
      if (/^'.*'$/s.test(row.trimmed(index))) singles++;
    }
  }
  return singles > 1 ? "'" : '"';
}

/**
 * A first row of text only is a header. So is one between the data and a title or remarks, which fill few cells.
 * `lines` says where the first rows are.
 */
function headerLinesOf(rows: readonly string[][], lines: readonly number[]): number {
  const widths = rows.slice(0, lines.length).map(filledCount);
  const wide = widths.findIndex((width) => width > 1 && 2 * width > Math.max(...widths));
  if (wide > 0 && wide + 1 < rows.length && isTextOnly(rows[wide]) && !isTextOnly(rows[wide + 1])) return lines[wide];
  return rows.length > 0 && isTextOnly(rows[0]) ? lines[0] : 0;
}

/** By the numbers that can be read in only one way. */
function marksIn(cells: readonly string[]): { decimal?: string; thousands?: string } {
  const decimals = new Set<string>();
  const thousands = new Set<string>();
  let inDoubt = false;
  for (const cell of cells) {
    // With these marks, neither `1,234` nor `1.234` is taken for granted.
    const numeral = plainNumeral(cell, { decimal: "\0", thousands: "\x01" });
    if (numeral === AMBIGUOUS) inDoubt ||= cell.includes(",");
    if (typeof numeral !== "string" || !numeral.includes(".")) continue;
    const marks = cell.replace(/^\D(?=.*[.,])|e.*$/gi, "").match(/\D/g) ?? ["."];
    decimals.add(marks[marks.length - 1]);
    if (marks.length > 1) thousands.add(marks[0]);
  }
  const only = (found: Set<string>): string | undefined => (found.size === 1 ? [...found][0] : undefined);
  return { decimal: decimals.size === 0 && !inDoubt ? "." : only(decimals), thousands: only(thousands) };
}
