// The hyperbolic functions and their inverses, from `x` to `y`, each followed by its gradient: `dx += dy · f′(x)`.
// `tanh` is with the activations.

import { expm1OfNegative, expOf, log1pOf } from "./elementary";
import { real } from "./variant";
import {
  accumulate,
  choose,
  less,
  magnitude,
  minus,
  mulAdd,
  over,
  plus,
  read,
  root,
  SIZE,
  splat,
  times,
  VECTOR,
  withSignOf,
  write,
} from "./vector";

/** From here on `asinh` and `acosh` are `ln 2x` to the last digit, and their own formulas come near to overflowing. */
const LARGE = 1e9 as real;

export function sinh(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, sinhOf(read(x, i, end)));
}

export function sinhBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), coshOf(read(x, i, end)));
  }
}

export function cosh(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, coshOf(read(x, i, end)));
}

export function coshBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), sinhOf(read(x, i, end)));
  }
}

export function asinh(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, asinhOf(read(x, i, end)));
}

export function asinhBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), root(mulAdd(value, value, splat(1)))));
  }
}

export function acosh(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, acoshOf(read(x, i, end)));
}

export function acoshBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), rootOfSquareLessOne(read(x, i, end))));
  }
}

export function atanh(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, atanhOf(read(x, i, end)));
}

export function atanhBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), times(minus(splat(1), value), plus(splat(1), value))));
  }
}

/** `e^|x| · (e^(−2|x|) − 1 + shift) / 2`. The first factor comes in halves, since it overflows before the result does. */
// @inline
function halfSum(x: v128, shift: real): v128 {
  const half = expOf(times(magnitude(x), splat(0.5)));
  const factor = plus(expm1OfNegative(times(magnitude(x), splat(-2))), splat(shift));
  return times(times(times(factor, splat(0.5)), half), half);
}

// @inline
function sinhOf(x: v128): v128 {
  return withSignOf(x, halfSum(x, 0));
}

// @inline
function coshOf(x: v128): v128 {
  return halfSum(x, 2);
}

/** `ln(1 + excess)`, or `ln 2x` for a large `x`. */
// @inline
function inverseOf(x: v128, excess: v128): v128 {
  const isLarge = less(splat(LARGE), x);
  return plus(log1pOf(choose(isLarge, minus(x, splat(1)), excess)), v128.and(isLarge, splat(Math.LN2 as real)));
}

// @inline
function asinhOf(x: v128): v128 {
  const size = magnitude(x);
  const square = times(x, x);
  return withSignOf(x, inverseOf(size, plus(size, over(square, plus(splat(1), root(plus(square, splat(1))))))));
}

/** NaN for any `x` below 1. */
// @inline
function rootOfSquareLessOne(x: v128): v128 {
  return times(root(minus(x, splat(1))), root(plus(x, splat(1))));
}

// @inline
function acoshOf(x: v128): v128 {
  return inverseOf(x, plus(minus(x, splat(1)), rootOfSquareLessOne(x)));
}

// @inline
function atanhOf(x: v128): v128 {
  const size = magnitude(x);
  return withSignOf(x, times(log1pOf(times(over(size, minus(splat(1), size)), splat(2))), splat(0.5)));
}
