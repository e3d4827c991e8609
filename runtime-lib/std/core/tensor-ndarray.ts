// Between a tensor's flat elements and the `ndarray` package.
import ndarray, { type NdArray } from "ndarray";
import { fault } from "../../values/error.ts";
import { arrayClassOf, isComplex, type TensorData } from "./tensor-data.ts";
import { countOf, shapeText } from "./tensor-shape.ts";
import { TensorType } from "./tensor-type.gen.ts";

export function toNdarray(type: TensorType, shape: Iterable<number>, data: TensorData): NdArray<TensorData> {
  return ndarray(data as Float64Array, isComplex(type) ? [...shape, 2] : [...shape]);
}

/** The real type that holds an array's elements: `f64`, unless they are of another tensor type already. */
export function naturalType({ data }: NdArray<ndarray.Data>): TensorType {
  const others = [TensorType.i32, TensorType.i64, TensorType.f32];
  return others.find((type) => data instanceof arrayClassOf(type)) ?? TensorType.f64;
}

export function shapeOf({ shape }: NdArray<ndarray.Data>, type: TensorType): number[] {
  if (!isComplex(type)) return shape;
  if (shape.at(-1) !== 2) throw fault(`complex elements need a shape that ends in 2, not ${shapeText(shape)}`);
  return shape.slice(0, -1);
}

/** The array's own memory if it is laid out as a tensor's is, else a copy. */
export function elementsOf(array: NdArray<ndarray.Data>, type: TensorType): TensorData {
  const { data, shape, stride, offset, size } = array;
  const Elements = arrayClassOf(type);
  const rowMajor = shape.every((length, axis) => length <= 1 || stride[axis] === countOf(shape, axis + 1));
  if (rowMajor && data instanceof Elements) return data.subarray(offset, offset + size);
  const copy = new Elements(size);
  const pos = shape.map(() => 0);
  for (let i = 0; i < size; i++) {
    const value = array.get(...pos);
    copy[i] = type === TensorType.i64 ? BigInt(value) : Number(value);
    for (let axis = pos.length - 1; axis >= 0 && ++pos[axis] === shape[axis]; axis--) pos[axis] = 0;
  }
  return copy;
}
