import * as core from "../../declared/core.gen.ts";
import { Group, type Style } from "../../text/form.ts";
import { builtin } from "../../types/builtin.ts";
import { Field, type Type } from "../../types/type.ts";
import type { SortOrder } from "../../values/array.gen.ts";
import { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { fault, isNull, outOfBounds } from "../../values/error.ts";
import { toAny } from "../../values/float.ts";
import type { int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { fieldOf, sortBy } from "../../values/sort.ts";
import { TableBase } from "./table.gen.ts";
import { TableColumnMapping, type TableColumnMeta } from "./table-column.gen.ts";
import { describeColumn } from "./table-meta.ts";
import { cellsOf, extract, rowOf } from "./table-rows.ts";

const MAX_ROWS = 100_000_000;
const MAX_COLUMNS = 1_000_000;

/** Keeps an array for each column, with cells as an `any` holds them. A column may lack its final nulls. */
export class Table<T = unknown> extends TableBase<T> {
  static new<T>(type: Type, cols: int, _meta?: boolean): Table<T> {
    const table = new Table<T>({}, type);
    table.widen(counted("column count", cols, MAX_COLUMNS));
    return table;
  }

  static $of<T>(type: Type, rows: readonly T[]): Table<T> {
    const table = new Table<T>({}, type);
    for (const row of rows) table.add_row(toAny(row, type.args[0]));
    return table;
  }

  /** Keeps the arrays, whose cells are as an `any` holds them. `keyed` marks the first as the keys of a sample. */
  static fromColumns(columns: readonly unknown[][], keyed = false): Table {
    const height = columns.reduce((most, cells) => Math.max(most, cells.length), 0);
    const arrays = columns.map((cells) => new GclArray(builtin.Array, cells));
    return new Table({ columns: GclArray.from(arrays, builtin.Array), height, keyed }, core.Table);
  }

  static applyMappings(table: Table, mappings: GclArray<TableColumnMapping>): Table {
    const columns = Array.from({ length: table.cols() }, (_, col) => table.column(col));
    mappings.elements.forEach((each, i) => {
      const { column, extractors } = asA(each, TableColumnMapping) ?? isNull(`mappings[${i}]`);
      if (column < 0 || column >= columns.length) throw outOfBounds("column", column, columns.length);
      const steps = cellsOf(extractors);
      columns.push(columns[Number(column)].map((cell) => steps.reduce(extract, cell)));
    });
    const result = Table.fromColumns(columns, table.keyed);
    result.height = table.height;
    result.headers = table.headers && GclArray.from(table.headers, builtin.String.orNull);
    return result;
  }

  /** Each row, as a new array of cells. */
  *[Symbol.iterator](): Iterator<unknown[]> {
    for (let row = 0; row < this.rows(); row++) yield this.row(row);
  }

  /** A new array of a column's cells, as an `any` holds them. */
  column(col: int | Field): unknown[] {
    const cells = this.columnAt(this.existingColumn(col)).elements.slice();
    while (cells.length < this.rows()) cells.push(null);
    return cells;
  }

  rows(): number {
    return this.height as number;
  }

  cols(): number {
    return this.columns?.size() ?? 0;
  }

  init(rows: int, cols: int): void {
    const reservedCols = counted("column count", cols, MAX_COLUMNS);
    this.reservedRows = edit(this, counted("row count", rows, MAX_ROWS));
    this.reservedCols = reservedCols;
  }

  get_cell(row: int, col: int | Field): unknown {
    const index = col instanceof Field ? col.offset : col;
    if (row < 0 || (row >= this.height && row >= this.reservedRows)) throw outOfBounds("row", row, this.height);
    if (index < 0 || (index >= this.cols() && index >= this.reservedCols))
      throw outOfBounds("column", index, this.cols());
    return index < this.cols() ? cellAt(this.columnAt(index), row) : null;
  }

  set_cell(row: int, col: int | Field, value: unknown): void {
    const index = counted("column", col instanceof Field ? col.offset : col, MAX_COLUMNS - 1);
    const line = counted("row", row, MAX_ROWS - 1);
    this.widen(index + 1);
    const column = this.columnAt(index);
    while (column.size() < line) column.add(null);
    if (line < column.size()) column.set(line, value);
    else column.add(value);
    if (line >= this.height) this.height = edit(this, line + 1);
  }

  get_row(row: int): T {
    return rowOf(this.row(this.existingRow(row)), this.$type.args[0]) as T;
  }

  set_row(row: int, value: unknown): void {
    const line = counted("row", row, MAX_ROWS - 1);
    const cells = cellsOf(value);
    const width = line < this.height ? Math.max(cells.length, this.cols()) : cells.length;
    for (let col = 0; col < width; col++) this.set_cell(line, col, col < cells.length ? cells[col] : null);
    if (line >= this.height) this.height = edit(this, line + 1);
  }

  add_row(value: unknown): void {
    this.set_row(this.height, value);
  }

  remove_row(row: int): void {
    this.remove(this.existingRow(row), Number(row) + 1);
  }

  remove(from: int, to: int): void {
    if (from < 0) throw outOfBounds("row", from, this.height);
    const [first, end] = [Number(from), Math.min(Number(to), this.rows())];
    if (first >= end) return;
    for (const column of this.columns ?? []) column.$removeRange(first, end);
    this.height = edit(this, this.rows() - (end - first));
  }

  sort(col: int | Field, order: SortOrder | boolean): void {
    this.sortRows(this.column(col), typeof order === "boolean" ? !order : order.name === "desc");
  }

  sort_by(col: int | Field, field: Field, order: SortOrder): void {
    this.sortRows(
      this.column(col).map((cell) => fieldOf(cell, field)),
      order.name === "desc",
    );
  }

  setHeader(col: int, name: string): void {
    const index = this.existingColumn(col);
    this.headers ??= replace(this, GclArray.from<string | null>([], builtin.String.orNull), null);
    while (this.headers.size() <= index) this.headers.add(null);
    this.headers.set(index, name);
  }

  getMeta(col: int): TableColumnMeta {
    const header = this.headers?.elements[Number(col)] ?? null;
    return describeColumn(this.column(col), header, this.keyed && col === 0);
  }

  $form(style: Style): unknown {
    const rows = [...this];
    if (style === "json7") return rows;
    if (style === "notation")
      return new Group(
        "Table",
        rows.map((row) => [undefined, row]),
      );
    const meta = Array.from({ length: this.cols() }, (_, col) => this.getMeta(col));
    return new Group("core.Table", Object.entries({ meta, data: rows }));
  }

  private row(row: number): unknown[] {
    return this.columns?.elements.map((column) => cellAt(column, row)) ?? [];
  }

  private columnAt(index: int): GclArray {
    return this.columns!.get(index);
  }

  private existingRow(row: int): number {
    if (row < 0 || row >= this.height) throw outOfBounds("row", row, this.height);
    return Number(row);
  }

  private existingColumn(col: int | Field): number {
    const index = col instanceof Field ? col.offset : col;
    if (index < 0 || index >= this.cols()) throw outOfBounds("column", index, this.cols());
    return Number(index);
  }

  private widen(cols: number): void {
    this.columns ??= replace(this, GclArray.from<GclArray>([], builtin.Array), null);
    while (this.columns.size() < cols) this.columns.add(new GclArray(builtin.Array, []));
  }

  private sortRows(keys: readonly unknown[], descending: boolean): void {
    const order = keys.map((_, row) => row);
    sortBy(order, descending, keys);
    for (const column of this.columns ?? []) {
      while (column.size() < order.length) column.add(null);
      const cells = edit(column, column.elements.slice());
      for (let row = 0; row < order.length; row++) column.$put(row, cells[order[row]]);
    }
  }
}

function cellAt(column: GclArray, row: int): unknown {
  return row < column.size() ? column.get(row) : null;
}

function counted(what: string, value: int, limit: number): number {
  if (value < 0 || value > limit) throw fault(`the ${what} ${value} is out of bounds: a Table's is 0 to ${limit}`);
  return value as number;
}
