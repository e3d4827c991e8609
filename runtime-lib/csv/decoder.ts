// From a row to a value, by a decoder that is prepared once for its type and format.
import * as core from "../declared/core.gen.ts";
import { quoted } from "../parsing/bytes.ts";
import { builtin } from "../types/builtin.ts";
import { anything, type Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { toAny } from "../values/float.ts";
import { Geo } from "../values/geo.ts";
import {
  boolParser,
  type CellParser,
  charParser,
  enumParser,
  floatParser,
  intParser,
  jsonParser,
  type Reading,
  untypedParser,
} from "./cells.ts";
import { type Cell, type Group, layoutOf, type Part, type Rest, restOf } from "./layout.ts";
import { CellFault, type Row } from "./row.ts";
import { type Column, isIgnored } from "./settings.ts";
import { stringParser } from "./string-cells.ts";
import { dateParser, durationParser, timeParser } from "./time-cells.ts";

/** Reads the value whose first cell is at `index`. Throws a `CellFault`. */
type Read<T = unknown> = (row: Row, index: number) => T;

interface Shape<T = unknown> {
  /** How many cells it takes, besides those of an array at its end. */
  readonly width: number;
  readonly read: Read<T>;
}

export interface RowDecoder<T = unknown> extends Shape<T> {
  /** It ends in an array. */
  readonly open: boolean;
}

export class Decoders {
  private readonly columns: readonly (Column | undefined)[];

  constructor(private readonly reading: Reading) {
    this.columns = reading.columns ?? [];
  }

  /** Without a type, a row is an array. */
  forRow(type: Type): RowDecoder {
    const part = layoutOf(type.kind === "any" ? builtin.Array : type.nonNull);
    const { width, read } = this.shape(part, 0);
    return { width: part.kind === "rest" ? this.columns.length : width, read, open: restOf(part) !== undefined };
  }

  /** Gives the values of the fields, and makes no object of them. */
  forFields(group: Group): RowDecoder<unknown[]> {
    return { ...this.fields(group, 0), open: restOf(group) !== undefined };
  }

  /** For one cell of an untyped row. */
  forColumn(position: number): Read {
    return this.shape(layoutOf(anything), position).read;
  }

  /** `position` says which of the format's columns it starts at. */
  private shape(part: Part, position: number): Shape {
    if (part.kind === "cell") return { width: 1, read: this.cell(part, this.columns[position]) };
    return part.kind === "rest" ? this.rest(part, position) : this.group(part, position);
  }

  private cell(cell: Cell, column: Column | undefined): Read {
    const type = cell.type.kind === "any" ? (column?.type ?? cell.type) : cell.type;
    if (type.kind === "null") return () => null;
    const { parse, expected } = this.parser(cell, type, column);
    const name = cell.path.join(".") || column?.name;
    const optional = cell.type.nullable && !column?.mandatory;
    const lenient = optional && !this.reading.strict && column === undefined;
    const takesText = type.kind === "string" || type.kind === "any";
    const takesEmpty = cell.type.kind === "string" && !cell.type.nullable && !column?.mandatory;
    const boxes = type !== cell.type && type.kind === "float";

    const invalid = (row: Row, index: number): null => {
      // Spaces between quotes are as good as nothing.
      if (row.trimmed(index) === "") return empty(row, index) as null;
      const cause = `expected ${expected}, found ${quoted(row.text(index))}`;
      if (!lenient) throw new CellFault(index, name, cause);
      this.reading.warn(new CellFault(index, name, `${cause}; this column's invalid cells are read as null`));
      return null;
    };

    function empty(row: Row, index: number): unknown {
      if (takesText && row.isQuoted(index)) return "";
      // Spaces are a string too, unless they are trimmed.
      const text = type.kind === "string" && index < row.count ? parse(row, index) : undefined;
      if (text || (text === "" && takesEmpty)) return text;
      if (optional) return null;
      throw new CellFault(
        index,
        name,
        `expected ${expected}, but the cell is ${index < row.count ? "empty" : "missing"}`,
      );
    }

    return (row, index) => {
      if (!row.hasContent(index)) return empty(row, index);
      const value = parse(row, index) ?? invalid(row, index);
      return boxes ? toAny(value, type) : value;
    };
  }

  private parser(cell: Cell, type: Type, column: Column | undefined): CellParser {
    const { reading } = this;
    const format = column?.format ?? cell.format;
    switch (type.kind) {
      case "any":
        return untypedParser(reading);
      case "bool":
        return boolParser();
      case "int":
        return intParser(reading);
      case "float":
        return floatParser(reading);
      case "char":
        return charParser();
      case "string":
        return stringParser(reading, column, cell.type.kind === "any");
      case "enum":
        return enumParser(type);
      case "time":
        return timeParser(format, reading);
      case "duration":
        return durationParser(format, reading);
      default:
        return type.def === core.Date.def ? dateParser(format, reading) : jsonParser(type);
    }
  }

  private group(group: Group, position: number): Shape {
    const { type } = group;
    const { width, read: readFields } = this.fields(group, position);
    const read: Read =
      group.kind === "geo"
        ? (row, index) => geoOf(readFields(row, index) as number[], index)
        : (row, index) => type.create(readFields(row, index));
    if (!type.nullable) return { width, read };
    const open = restOf(group) !== undefined;
    return {
      width,
      read: (row, index) => (isVacant(row, index, open ? row.count : index + width) ? null : read(row, index)),
    };
  }

  private fields({ parts }: Group, position: number): Shape<unknown[]> {
    const reads: Read[] = [];
    const offsets: number[] = [];
    let width = 0;
    for (const part of parts) {
      while (isIgnored(this.columns[position + width], part.type)) width++;
      const shape = this.shape(part, position + width);
      reads.push(shape.read);
      offsets.push(width);
      width += shape.width;
    }
    const blank: unknown[] = parts.map(() => null);
    function read(row: Row, index: number): unknown[] {
      const values = blank.slice();
      for (let i = 0; i < values.length; i++) values[i] = reads[i](row, index + offsets[i]);
      return values;
    }
    return { width, read };
  }

  private rest({ type, element }: Rest, position: number): Shape {
    // The elements that the format has columns for each get a shape of their own, and all others share the last.
    const shapes: Shape[] = [];
    let next = position;
    for (; next < this.columns.length; next += shapes[shapes.length - 1].width) shapes.push(this.shape(element, next));
    const described = next - position;
    const further = this.shape(element, next);
    // Spreadsheets pad short rows with empty cells.
    const dropsPadding = !element.type.nullable && element.type.kind !== "string";

    function read(row: Row, index: number): GclArray {
      let end = row.count;
      while (dropsPadding && end > index && !row.hasContent(end - 1)) end--;
      if (element.type.kind === "any") end = Math.max(end, index + described);
      const items: unknown[] = [];
      for (let at = index; at < end; ) {
        const shape = items.length < shapes.length ? shapes[items.length] : further;
        items.push(shape.read(row, at));
        at += shape.width;
      }
      return new GclArray(type.nonNull, items);
    }
    return { width: 0, read };
  }
}

function isVacant(row: Row, from: number, to: number): boolean {
  for (let index = from; index < to; index++) {
    if (row.hasContent(index) || row.isQuoted(index)) return false;
  }
  return true;
}

function geoOf([lat, lng]: number[], index: number): Geo {
  if (Math.abs(lat) <= 90 && Math.abs(lng) <= 180) return Geo.at(lat, lng);
  throw new CellFault(index, undefined, `latitude ${lat} and longitude ${lng} are not on the globe`);
}
