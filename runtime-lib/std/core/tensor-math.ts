// Arithmetic over all of a tensor's elements.
import { mul } from "../../dynamic/operators.ts";
import { allocate, isComplex, read, type TensorData, toFloat, write } from "./tensor-data.ts";
import { TensorDistance, type TensorType } from "./tensor-type.gen.ts";

export function sumOf(data: TensorData): number {
  if (data instanceof BigInt64Array) return Number(data.reduce((sum, value) => sum + value, 0n));
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += data[i];
  return sum;
}

/** Changes nothing if a product does not fit. */
export function scaleInPlace(data: TensorData, factor: unknown): void {
  const by = toFloat(factor);
  if (data instanceof Float64Array || data instanceof Float32Array) {
    for (let i = 0; i < data.length; i++) data[i] *= by;
    return;
  }
  const products = data.slice();
  for (let i = 0; i < data.length; i++) write(products, i, mul(read(data, i), factor));
  (data as Int32Array).set(products as Int32Array);
}

export function distanceBetween(a: TensorData, b: TensorData, measure: TensorDistance): number {
  if (measure === TensorDistance.cosine) return cosineDistance(a, b);
  let squares = 0;
  for (let i = 0; i < a.length; i++) squares += (Number(a[i]) - Number(b[i])) ** 2;
  return measure === TensorDistance.l2sq ? squares : Math.sqrt(squares);
}

function cosineDistance(a: TensorData, b: TensorData): number {
  let dot = 0;
  let aSquares = 0;
  let bSquares = 0;
  for (let i = 0; i < a.length; i++) {
    const x = Number(a[i]);
    const y = Number(b[i]);
    dot += x * y;
    aSquares += x * x;
    bSquares += y * y;
  }
  if (aSquares === 0 || bSquares === 0) return 1;
  // Rounding could take the result just outside 0 to 2.
  return Math.min(Math.max(1 - dot / (Math.sqrt(aSquares) * Math.sqrt(bSquares)), 0), 2);
}

/** One float of type `to` for each element, from its real and imaginary parts. */
export function mapParts(
  data: TensorData,
  from: TensorType,
  to: TensorType,
  part: (real: number, imaginary: number) => number,
): TensorData {
  const complex = isComplex(from);
  const parts = allocate(to, complex ? data.length / 2 : data.length);
  for (let i = 0; i < parts.length; i++) {
    parts[i] = complex ? part(Number(data[2 * i]), Number(data[2 * i + 1])) : part(Number(data[i]), 0);
  }
  return parts;
}
