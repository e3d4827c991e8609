// The data rows of a CSV file: past its header, without its blank rows, and with what it takes to explain a failure.
import { skipLine } from "../files/lines.ts";
import type { TextInput } from "../files/text-input.ts";
import { CR, LF, quoted } from "../parsing/bytes.ts";
import { fault } from "../values/error.ts";
import { filledCount, isTextOnly, MAX_HEADER_LINES } from "./header.ts";
import { isNumeral } from "./numerals.ts";
import { CellFault, type Row } from "./row.ts";
import { type Dialect, dialectOf } from "./separator.ts";
import type { CsvSettings, Sharding } from "./settings.ts";
import { Splitter } from "./splitter.ts";

export class Rows {
  /** The row that `load` found, or that `take` gave last. */
  readonly row: Row;
  readonly dialect: Dialect;
  /** The cells of the widest header line. */
  header: readonly string[] = [];
  private readonly splitter: Splitter;
  private readonly dataStart: number;
  /** A header that a title has pushed down among the data. */
  private strayHeader: { readonly position: number; readonly line: number } | undefined = undefined;
  private loaded = false;
  private insideLine = false;
  /** The last row that was taken: its text, or while that is in the window, where it is. */
  private lastText: string | null = null;
  private lastFrom = -1;
  private lastTo = -1;

  constructor(
    readonly input: TextInput,
    settings: CsvSettings,
    private readonly sharding?: Sharding,
  ) {
    this.dialect = dialectOf(input, settings);
    const { separator, separatorBytes, crEndsLines } = this.dialect;
    input.crEndsLines = crEndsLines;
    input.beforeMove = () => this.leaveWindow();
    this.splitter = new Splitter(input, separatorBytes, settings.quote ?? '"', separator === " " && !!settings.trim);
    this.row = this.splitter.row;
    const filledInLast = this.skipHeader();
    this.dataStart = input.position;
    if (filledInLast !== undefined && filledInLast <= 1) this.findStrayHeader();
  }

  /** The raw text of the row that was taken last. */
  get lastLine(): string | null {
    return this.lastFrom < 0 ? this.lastText : this.input.text(this.lastFrom, this.lastTo);
  }

  forgetLastLine(): void {
    this.lastText = null;
    this.lastFrom = -1;
  }

  /** From inside a line, goes on at the next. */
  seek(position: number): void {
    const { input } = this;
    input.seek(position);
    this.insideLine = false;
    if (input.position <= this.dataStart) {
      input.seek(this.dataStart);
    } else {
      input.seek(input.position - input.unitSize);
      input.fill(1);
      const before = input.bytes[input.at++];
      this.insideLine = before !== LF && !(before === CR && input.crEndsLines);
    }
    this.forgetLastLine();
  }

  /** Finds the next row, and stays before it. */
  load(): boolean {
    if (this.loaded) return true;
    if (this.insideLine) skipLine(this.input);
    this.insideLine = false;
    while (this.splitter.loadFilled()) {
      this.loaded = this.sharding === undefined || this.isInShard(this.sharding);
      if (this.loaded) return true;
      this.pass();
    }
    return false;
  }

  /** Goes past the row that was loaded. Its cells can be read until the input is next used. */
  take(): Row {
    const { row } = this;
    this.loaded = false;
    this.lastFrom = row.from;
    this.lastTo = row.to;
    this.input.at = row.next;
    this.insideLine = this.splitter.overlong;
    return row;
  }

  /**
   * What is wrong with the row that was taken, whatever its cells hold, for a reader that needs `width` of them and
   * takes no more unless it is `open`.
   */
  faultOf(width: number, open: boolean): CellFault | undefined {
    const { row, header, dialect, strayHeader } = this;
    if (dialect.rival !== undefined && width > 1) {
      const cause = `the format's \`separator\` is ${quoted(dialect.separator)}, but the file has ${quoted(dialect.rival)}`;
      return new CellFault(0, undefined, cause);
    }
    if (row.fault !== undefined) return row.fault;
    if (strayHeader !== undefined && this.input.positionOf(row.from) <= strayHeader.position) {
      const cause = `${quoted(row.text(0))} comes before the data, as a title or the header below one`;
      return new CellFault(0, undefined, `${cause}; set \`header_lines\` to ${strayHeader.line}`);
    }
    return row.count > header.length && header.length >= width && !open ? this.surplusCell() : undefined;
  }

