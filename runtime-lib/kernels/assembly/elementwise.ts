// Arithmetic on arrays of `n` elements. The result is `y`.

import { expOf, logOf } from "./elementary";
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
  write,
} from "./vector";

export function fill(n: usize, value: real, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, splat(value));
}

export function copy(n: usize, x: usize, y: usize): void {
  memory.copy(y, x, n * SIZE);
}

/** `y = a + b` */
export function sumOf(n: usize, a: usize, b: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, plus(read(a, i, end), read(b, i, end)));
}

/** `y = a − b` */
export function differenceOf(n: usize, a: usize, b: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, minus(read(a, i, end), read(b, i, end)));
}

/** `y = a · b` */
export function productOf(n: usize, a: usize, b: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, times(read(a, i, end), read(b, i, end)));
}

/** `y = a / b` */
export function quotientOf(n: usize, a: usize, b: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, over(read(a, i, end), read(b, i, end)));
}

/** `y = factor · x` */
export function scale(n: usize, x: usize, y: usize, factor: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, times(read(x, i, end), splat(factor)));
}

/** `y = factor · x + shift` */
export function affine(n: usize, x: usize, y: usize, factor: real, shift: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, mulAdd(read(x, i, end), splat(factor), splat(shift)));
}

/** `y += factor · x` */
export function addScaled(n: usize, x: usize, y: usize, factor: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) accumulate(y, i, end, read(x, i, end), splat(factor));
}

/** `y += factor · a · b` */
export function addProduct(n: usize, a: usize, b: usize, y: usize, factor: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR)
    accumulate(y, i, end, times(read(a, i, end), splat(factor)), read(b, i, end));
}

/** `y += factor · a / b` */
export function addQuotient(n: usize, a: usize, b: usize, y: usize, factor: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR)
    accumulate(y, i, end, over(read(a, i, end), read(b, i, end)), splat(factor));
}

export function absolute(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, magnitude(read(x, i, end)));
}

/** −1 or 1. A zero and a NaN stay as they are. */
export function sign(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    write(y, i, end, choose(less(splat(0), value), splat(1), choose(less(value, splat(0)), splat(-1), value)));
  }
}

export function squareRoot(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, root(read(x, i, end)));
}

export function exp(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, expOf(read(x, i, end)));
}

export function log(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, logOf(read(x, i, end)));
}

/** Turns each point `(x, y)` about the origin, in place. */
export function rotate(n: usize, x: usize, y: usize, cos: real, sin: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const first = read(x, i, end);
    const second = read(y, i, end);
    write(x, i, end, mulAdd(first, splat(cos), times(second, splat(-sin))));
    write(y, i, end, mulAdd(first, splat(sin), times(second, splat(cos))));
  }
}
