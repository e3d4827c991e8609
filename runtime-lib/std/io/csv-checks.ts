// Looking into a CSV file before importing it.
import { CellFault, type Row } from "../../csv/row.ts";
import type { CsvSettings } from "../../csv/settings.ts";
import { CsvStream } from "../../csv/stream.ts";
import * as core from "../../declared/core.gen.ts";
import { FileError } from "../../files/errors.ts";
import { Output, realPathOf } from "../../files/output.ts";
import { TextInput } from "../../files/text-input.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault, GclError } from "../../values/error.ts";
import { Table } from "../core/table.ts";
import { CsvValidateResult } from "./csv-columns.gen.ts";

export function sampleRows(path: string, settings: CsvSettings, offset: number, max: number): Table {
  const stream = new CsvStream(new TextInput(path), settings);
  stream.seek(Math.min(offset, stream.input.file.size));
  const table = new Table({}, core.Table);
  while (stream.hasNext() && stream.input.position < offset + max) addUnlessFailed(table, () => stream.next());
  nameColumns(table, stream.rows.header);
  return table;
}

export function addUnlessFailed(table: Table, read: () => unknown): void {
  try {
    table.add_row(read());
  } catch (error) {
    if (!(error instanceof GclError) || error instanceof FileError) throw error;
  }
}

export function nameColumns(table: Table, names: readonly string[]): void {
  names.slice(0, table.cols()).forEach((name, column) => {
    table.setHeader(column, name.trim());
  });
}

export function validateRows(
  path: string,
  settings: CsvSettings,
  maxRows: number,
  maxCopies: number,
  copyPath: string | null,
): CsvValidateResult {
  const { rows, decoders } = new CsvStream(new TextInput(path), settings);
  if (copyPath !== null && realPathOf(copyPath) === realPathOf(path)) {
    throw fault(`the failed rows of ${path} cannot be copied to that same file`);
  }
  const copies = copyPath !== null && maxCopies > 0 ? new Output(copyPath, false) : undefined;
  const width = settings.columns?.length ?? 0;
  const reads = Array.from({ length: width + 1 }, (_, column) => decoders.forColumn(column));
  const counts: number[] = new Array(width).fill(0);

  function invalidColumns(row: Row): number[] {
    const misshapen = rows.faultOf(width, true);
    if (misshapen) return [misshapen.column];
    const columns = Array.from({ length: Math.max(row.count, width) }, (_, column) => column);
    return columns.filter((column) => fails(() => reads[Math.min(column, width)](row, column)));
  }

  let lineCount = 0;
  let failCount = 0;
  for (; lineCount < maxRows && rows.load(); lineCount++) {
    const row = rows.take();
    const invalid = invalidColumns(row);
    while (counts.length < Math.max(row.count, (invalid[0] ?? -1) + 1)) counts.push(0);
    for (const column of invalid) counts[column]++;
    if (invalid.length > 0 && ++failCount <= maxCopies) copies?.write(`${rows.lastLine}\n`);
  }
  const invalid_count = GclArray.from(counts, builtin.int);
  return new CsvValidateResult({ line_count: lineCount, fail_count: failCount, invalid_count });
}

function fails(read: () => unknown): boolean {
  try {
    read();
    return false;
  } catch (thrown) {
    if (thrown instanceof CellFault) return true;
    throw thrown;
  }
}
