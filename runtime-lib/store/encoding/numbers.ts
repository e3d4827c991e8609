// Packs a run of numbers. Times, ids and sensor readings are whole or have few decimals, and lie close to their
// neighbours, so most runs are stored as differences between integers; an evenly spaced run takes no room per number.

import type { ByteReader, ByteWriter } from "./bytes.ts";
import { newFloats } from "./floats.ts";

export const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

/** In place of a count of decimals: the numbers follow as they are in memory. */
const RAW = 0xff;

/** Steps up to this size can be subtracted from one another exactly. */
const MAX_STEP = 2 ** 52 - 1;

let scaled = new Float64Array(0);

/** The safe integer `value × scale`, or NaN unless `value` comes back from it exactly. A negative zero does not. */
export function digitsOf(value: number, scale: number): number {
  if (value === 0) return 1 / value > 0 ? 0 : Number.NaN;
  const digits = Math.floor(value * scale + 0.5);
  const isExact = scale === 1 ? digits === value : digits / scale === value;
  return isExact && Math.abs(digits) <= Number.MAX_SAFE_INTEGER ? digits : Number.NaN;
}

export function packNumbers(out: ByteWriter, numbers: Float64Array, count: number): void {
  if (count === 0) return;
  const header = out.end;
  const decimals = scaleToIntegers(numbers, count);
  if (decimals !== RAW) {
    out.byte(decimals);
    if (packIntegers(out, scaled, count) && out.end - header <= 1 + count * 8) return;
    out.end = header;
  }
  out.byte(RAW);
  out.copy(new Uint8Array(numbers.buffer, numbers.byteOffset, count * 8), 0, count * 8);
}

/** Fills `scaled` using the fewest decimals that lose nothing, and gives their count, or `RAW`. */
function scaleToIntegers(numbers: Float64Array, count: number): number {
  if (scaled.length < count) scaled = new Float64Array(count * 2);
  const integers = scaled;
  let decimals = 0;
  let scale = 1;
  for (let i = 0; i < count; i++) {
    integers[i] = digitsOf(numbers[i], scale);
    if (Number.isNaN(integers[i])) {
      if (++decimals === POWERS_OF_TEN.length) return RAW;
      scale = POWERS_OF_TEN[decimals];
      i = -1;
    }
  }
  return decimals;
}

/** The first integer, then each step as `least + unit × n`, with only `n` written, and not even that if `unit` is 0. */
function packIntegers(out: ByteWriter, integers: Float64Array, count: number): boolean {
  out.signed(integers[0]);
  if (count === 1) return true;
  let least = Infinity;
  for (let i = 1; i < count; i++) {
    const step = integers[i] - integers[i - 1];
    if (Math.abs(step) > MAX_STEP) return false;
    if (step < least) least = step;
  }
  let unit = 0;
  for (let i = 1; i < count && unit !== 1; i++) {
    const excess = integers[i] - integers[i - 1] - least;
    if (excess !== 0 && (unit === 0 || Math.floor(excess / unit) * unit !== excess)) unit = gcd(excess, unit);
  }
  out.signed(least);
  out.varint(unit);
  if (unit === 0) return true;
  for (let i = 1; i < count; i++) out.varint((integers[i] - integers[i - 1] - least) / unit);
  return true;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** The array may be longer than `count`. */
export function unpackNumbers(input: ByteReader, count: number): Float64Array {
  const numbers = newFloats(count);
  if (count === 0) return numbers;
  const decimals = input.byte();
  if (decimals === RAW) {
    input.start += input.bytes.copy(
      new Uint8Array(numbers.buffer),
      numbers.byteOffset,
      input.start,
      input.start + count * 8,
    );
    return numbers;
  }
  unpackIntegers(input, numbers, count);
  if (decimals > 0) {
    const scale = POWERS_OF_TEN[decimals];
    for (let i = 0; i < count; i++) numbers[i] /= scale;
  }
  return numbers;
}

function unpackIntegers(input: ByteReader, integers: Float64Array, count: number): void {
  integers[0] = input.signed();
  if (count === 1) return;
  const least = input.signed();
  const unit = input.varint();
  let value = integers[0];
  for (let i = 1; i < count; i++) {
    value += unit === 0 ? least : least + unit * input.varint();
    integers[i] = value;
  }
}

/** Reads a run if it is evenly spaced integers, and otherwise leaves it unread. */
export function unpackEvenRun(input: ByteReader, count: number): { first: number; step: number } | null {
  const { start } = input;
  if (count > 1 && input.byte() === 0) {
    const run = { first: input.signed(), step: input.signed() };
    if (input.varint() === 0 && Number.isSafeInteger(run.step * count)) return run;
  }
  input.start = start;
  return null;
}