  /** `path:line: column n (field), row at byte b: cause`, for the row that was taken. */
  explain({ column, field, cause }: CellFault): string {
    const { input, row } = this;
    const name = field ?? (this.header[column]?.trim().slice(0, 60) || undefined);
    const place = `${input.path}:${input.placeOf(row.from).line}: column ${column + 1}${name ? ` (${name})` : ""}`;
    return `${place}, row at byte ${input.positionOf(row.from)}: ${cause}`;
  }

  /** The way out, if the row that was taken may be a part of the header; else nothing. */
  headerHint(): string {
    const { input, row } = this;
    const { line } = input.placeOf(row.from);
    const mayBeHeader = line <= MAX_HEADER_LINES && isTextOnly(row.texts());
    return mayBeHeader ? `; if the row is a header, set \`header_lines\` to ${line}` : "";
  }

  /** If the row that was taken may be one number, cut at its decimal comma because nothing else is between cells. */
  splitNumber(): CellFault | undefined {
    const line = this.lastLine ?? "";
    if (!this.dialect.detected || this.header.length > 1 || this.row.count !== 2) return undefined;
    if (!/^-?\d+,\d+$/.test(line)) return undefined;
    const remedy = "if it is one number, set the format's `decimal_separator`";
    return new CellFault(0, undefined, `${quoted(line)} is taken for two cells; ${remedy}`);
  }

  private surplusCell(): CellFault | undefined {
    const { row, header } = this;
    for (let column = header.length; column < row.count && header.length > 0; column++) {
      if (!row.hasContent(column)) continue;
      const cause = `${quoted(row.text(column))} is beyond the header's last column`;
      return new CellFault(column, undefined, `${cause}; a cell that holds the separator needs quotes`);
    }
    return undefined;
  }

  private pass(): void {
    this.input.at = this.row.next;
    if (this.splitter.overlong) skipLine(this.input);
  }

  /** Gives the number of filled cells in its last line, if it has any lines. */
  private skipHeader(): number | undefined {
    const { row, dialect } = this;
    if (dialect.announced) skipLine(this.input);
    let filled: number | undefined;
    for (let line = 0; line < dialect.headerLines && this.splitter.load(); line++) {
      if (this.splitter.overlong) throw fault(this.explain(row.fault!));
      const cells = row.texts();
      filled = row.fault ? undefined : filledCount(cells);
      if (!row.fault && !row.blank && cells.length >= this.header.length) this.header = cells;
      this.pass();
    }
    return filled;
  }

  /** It is the first row of several cells, if that has only text and the next has a number. */
  private findStrayHeader(): void {
    const { input, row, splitter } = this;
    let cells: string[] = [];
    let position = 0;
    let line = 0;
    while (filledCount(cells) <= 1 && line < MAX_HEADER_LINES && splitter.loadFilled() && !row.fault) {
      cells = row.texts();
      position = input.position;
      line = input.placeOf(row.from).line;
      if (!isTextOnly(cells)) break;
      this.pass();
    }
    if (filledCount(cells) > 1 && isTextOnly(cells) && splitter.loadFilled() && row.texts().some(isNumeral)) {
      this.strayHeader = { position, line };
      this.header = cells;
    }
    input.seek(this.dataStart);
  }

  /** By FNV-1a. A row that has no such cell counts as having an empty one, so that exactly one shard sees it. */
  private isInShard({ id, column, modulo }: Sharding): boolean {
    const text = column < this.row.count ? this.row.trimmed(column) : "";
    let hash = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    return ((hash ^ (hash >>> 16)) >>> 0) % modulo === id;
  }

  private leaveWindow(): void {
    this.lastText = this.lastLine;
    this.lastFrom = -1;
    this.loaded = false;
  }
}
