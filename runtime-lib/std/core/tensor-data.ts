// A tensor's elements, as one flat typed array. A complex element takes two places: the real part, then the imaginary.
import { isFloat, isInt, mismatch } from "../../values/cast.ts";
import { fault, type GclError } from "../../values/error.ts";
import { box, WholeFloat } from "../../values/float.ts";
import { add, type int, roundToInt, wrapToInt } from "../../values/int.ts";
import { TensorType } from "./tensor-type.gen.ts";

export type TensorData = Int32Array | BigInt64Array<ArrayBuffer> | Float32Array | Float64Array;

export function isComplex(type: TensorType): boolean {
  return type === TensorType.c128 || type === TensorType.c64;
}

/** The places that one element takes. */
export function widthOf(type: TensorType): number {
  return isComplex(type) ? 2 : 1;
}

export function arrayClassOf(type: TensorType): new (length: number) => TensorData {
  if (type === TensorType.i32) return Int32Array;
  if (type === TensorType.i64) return BigInt64Array;
  return type === TensorType.f32 || type === TensorType.c64 ? Float32Array : Float64Array;
}

/** `count` zeros. */
export function allocate(type: TensorType, count: number): TensorData {
  return new (arrayClassOf(type))(count * widthOf(type));
}

/** The number at a place, as an `any` holds it. */
export function read(data: TensorData, place: number): unknown {
  if (data instanceof Float64Array) return box(data[place]);
  if (data instanceof Float32Array) return box(data[place]);
  return data instanceof Int32Array ? data[place] : wrapToInt(data[place]);
}

export function addTo(data: TensorData, place: number, value: unknown): void {
  if (data instanceof Float64Array || data instanceof Float32Array) data[place] += toFloat(value);
  else writeInt(data, place, add(read(data, place) as int, toInt(value)));
}

/** Takes a number as an `any` holds it. */
export function write(data: TensorData, place: number, value: unknown): void {
  if (data instanceof Float64Array) data[place] = toFloat(value);
  else if (data instanceof Float32Array) data[place] = toFloat(value);
  else writeInt(data, place, toInt(value));
}

function writeInt(data: Int32Array | BigInt64Array, place: number, value: int): void {
  if (data instanceof BigInt64Array) data[place] = BigInt(value);
  else data[place] = typeof value === "number" ? value : Number(BigInt.asIntN(32, value));
}

export function toFloat(value: unknown): number {
  if (typeof value === "number") return value;
  if (value instanceof WholeFloat) return value.value;
  if (typeof value === "bigint") return Number(value);
  throw notANumber(value);
}

function toInt(value: unknown): int {
  if (isInt(value)) return value;
  if (isFloat(value)) return roundToInt(Number(value));
  throw notANumber(value);
}

function notANumber(value: unknown): GclError {
  return mismatch(value, "int` or `float");
}

/** Real numbers, in a new array of this type. */
export function pack(type: TensorType, values: readonly unknown[]): TensorData {
  const data = allocate(type, values.length);
  const width = widthOf(type);
  for (let i = 0; i < values.length; i++) write(data, i * width, values[i]);
  return data;
}

/** The same elements in another type; `data` itself if the types are the same. */
export function convert(data: TensorData, from: TensorType, to: TensorType): TensorData {
  if (from === to) return data;
  if (isComplex(from) && !isComplex(to)) {
    throw fault(`the elements of a \`${from.name}\` Tensor do not fit in \`${to.name}\`: take their real part first`);
  }
  const converted = allocate(to, data.length / widthOf(from));
  const step = widthOf(to) / widthOf(from);
  for (let i = 0; i < data.length; i++) write(converted, i * step, read(data, i));
  return converted;
}

/** Both arrays are of one class. They may overlap. */
export function copyInto(target: TensorData, source: TensorData, place = 0): void {
  (target as Float64Array).set(source as Float64Array, place);
}

/** Repeats one element all over `target`. */
export function fillWith(target: TensorData, element: TensorData): void {
  (target as Float64Array).fill(element[0] as number);
  if (element.length === 1) return;
  for (let i = 1; i < target.length; i += 2) target[i] = element[1];
}
