import type { int } from "../../values/int.ts";
import type { Table } from "../core/table.ts";
import type { CsvStatistics } from "./csv-analysis.gen.ts";
import { sampleRows, validateRows } from "./csv-checks.ts";
import type { CsvValidateResult } from "./csv-columns.gen.ts";
import { CsvFormatBase } from "./csv-format.gen.ts";
import { inferredColumns, sourceFromColumns } from "./csv-inference.ts";
import { placedColumns, settingsOf } from "./csv-settings.ts";

export class CsvFormat extends CsvFormatBase {
  static infer(stats: CsvStatistics): CsvFormat {
    const { header_lines, separator, string_delimiter, decimal_separator, thousands_separator } = stats;
    const marks = { header_lines, separator, string_delimiter, decimal_separator, thousands_separator };
    return new CsvFormat({ ...marks, columns: inferredColumns(stats), columns_size: stats.columns.size() });
  }

  static generate(format: CsvFormat, identColumn: int | null, timeColumn: int | null): string {
    return sourceFromColumns(placedColumns(format), format, identColumn, timeColumn);
  }

  static sample(path: string, format: CsvFormat | null, offset: int | null, max: int | null): Table {
    return sampleRows(path, settingsOf(format), Number(offset ?? 0), Number(max ?? Number.POSITIVE_INFINITY));
  }

  static validate(
    path: string,
    format: CsvFormat,
    maxRows: int | null,
    maxInvalid: int | null,
    invalidPath: string | null,
  ): CsvValidateResult {
    const [rows, copies] = [maxRows, maxInvalid].map((max) => (max === null || max < 0 ? Infinity : Number(max)));
    return validateRows(path, settingsOf(format), rows, copies, invalidPath);
  }

  generateType(): string {
    return CsvFormat.generate(this, null, null);
  }
}
