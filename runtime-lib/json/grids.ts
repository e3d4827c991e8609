// Decoders of tables and tensors.
import type { Table } from "../std/core/table.ts";
import type { Tensor } from "../std/core/tensor.ts";
import type { TensorType } from "../std/core/tensor-type.gen.ts";
import { builtin } from "../types/builtin.ts";
import { anything, type Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { isInt } from "../values/cast.ts";
import { fault } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import type { int } from "../values/int.ts";
import { readElements } from "./collections.ts";
import { Members } from "./members.ts";
import { readAnyNumber, readFloat, readInt } from "./scalars.ts";
import { CLOSE_ARRAY, Flaw, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts";
import { type Decoder, fitting, type JsonSource } from "./source.ts";

type Decoders = (type: Type) => Decoder;

export function tableDecoder(type: Type, decoderOf: Decoders): Decoder {
  const readRows = rowsDecoder(type.args[0], decoderOf);
  const readCell = decoderOf(anything);
  const column = new Members("a column's description", [{ name: "header", decode: decoderOf(builtin.String.orNull) }]);
  const members = new Members("a `Table`", [
    { name: "data", decode: readRows },
    { name: "cols", decode: (source) => readElements(source, () => readElements(source, readCell)) },
    { name: "meta", decode: (source) => readElements(source, () => column.read(source)[0]) },
  ]);

  return (source) => {
    const isObject = source.peek() === OPEN_OBJECT;
    const start = source.at;
    const [rows, columns, headers = []] = (isObject ? members.read(source) : [readRows(source)]) as (
      | unknown[]
      | undefined
    )[];
    if (!rows && !columns) throw new Flaw("mismatch", start, "a `Table` needs the member `data` or `cols`");
    return fitting(start, () => {
      const table = (type.def.implementation as typeof Table).new(type, Math.max(headers.length, columns?.length ?? 0));
      for (const row of rows ?? []) table.add_row(row);
      for (const [col, cells] of ((columns ?? []) as unknown[][]).entries()) {
        for (const [row, cell] of cells.entries()) table.set_cell(row, col, cell);
      }
      for (const [col, header] of headers.entries()) {
        if (typeof header === "string") table.setHeader(col, header);
      }
      return table;
    });
  };
}

/** Where the rows have a type, each cell is read as its field is declared, so that times and enums come back as such. */
function rowsDecoder(rowType: Type, decoderOf: Decoders): Decoder<unknown[]> {
  const cellTypes = rowType.def.fields.map((field) => rowType.resolve(field.type).orNull);
  const decoders = cellTypes.map(decoderOf);
  const readCell = decoderOf(anything);
  function readRow(source: JsonSource): unknown {
    if (source.peek() === OPEN_OBJECT && cellTypes.length > 0) return decoderOf(rowType)(source);
    let col = 0;
    const cells = readElements(source, () =>
      col < decoders.length ? toAny(decoders[col](source), cellTypes[col++]) : readCell(source),
    );
    return new GclArray(builtin.Array, cells);
  }
  return (source) => readElements(source, readRow);
}

interface Nested {
  readonly shape: number[];
  readonly numbers: unknown[];
}

export function tensorDecoder({ def }: Type, decoderOf: Decoders): Decoder {
  const Class = def.implementation as typeof Tensor;
  const members = new Members("a `Tensor`", [
    { name: "data", decode: readNested, required: true },
    { name: "shape", decode: (source) => readElements(source, readInt) },
    { name: "type", decode: decoderOf(Class.new().type().$type) },
  ]);
  return (source) => {
    const isObject = source.peek() === OPEN_OBJECT;
    const start = source.at;
    const [data, shape, type] = (isObject ? members.read(source) : [readNested(source)]) as [
      Nested,
      int[]?,
      TensorType?,
    ];
    return fitting(start, () => tensorOf(Class, data, shape?.map(Number), type ?? Class.new().type()));
  };
}

function tensorOf(
  Class: typeof Tensor,
  { shape: nesting, numbers }: Nested,
  given: number[] | undefined,
  type: TensorType,
): Tensor {
  const width = type.name.startsWith("c") ? 2 : 1;
  const shape = given ?? (width === 2 ? nesting.slice(0, -1) : nesting);
  if (shape.length === 0 && numbers.length === 0) return Class.new();
  const axes = width === 2 ? [...shape, 2] : shape;
  const isArranged = nesting.length === 1 || nesting.every((length, axis) => length === axes[axis]);
  if (!isArranged || axes.reduce((count, length) => count * length, 1) !== numbers.length) {
    throw fault(`the data does not fit the shape [${shape}]`);
  }
  const tensor = Class.zeros(type, shape);
  const data = tensor.writable();
  numbers.forEach((number, place) => {
    if (data instanceof BigInt64Array) data[place] = BigInt(wholeNumber(number, 64));
    else data[place] = Number(data instanceof Int32Array ? wholeNumber(number, 32) : number);
  });
  return tensor;
}

function wholeNumber(number: unknown, bits: number): int {
  const value = isInt(number) ? number : Number(number);
  if (isInt(value) && BigInt.asIntN(bits, BigInt(value)) === BigInt(value)) return value;
  throw fault(`${Number(number)} is not an int of ${bits} bits`);
}

/** Arrays of numbers inside each other, which must be all of one length at each depth. */
function readNested(source: JsonSource): Nested {
  const shape: number[] = [];
  const numbers: unknown[] = [];
  let dimensions: number | undefined;

  function readLevel(axis: number): void {
    const start = source.at;
    let length = 0;
    for (let more = source.open(CLOSE_ARRAY); more; more = source.next(CLOSE_ARRAY), length++) {
      if (source.peek() !== OPEN_ARRAY) dimensions ??= axis + 1;
      if (dimensions === axis + 1) numbers.push(source.atNumber() ? readAnyNumber(source) : readFloat(source));
      else if (source.peek() === OPEN_ARRAY) readLevel(axis + 1);
      else throw source.mismatch("an array");
    }
    shape[axis] ??= length;
    if (shape[axis] !== length)
      throw new Flaw("mismatch", start, `the shape needs ${shape[axis]} elements here, not ${length}`);
  }

  if (source.peek() !== OPEN_ARRAY) throw source.mismatch("an array of numbers");
  readLevel(0);
  return { shape, numbers };
}
