// Packs a run of numbers. Times, ids and sensor readings are whole or have few decimals, and lie close to their
// neighbours, so most runs are stored as differences between integers; an evenly spaced run takes no room per number.

import type { ByteReader, ByteWriter } from "./bytes.ts";

export const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

/** In place of a count of decimals: the numbers follow as they are in memory. */
const RAW = 0xff;

/** Steps up to this size can be subtracted from one another exactly. */
const MAX_STEP = 2 ** 52 - 1;

let scaled = new Float64Array(0);

/** Whether `value` comes back exactly from the integer `value × scale`. A negative zero does not. */
export function fitsScale(value: number, scale: number): boolean {
  const whole = Math.round(value * scale);
  return whole / scale === value && Math.abs(whole) <= Number.MAX_SAFE_INTEGER && (value !== 0 || 1 / value > 0);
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
    if (fitsScale(numbers[i], scale)) {
      integers[i] = Math.round(numbers[i] * scale);
    } else {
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

export function unpackNumbers(input: ByteReader, count: number): Float64Array {
  const numbers = new Float64Array(count);
  if (count === 0) return numbers;
  const decimals = input.byte();
  if (decimals === RAW) {
    input.start += input.bytes.copy(new Uint8Array(numbers.buffer), 0, input.start, input.start + count * 8);
    return numbers;
  }
  unpackIntegers(input, numbers);
  if (decimals > 0) {
    const scale = POWERS_OF_TEN[decimals];
    for (let i = 0; i < count; i++) numbers[i] /= scale;
  }
  return numbers;
}

function unpackIntegers(input: ByteReader, integers: Float64Array): void {
  integers[0] = input.signed();
  if (integers.length === 1) return;
  const least = input.signed();
  const unit = input.varint();
  let value = integers[0];
  for (let i = 1; i < integers.length; i++) {
    value += unit === 0 ? least : least + unit * input.varint();
    integers[i] = value;
  }
}
