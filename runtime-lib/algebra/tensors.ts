// Between Tensors and the 64-bit arrays that the numeric code works on. What is read may be the tensor's own memory,
// so it is never written to.

import { Tensor } from "../std/core/tensor.ts";
import { convert, isComplex } from "../std/core/tensor-data.ts";
import { type Shape, shapeText } from "../std/core/tensor-shape.ts";
import { TensorType } from "../std/core/tensor-type.gen.ts";
import { fault, type GclError } from "../values/error.ts";
import type { Matrix } from "./numeric/matrix.ts";

export function wrongShape(name: string, tensor: Tensor, expected: string): GclError {
  return fault(`\`${name}\` has the shape ${shapeText(tensor.lengths)}, where ${expected} is needed`);
}

export function readReals(name: string, tensor: Tensor): Float64Array {
  const { elements } = tensor;
  if (isComplex(tensor.type())) throw fault(`\`${name}\` must have real elements, not \`${tensor.type().name}\``);
  if (elements instanceof BigInt64Array) return Float64Array.from(elements, Number);
  return elements instanceof Float64Array ? elements : new Float64Array(elements);
}

/** A real `[length]`, or without a `length` any that is not empty. */
export function readVector(name: string, tensor: Tensor, length?: number): Float64Array {
  checkVector(name, tensor, length);
  return readReals(name, tensor);
}

/** As `readVector`, from a real or complex tensor to pairs of a real and an imaginary part. */
export function readComplexVector(name: string, tensor: Tensor, length?: number): Float64Array {
  checkVector(name, tensor, length);
  return readComplex(tensor);
}

export function readComplex(tensor: Tensor): Float64Array {
  return convert(tensor.elements, tensor.type(), TensorType.c128) as Float64Array;
}

function checkVector(name: string, tensor: Tensor, length: number | undefined): void {
  if (tensor.dim() === 1 && (length === undefined ? tensor.size() > 0 : tensor.size() === length)) return;
  throw wrongShape(name, tensor, length === undefined ? "[n] with n from 1" : `[${length}]`);
}

/** A real `[rows, width]`, or without a `width` any that has a column. It may have no rows. */
export function readRows(name: string, tensor: Tensor, width?: number): Matrix {
  const [rows, columns] = tensor.lengths;
  if (tensor.dim() === 2 && (width === undefined ? columns > 0 : columns === width)) {
    return { rows, columns, data: readReals(name, tensor) };
  }
  throw wrongShape(name, tensor, width === undefined ? "[rows,n] with n from 1" : `[rows,${width}]`);
}

export function checkFinite(name: string, data: Float64Array): void {
  for (let i = 0; i < data.length; i++) {
    if (!Number.isFinite(data[i])) throw fault(`\`${name}\` must be finite, but its element ${i} is ${data[i]}`);
  }
}

/** An `f64` tensor that keeps `data`. */
export function tensorOf(data: Float64Array, shape: Shape = [data.length]): Tensor {
  return Tensor.wrap(TensorType.f64, shape, data);
}

export function tensorOfRows({ rows, columns, data }: Matrix): Tensor {
  return tensorOf(data, [rows, columns]);
}

/** Makes `out` an `f64` vector with these elements. */
export function writeVector(out: Tensor, data: Float64Array): Tensor {
  out.initZeros(TensorType.f64, [data.length]);
  (out.writable() as Float64Array).set(data);
  return out;
}

/** Makes `out` a `c128 [length]`, and gives its elements, all of which are to be written at once. */
export function complexOutput(out: Tensor, length: number): Float64Array {
  const fits = out.type() === TensorType.c128 && out.dim() === 1 && out.size() === length;
  if (!fits) out.initZeros(TensorType.c128, [length]);
  return out.writable() as Float64Array;
}
