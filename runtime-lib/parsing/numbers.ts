// Decimal numbers, read without losing a digit.
import { INT_MAX, INT_MIN, type int, wrapToInt } from "../values/int.ts";

/** Up to this many digits fit a double exactly, so one division by a power of ten rounds correctly. */
export const EXACT_DIGITS = 15;

export const POWERS_OF_TEN: readonly number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** No int needs more digits, and `BigInt` is slow on very many. */
const MAX_DIGITS = 40;

/** The int that a decimal such as `12`, `3.0` or `1e3` equals; `undefined` if there is none. */
export function exactInt(text: string): int | undefined {
  if (text.length <= EXACT_DIGITS && /^-?\d+$/.test(text)) return Number(text) + 0;
  const scaled = scale(text, 1n);
  return scaled?.exact ? scaled.value : undefined;
}

/** A decimal times `factor`, to the nearest int; `undefined` if that is out of range. */
export function scaledInt(text: string, factor: number): int | undefined {
  return scale(text, BigInt(factor))?.value;
}

function scale(text: string, factor: bigint): { value: int; exact: boolean } | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const all = (whole + fraction).replace(/^0+/, "");
  if (all === "") return { value: 0, exact: true };

  const digits = all.slice(0, MAX_DIGITS);
  const power = Number(exponent) - fraction.length + all.length - digits.length;
  if (power > MAX_DIGITS) return undefined;
  if (power < -2 * MAX_DIGITS) return { value: 0, exact: false };

  const product = BigInt(digits) * factor * 10n ** BigInt(Math.max(power, 0));
  const divisor = 10n ** BigInt(Math.max(-power, 0));
  const size = (product + divisor / 2n) / divisor;
  const value = sign === "-" ? -size : size;
  if (value < INT_MIN || value > INT_MAX) return undefined;
  return { value: wrapToInt(value), exact: product % divisor === 0n && !/[1-9]/.test(all.slice(MAX_DIGITS)) };
}

const NON_FINITE = new Map([
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
  ["-Infinity", Number.NEGATIVE_INFINITY],
]);

/** The float that one of the three words stands for. */
export function nonFinite(text: string): number | undefined {
  return NON_FINITE.get(text);
}
