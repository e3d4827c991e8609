// Activation functions from `x` to `y`, each followed by its gradient: `dx += dy · f′(x)`.
// A gradient takes `y` in place of `x` where that is cheaper.

import { expm1OfNegative, expOf, logOf, sigmoidOf, softplusOf, tanhOf } from "./elementary";
import { affine, exp, scale } from "./elementwise";
import { dot, maximum, sum } from "./reductions";
import { real } from "./variant";
import {
  accumulate,
  atLeast,
  atMost,
  choose,
  lanesWithin,
  less,
  magnitude,
  minus,
  mulAdd,
  over,
  plus,
  read,
  SIZE,
  splat,
  sumOfLanes,
  times,
  VECTOR,
  write,
} from "./vector";

/** `min(x, ceiling)` above the threshold, else `leak · (x − threshold)`. */
export function relu(n: usize, x: usize, y: usize, leak: real, threshold: real, ceiling: real): void {
  const end = n * SIZE;
  // Without a leak the result is 0 itself, not the −0 or NaN that a product may give.
  const leaks = v128.ne<real>(splat(leak), splat(0));
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    const below = v128.and(times(minus(value, splat(threshold)), splat(leak)), leaks);
    write(y, i, end, choose(v128.le<real>(value, splat(threshold)), below, atMost(value, splat(ceiling))));
  }
}

export function reluBackward(
  n: usize,
  x: usize,
  dy: usize,
  dx: usize,
  leak: real,
  threshold: real,
  ceiling: real,
): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    const above = v128.and(less(value, splat(ceiling)), splat(1));
    accumulate(dx, i, end, read(dy, i, end), choose(less(splat(threshold), value), above, splat(leak)));
  }
}

/** `slope · x + shift`, kept within `low..high`. */
export function clip(n: usize, x: usize, y: usize, slope: real, shift: real, low: real, high: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const line = mulAdd(read(x, i, end), splat(slope), splat(shift));
    write(y, i, end, atMost(atLeast(line, splat(low)), splat(high)));
  }
}

export function clipBackward(
  n: usize,
  x: usize,
  dy: usize,
  dx: usize,
  slope: real,
  shift: real,
  low: real,
  high: real,
): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const line = mulAdd(read(x, i, end), splat(slope), splat(shift));
    const isClipped = v128.or(less(line, splat(low)), less(splat(high), line));
    accumulate(dx, i, end, read(dy, i, end), v128.andnot(splat(slope), isClipped));
  }
}

/** `slope · x` above 0, else `alpha · (exp(rate · x) − 1)`, for a positive `rate`: ELU, CELU and SELU. */
export function elu(n: usize, x: usize, y: usize, slope: real, alpha: real, rate: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    const below = times(expm1OfNegative(times(atMost(value, splat(0)), splat(rate))), splat(alpha));
    write(y, i, end, choose(less(splat(0), value), times(value, splat(slope)), below));
  }
}

export function eluBackward(n: usize, x: usize, dy: usize, dx: usize, slope: real, alpha: real, rate: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    const below = times(expOf(times(value, splat(rate))), splat(alpha * rate));
    accumulate(dx, i, end, read(dy, i, end), choose(less(splat(0), value), splat(slope), below));
  }
}

export function sigmoid(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, sigmoidOf(read(x, i, end)));
}

export function sigmoidBackward(n: usize, y: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const result = read(y, i, end);
    accumulate(dx, i, end, read(dy, i, end), times(result, minus(splat(1), result)));
  }
}

/** `gain · tanh(rate · x)` */
export function tanh(n: usize, x: usize, y: usize, gain: real, rate: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR)
    write(y, i, end, times(tanhOf(times(read(x, i, end), splat(rate))), splat(gain)));
}

export function tanhBackward(n: usize, y: usize, dy: usize, dx: usize, gain: real, rate: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const result = read(y, i, end);
    accumulate(dx, i, end, read(dy, i, end), mulAdd(times(result, result), splat(-rate / gain), splat(rate * gain)));
  }
}

/** `ln(1 + eˣ)` */
export function softplus(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, softplusOf(read(x, i, end)));
}

export function softplusBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) accumulate(dx, i, end, read(dy, i, end), sigmoidOf(read(x, i, end)));
}

/** `x / (1 + |x|)` */
export function softsign(n: usize, x: usize, y: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const value = read(x, i, end);
    write(y, i, end, over(value, plus(magnitude(value), splat(1))));
  }
}

export function softsignBackward(n: usize, x: usize, dy: usize, dx: usize): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const divisor = plus(magnitude(read(x, i, end)), splat(1));
    accumulate(dx, i, end, read(dy, i, end), over(splat(1), times(divisor, divisor)));
  }
}

/** The softmax of each row of a matrix. */
export function softmax(rows: usize, columns: usize, x: usize, y: usize): void {
  const end = columns * SIZE;
  for (let row: usize = 0; row < rows * end; row += end) {
    affine(columns, x + row, y + row, 1, -maximum(columns, x + row));
  }
  exp(rows * columns, y, y);
  for (let row: usize = 0; row < rows * end; row += end) {
    scale(columns, y + row, y + row, 1 / sum(columns, y + row));
  }
}

export function softmaxBackward(rows: usize, columns: usize, y: usize, dy: usize, dx: usize): void {
  const end = columns * SIZE;
  for (let row: usize = 0; row < rows * end; row += end) {
    const mean = splat(dot(columns, y + row, dy + row));
    for (let i: usize = 0; i < end; i += VECTOR) {
      accumulate(dx + row, i, end, minus(read(dy + row, i, end), mean), read(y + row, i, end));
    }
  }
}

/** The logarithm of the softmax of each row of a matrix. */
export function logSoftmax(rows: usize, columns: usize, x: usize, y: usize): void {
  const end = columns * SIZE;
  for (let row: usize = 0; row < rows * end; row += end) {
    affine(columns, x + row, y + row, 1, -maximum(columns, x + row));
    let total = splat(0);
    for (let i: usize = 0; i < end; i += VECTOR) {
      total = plus(total, v128.and(expOf(read(y + row, i, end)), lanesWithin(i, end)));
    }
    affine(columns, y + row, y + row, 1, -v128.extract_lane<real>(logOf(splat(sumOfLanes(total))), 0));
  }
}

export function logSoftmaxBackward(rows: usize, columns: usize, y: usize, dy: usize, dx: usize): void {
  const end = columns * SIZE;
  for (let row: usize = 0; row < rows * end; row += end) {
    const total = splat(-sum(columns, dy + row));
    for (let i: usize = 0; i < end; i += VECTOR) {
      const change = mulAdd(expOf(read(y + row, i, end)), total, read(dy + row, i, end));
      accumulate(dx + row, i, end, change, splat(1));
    }
  }
}
