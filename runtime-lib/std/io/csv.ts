import { RowEncoder } from "../../csv/encoder.ts";
import { CsvStream } from "../../csv/stream.ts";
import * as core from "../../declared/core.gen.ts";
import type { Output } from "../../files/output.ts";
import { TextInput } from "../../files/text-input.ts";
import type { Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { fromSlot, mismatch } from "../../values/cast.ts";
import type { int } from "../../values/int.ts";
import { Table } from "../core/table.ts";
import { CsvAnalysisBase, CsvBase, CsvReaderBase, CsvWriterBase } from "./csv.gen.ts";
import type { CsvAnalysisConfig, CsvStatistics } from "./csv-analysis.gen.ts";
import { addUnlessFailed, nameColumns } from "./csv-checks.ts";
import type { CsvSharding, CsvValidateResult } from "./csv-columns.gen.ts";
import { CsvFormat } from "./csv-format.ts";
import { sourceFromStatistics } from "./csv-inference.ts";
import { settingsOf, shardingOf } from "./csv-settings.ts";
import { analyzeFiles } from "./csv-statistics.ts";
import { File } from "./file.ts";
import { Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

export class CsvReader<T = unknown> extends CsvReaderBase<T> {
  /** What the stream was opened with. */
  private usedFormat: CsvFormat | null = null;
  private usedSharding: CsvSharding | null = null;

  static new<T>(type: Type, path: string, format: CsvFormat | null): CsvReader<T> | null {
    return Reader.openNow(new CsvReader<T>({ path, format }, type));
  }

  static sample(path: string, format: CsvFormat | null, offset: int | null, max: int | null): Table {
    return CsvFormat.sample(path, format, offset, max);
  }

  static validate(...args: Parameters<typeof CsvFormat.validate>): CsvValidateResult {
    return CsvFormat.validate(...args);
  }

  /** The names in the file's header. */
  get header(): readonly string[] {
    return this.stream().rows.header;
  }

  read_to(target: unknown): void {
    const stream = this.stream();
    if (!stream.hasNext()) return void this.pastEnd();
    try {
      stream.nextInto(target);
    } finally {
      this.advance(stream);
    }
  }

  last_line(): string | null {
    return this.stream().rows.lastLine;
  }

  lastLine(): string | null {
    return this.last_line();
  }

  set_path(path: string): void {
    this.path = path;
    this.pos = null;
    this.reopen();
  }

  protected open(): CsvStream {
    const [settings, sharding] = [settingsOf(this.format), shardingOf(this.sharding)];
    return new CsvStream(new TextInput(this.path), settings, this.valueType, sharding);
  }

  protected override stream(): CsvStream {
    if (this.format !== this.usedFormat || this.sharding !== this.usedSharding) {
      this.usedFormat = this.format;
      this.usedSharding = this.sharding;
      this.reopen();
    }
    return super.stream() as CsvStream;
  }

  protected override pastEnd(): null {
    this.stream().rows.forgetLastLine();
    return super.pastEnd();
  }
}

export class CsvWriter<T = unknown> extends CsvWriterBase<T> {
  private encoder: RowEncoder | undefined = undefined;
  private usedFormat: CsvFormat | null = null;
  private started = false;

  static new<T>(type: Type, path: string, format: CsvFormat | null): CsvWriter<T> | null {
    return Writer.openNow(new CsvWriter<T>({ path, format }, type));
  }

  static new_append<T>(type: Type, path: string, format: CsvFormat | null): CsvWriter<T> | null {
    return Writer.openNow(new CsvWriter<T>({ path, format, append: true }, type));
  }

  write_line(line: string): void {
    this.putLine(line, this.output());
  }

  protected put(value: unknown, output: Output): void {
    if (this.encoder === undefined || this.format !== this.usedFormat) {
      this.encoder = new RowEncoder(settingsOf(this.format));
      this.usedFormat = this.format;
    }
    const row = this.encoder.row(value);
    const headerLines = Number(this.format?.header_lines ?? 0);
    const header =
      !this.started && headerLines > 0 && output.lastChar() === "" ? this.encoder.header(value) : undefined;
    // A reader passes over as many lines as the format says.
    if (header !== undefined) this.putLine(header + "\n".repeat(headerLines - 1), output);
    this.putLine(row, output);
  }

  private putLine(line: string, output: Output): void {
    // The last row of a file that is added to may lack its line end.
    if (!this.started && /[^\r\n]/.test(output.lastChar())) output.write("\n");
    this.started = true;
    output.write(`${line}\n`);
  }
}

export class Csv extends CsvBase {
  static analyze(files: GclArray, config: CsvAnalysisConfig | null): CsvStatistics {
    return analyzeFiles(files.elements.map(pathOf), config);
  }

  static generate(stats: CsvStatistics): string {
    return sourceFromStatistics(stats);
  }

  static sample(reader: CsvReader, maxLines: int | null): Table {
    const table = new Table({}, core.Table);
    while (table.rows() < (maxLines ?? Number.POSITIVE_INFINITY) && reader.can_read()) {
      addUnlessFailed(table, () => fromSlot(reader, 0, reader.read()));
    }
    const { fields } = reader.$type.args[0].def;
    nameColumns(table, fields.length > 0 ? fields.map(({ name }) => name) : reader.header);
    return table;
  }
}

export class CsvAnalysis extends CsvAnalysisBase {
  static analyze(files: unknown, config: CsvAnalysisConfig | null): CsvStatistics {
    return Csv.analyze(files instanceof GclArray ? files : GclArray.from([files]), config);
  }
}

function pathOf(file: unknown): string {
  if (file instanceof File) return file.path;
  if (typeof file === "string") return file;
  throw mismatch(file, "File` or `String");
}
