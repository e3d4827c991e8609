// The circular functions and their inverses, from `x` to `y`, each followed by its gradient: `dx += dy · f′(x)`.

import { angleOf, cosOf, sinOf } from "./angles";
import {
  accumulate,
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

export function sin(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, sinOf(read(x, i, end)));
}

export function sinBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), cosOf(read(x, i, end)));
  }
}

export function cos(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, cosOf(read(x, i, end)));
}

export function cosBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), times(sinOf(read(x, i, end)), splat(-1)));
  }
}

export function tan(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, tanOf(read(x, i, end)));
}

export function tanBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const cosine = cosOf(read(x, i, end));
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), times(cosine, cosine)));
  }
}

export function asin(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, asinOf(read(x, i, end)));
}

export function asinBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), otherLeg(read(x, i, end))));
  }
}

export function acos(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, acosOf(read(x, i, end)));
}

export function acosBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), over(splat(-1), otherLeg(read(x, i, end))));
  }
}

export function atan(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, atanOf(read(x, i, end)));
}

export function atanBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), mulAdd(value, value, splat(1))));
  }
}

// @inline
function tanOf(x: v128): v128 {
  return over(sinOf(x), cosOf(x));
}

/** `√(1 − x²)`, without the cancellation near ±1. */
// @inline
function otherLeg(x: v128): v128 {
  return root(times(minus(splat(1), x), plus(splat(1), x)));
}

// @inline
function asinOf(x: v128): v128 {
  return withSignOf(x, angleOf(magnitude(x), otherLeg(x)));
}

// @inline
function acosOf(x: v128): v128 {
  return times(angleOf(root(minus(splat(1), x)), root(plus(splat(1), x))), splat(2));
}

// @inline
function atanOf(x: v128): v128 {
  return withSignOf(x, angleOf(magnitude(x), splat(1)));
}
