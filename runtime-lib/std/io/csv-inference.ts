// From what an analysis counted to the types of the columns.
import { type FieldSource, recordSource } from "../../csv/record-source.ts";
import * as io from "../../declared/io.gen.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import type { int } from "../../values/int.ts";
import type { CsvColumnStatistics, CsvStatistics } from "./csv-analysis.gen.ts";
import {
  type CsvColumn,
  CsvColumnBoolean,
  CsvColumnDate,
  CsvColumnDuration,
  CsvColumnFloat,
  CsvColumnIgnored,
  CsvColumnInteger,
  CsvColumnString,
  CsvColumnTime,
} from "./csv-columns.gen.ts";
import { type CsvMarks, marksOf } from "./csv-settings.ts";
import { ISO_PATTERN } from "./csv-statistics.ts";

export function inferredColumns(stats: CsvStatistics): GclArray<CsvColumn | null> {
  return GclArray.from(stats.columns.elements.map(narrowestColumn), io.CsvColumn.orNull);
}

export function sourceFromStatistics(stats: CsvStatistics): string {
  const fields = stats.columns.elements.map((counted, offset) => {
    const column = narrowestColumn(counted, offset);
    const entries = column instanceof CsvColumnString ? column.values?.elements : undefined;
    const patterns = Array.from(counted.date_format_count, ([pattern]) => `"${pattern}"`);
    const isInDoubt = column instanceof CsvColumnString && counted.string_count === 0 && patterns.length > 1;
    const remark = isInDoubt ? `Dates by ${patterns.join(" or ")}. Make it a time, with the right @format.` : undefined;
    return { ...fieldOf(column), entries: isInDoubt ? undefined : entries, remark };
  });
  return recordSource(fields, marksOf(stats));
}

export function sourceFromColumns(
  columns: readonly (CsvColumn | undefined)[],
  marks: CsvMarks,
  identColumn: int | null,
  timeColumn: int | null,
): string {
  const fields = columns.map((column, offset): FieldSource => {
    const field = column ? fieldOf(column) : { type: "any", nullable: true };
    if (offset === timeColumn) return { ...field, type: "time", nullable: false };
    return offset === identColumn ? { ...field, nullable: false } : field;
  });
  return recordSource(fields, marksOf(marks));
}

function narrowestColumn(stats: CsvColumnStatistics, offset: number): CsvColumn {
  const [bools, ints, floats, dates, strings] = [
    stats.bool_count,
    stats.int_count,
    stats.float_count,
    stats.date_count,
    stats.string_count,
  ].map(Number);
  const all = bools + ints + floats + dates + strings;
  const common = { name: stats.name, mandatory: all > 0 && stats.null_count === 0, offset };
  if (all === 0) return new CsvColumnString(common);
  if (bools === all) return new CsvColumnBoolean(common);
  if (ints === all) return new CsvColumnInteger(common);
  if (ints + floats === all) return new CsvColumnFloat(common);
  const format = dates === all ? patternOf(stats) : undefined;
  if (format !== undefined) return new CsvColumnDate({ ...common, format, as_time: true });

  const values = Array.from(stats.enumerable_count, ([value]) => value as string);
  const isEnumerable = strings + dates === all && values.length > 0;
  return new CsvColumnString({ ...common, values: isEnumerable ? GclArray.from(values, builtin.String) : null });
}

/** The pattern that fits every date; null if they need none; `undefined` if they could be misread. */
function patternOf({ date_format_count: counts, date_count }: CsvColumnStatistics): string | null | undefined {
  const patterns = Array.from(counts, ([pattern]) => pattern);
  if (patterns.every((pattern) => pattern === ISO_PATTERN || pattern.startsWith("%Y-%m-%d "))) return null;
  const fitting = patterns.filter((pattern) => counts.get(pattern) === date_count);
  const swapped = (pattern: string): string => pattern.replace(/%[dm]/g, (part) => (part === "%d" ? "%m" : "%d"));
  if (fitting.length > 0)
    return swapped(fitting[0]) !== fitting[0] && fitting.includes(swapped(fitting[0])) ? undefined : fitting[0];
  return patterns.every((pattern) => /^(%\+|%Y[-/]%m|%d\.%m\.%Y|%d.%b.%Y|%b %d, %Y)/.test(pattern)) ? null : undefined;
}

function fieldOf(column: CsvColumn): FieldSource {
  return { name: column.name ?? undefined, nullable: !column.mandatory, ...typeOf(column) };
}

function typeOf(column: CsvColumn): Pick<FieldSource, "type" | "format"> {
  if (column instanceof CsvColumnDate) {
    return { type: "time", format: { pattern: column.format ?? undefined, zone: column.tz?.name } };
  }
  if (column instanceof CsvColumnTime) return { type: "time", format: { unit: column.unit?.name } };
  if (column instanceof CsvColumnDuration) return { type: "duration", format: { unit: column.unit?.name } };
  if (column instanceof CsvColumnString) return { type: column.try_number || column.try_json ? "any" : "String" };
  if (column instanceof CsvColumnIgnored) return { type: "null" };
  if (column instanceof CsvColumnInteger) return { type: "int" };
  return { type: column instanceof CsvColumnFloat ? "float" : "bool" };
}
