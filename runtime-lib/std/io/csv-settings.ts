// From a program's `CsvFormat` to the engine's settings.
import { formatTime } from "../../calendar/format.ts";
import type { Column, CsvSettings, Sharding } from "../../csv/settings.ts";
import * as core from "../../declared/core.gen.ts";
import { builtin } from "../../types/builtin.ts";
import { asA } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import {
  CsvColumn,
  CsvColumnBoolean,
  CsvColumnDate,
  CsvColumnDuration,
  CsvColumnFloat,
  CsvColumnInteger,
  CsvColumnString,
  CsvColumnTime,
  type CsvSharding,
} from "./csv-columns.gen.ts";
import type { CsvFormat } from "./csv-format.ts";

const MAX_OFFSET = 1_000_000;

const ENCODINGS: Readonly<Record<string, Column["encoding"]>> = {
  base64: "base64",
  base64url: "base64url",
  hexadecimal: "hex",
};

/** The fields that a format shares with an analysis and its configuration. */
export type CsvMarks = Pick<
  CsvFormat,
  "header_lines" | "separator" | "string_delimiter" | "decimal_separator" | "thousands_separator"
>;

export function settingsOf(format: CsvFormat | null): CsvSettings {
  if (format === null) return {};
  return {
    ...marksOf(format),
    trim: format.trim ?? undefined,
    pattern: checkedPattern(format.format),
    zone: format.tz?.name,
    nearestTime: format.nearest_time ?? undefined,
    strict: format.strict ?? undefined,
    infer: format.infer ?? undefined,
    columns: placedColumns(format).map((column) => column && columnOf(column, format)),
  };
}

export function marksOf(marks: CsvMarks): CsvSettings {
  const headerLines = marks.header_lines === null ? undefined : Number(marks.header_lines);
  const separator = marks.separator?.text;
  const quote = marks.string_delimiter?.text;
  const decimal = marks.decimal_separator?.text;
  const thousands = marks.thousands_separator?.text;
  check((headerLines ?? 0) >= 0, "`header_lines` cannot be negative");
  check(!/[\r\n\0]/.test(separator ?? ""), "`separator` cannot be a line end or NUL");
  check(/^[!-~]$/.test(quote ?? '"'), "`string_delimiter` must be a visible ASCII char");
  check((separator ?? ",") !== (quote ?? '"'), "`separator` and `string_delimiter` must differ");
  check(decimal === undefined || decimal !== thousands, "`decimal_separator` and `thousands_separator` must differ");
  check(!/[\deE+-]/.test(`${decimal ?? ""}${thousands ?? ""}`), "the marks in a number cannot be digits, signs or `e`");
  return { headerLines, separator, quote, decimal, thousands };
}

export function shardingOf(sharding: CsvSharding | null): Sharding | undefined {
  if (sharding === null) return undefined;
  const [id, column, modulo] = [sharding.id, sharding.column, sharding.modulo].map(Number);
  if (id >= 0 && id < modulo && column >= 0) return { id, column, modulo };
  throw fault("a `CsvSharding` needs an `id` from 0 to `modulo` − 1, and a `column` from 0");
}

/** The format's columns by their place in a row. */
export function placedColumns(format: CsvFormat): (CsvColumn | undefined)[] {
  const placed: (CsvColumn | undefined)[] = [];
  format.columns?.elements.forEach((element, index) => {
    const column = asA(element, CsvColumn) ?? undefined;
    const offset = Number(column?.offset ?? index);
    check(offset >= 0 && offset < MAX_OFFSET, `the column offset ${offset} is out of bounds`);
    check(!column || !placed[offset], `two columns have the offset ${offset}`);
    placed[offset] ??= column;
  });
  return Array.from(placed);
}

function columnOf(column: CsvColumn, format: CsvFormat): Column {
  return { name: column.name ?? undefined, mandatory: column.mandatory ?? false, ...typingOf(column, format) };
}

function typingOf(column: CsvColumn, format: CsvFormat): Column {
  if (column instanceof CsvColumnString) {
    return {
      type: builtin.String,
      trim: column.trim ?? undefined,
      tryNumber: column.try_number ?? false,
      tryJson: column.try_json ?? false,
      encoding: ENCODINGS[column.encoder?.name ?? "plain"],
    };
  }
  if (column instanceof CsvColumnDate) {
    const zone = (column.tz ?? format.tz)?.name ?? "UTC";
    return {
      type: column.as_time ? builtin.time : core.Date,
      format: { pattern: checkedPattern(column.format), zone },
    };
  }
  if (column instanceof CsvColumnTime || column instanceof CsvColumnDuration) {
    const type = column instanceof CsvColumnTime ? builtin.time : builtin.duration;
    return { type, format: column.unit === null ? undefined : { unit: column.unit.name } };
  }
  if (column instanceof CsvColumnInteger) return { type: builtin.int };
  if (column instanceof CsvColumnFloat) return { type: builtin.float };
  return { type: column instanceof CsvColumnBoolean ? builtin.bool : builtin.null };
}

/** A bad pattern is refused once, here, and not by every row. */
export function checkedPattern(pattern: string | null): string | undefined {
  if (pattern !== null) formatTime(0, pattern, "UTC");
  return pattern ?? undefined;
}

function check(holds: boolean, rule: string): void {
  if (!holds) throw fault(`bad CSV format: ${rule}`);
}
