// GCL's 64-bit integers.
import { fault } from "./error.ts";

/**
 * A `number` while it is a safe integer, and a `bigint` only beyond. With one form for each value, `===`, `<` and
 * `Map` keys need no help. There is no negative zero.
 */
export type int = number | bigint;

export const INT_MIN = -(2n ** 63n);
export const INT_MAX = 2n ** 63n - 1n;

/** Wraps to 64 bits, and gives the canonical form. */
export function wrapToInt(value: bigint): int {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -9007199254740991n && wrapped <= 9007199254740991n ? Number(wrapped) : wrapped;
}

/**
 * A safe integer that was computed as a double, as an int. V8 would keep it as a double, and then compile all
 * arithmetic that it reaches for doubles.
 */
export function fromWhole(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}

// The limits below are 2^53 − 1, written out: V8 folds a literal, but not a bundle's top-level constant.

export function add(a: int, b: int): int {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    // A result that had to be rounded is at least 2^53 in size, so it cannot pass as safe.
    if (sum <= 9007199254740991 && sum >= -9007199254740991) return sum;
  }
  return wideAdd(a, b);
}

export function sub(a: int, b: int): int {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (difference <= 9007199254740991 && difference >= -9007199254740991) return difference;
  }
  return wideSub(a, b);
}

export function mul(a: int, b: int): int {
  if (typeof a === "number" && typeof b === "number") {
    // Adding zero turns the -0 of `0 * -1` into 0.
    const product = a * b + 0;
    if (product <= 9007199254740991 && product >= -9007199254740991) return product;
  }
  return wideMul(a, b);
}

/** Truncates toward zero. */
export function div(a: number, b: int): number;
export function div(a: int, b: int): int;
export function div(a: int, b: int): int {
  if (typeof a === "number" && typeof b === "number" && b !== 0) {
    if (b > 0 && (a | 0) === a && (b | 0) === b) return ((a | 0) / (b | 0)) | 0;
    // Between safe integers, rounding the quotient never carries it to the next integer.
    return Math.trunc(a / b) + 0;
  }
  return wideDiv(a, b);
}

/** Takes the sign of the dividend. */
export function mod(a: int, b: number): number;
export function mod(a: int, b: int): int;
export function mod(a: int, b: int): int {
  if (typeof a === "number" && typeof b === "number" && b !== 0) {
    if ((a | 0) === a && (b | 0) === b) return ((a | 0) % (b | 0)) | 0;
    // On doubles, `%` is a call to a slow C function. This is as exact, since the product is no larger than `a`.
    return a - Math.trunc(a / b) * b;
  }
  return wideMod(a, b);
}

export function neg(a: int): int {
  return typeof a === "number" ? 0 - a : wrapToInt(-a);
}

/** A negative exponent gives the truncated reciprocal. */
export function power(base: int, exponent: int): int {
  if (exponent < 0) return base === -1 && mod(exponent, 2) !== 0 ? -1 : div(1, base === -1 ? 1 : base);
  let result: int = 1;
  for (let square = base, rest = exponent; rest > 0; rest = div(rest, 2)) {
    if (mod(rest, 2) === 1) result = mul(result, square);
    if (rest > 1) square = mul(square, square);
  }
  return result;
}

/** Rounds toward negative infinity; `b` is positive. */
export function floorDiv(a: int, b: int): int {
  return mod(a, b) < 0 ? sub(div(a, b), 1) : div(a, b);
}

/** `x as int`: to the nearest, halves away from zero. */
export function roundToInt(x: number): int {
  const rounded = x < 0 ? -Math.round(-x) : Math.round(x);
  if (rounded <= 9007199254740991 && rounded >= -9007199254740991) return fromWhole(rounded);
  if (rounded >= -(2 ** 63) && rounded < 2 ** 63) return BigInt(rounded);
  throw fault(`the float ${x} does not fit in an int`);
}

// The slow paths are functions of their own, so that the fast ones stay small enough to be inlined everywhere. The
// bundler copies the fast ones, which therefore name nothing else.

export function wideAdd(a: int, b: int): int {
  return wrapToInt(BigInt(a) + BigInt(b));
}

export function wideSub(a: int, b: int): int {
  return wrapToInt(BigInt(a) - BigInt(b));
}

export function wideMul(a: int, b: int): int {
  return wrapToInt(BigInt(a) * BigInt(b));
}

export function wideDiv(a: int, b: int): int {
  return wrapToInt(BigInt(a) / divisor(b));
}

export function wideMod(a: int, b: int): int {
  return wrapToInt(BigInt(a) % divisor(b));
}

function divisor(b: int): bigint {
  if (b === 0) throw fault("division by zero");
  return BigInt(b);
}
