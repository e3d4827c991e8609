// One step of each optimizer, on `n` weights `w` with gradients `g`. The other arrays are the optimizer's memory.

import { real } from "./variant";
import {
  accumulate,
  atLeast,
  choose,
  LANES,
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

const LEAST_NORMAL = (LANES === 2 ? f64.MIN_NORMAL_VALUE : f32.MIN_NORMAL_VALUE) as real;

/** `size`, with the sign of `x`, or 0 where `x` is. */
// @inline
function signedAs(x: v128, size: v128): v128 {
  return v128.and(choose(splat(-0.0), x, size), v128.ne<real>(x, splat(0)));
}

/** The memory of a weight that gets no gradient decays into subnormal numbers, on which processors are very slow. */
// @inline
function flushed(x: v128): v128 {
  return v128.andnot(x, less(magnitude(x), splat(LEAST_NORMAL)));
}

/** Replaces a vector of `memory` by `keep · memory + gain · x`, and gives that. */
// @inline
function blend(memory: usize, at: usize, end: usize, keep: f64, gain: f64, x: v128): v128 {
  const blended = flushed(mulAdd(read(memory, at, end), splat(keep as real), times(x, splat(gain as real))));
  write(memory, at, end, blended);
  return blended;
}

/** `g = g / batches + l1 · sign(w) + 2 · l2 · w` */
export function regularize(n: usize, w: usize, g: usize, batches: real, l1: real, l2: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const weight = read(w, i, end);
    const penalty = mulAdd(weight, splat(2 * l2), signedAs(weight, splat(l1)));
    write(g, i, end, plus(over(read(g, i, end), splat(batches)), penalty));
  }
}

/** `v = decay · v + g`, then `w −= vRate · v + gRate · g`: classical and Nesterov momentum. */
export function momentumStep(n: usize, w: usize, g: usize, v: usize, decay: real, vRate: real, gRate: real): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const slope = read(g, i, end);
    const velocity = blend(v, i, end, decay, 1, slope);
    write(w, i, end, minus(read(w, i, end), mulAdd(velocity, splat(vRate), times(slope, splat(gRate)))));
  }
}

/** `a = keep · a + gain · g²`, then `w −= rate · g / (√a + epsilon)`: AdaGrad and RMSprop. */
export function rootMeanStep(
  n: usize,
  w: usize,
  g: usize,
  a: usize,
  keep: real,
  gain: real,
  rate: real,
  epsilon: real,
): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const slope = read(g, i, end);
    const squares = blend(a, i, end, keep, gain, times(slope, slope));
    accumulate(w, i, end, over(slope, plus(root(squares), splat(epsilon))), splat(-rate));
  }
}

/** `a` is the running mean of the squared gradients, and `u` that of the squared changes. */
export function adaDeltaStep(
  n: usize,
  w: usize,
  g: usize,
  a: usize,
  u: usize,
  decay: real,
  rate: real,
  epsilon: real,
): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const slope = read(g, i, end);
    const squares = blend(a, i, end, decay, 1 - decay, times(slope, slope));
    const change = times(slope, root(over(plus(read(u, i, end), splat(epsilon)), plus(squares, splat(epsilon)))));
    blend(u, i, end, decay, 1 - decay, times(change, change));
    accumulate(w, i, end, change, splat(-rate));
  }
}

/** `1 − betaᵗ`: how much of a running mean that started at 0 is made of data after `t` steps. */
function filledShare(beta: f64, t: f64): f64 {
  let power = 1.0;
  let square = beta;
  for (let rest = t as u64; rest > 0; rest >>= 1) {
    if (rest & 1) power *= square;
    square *= square;
  }
  return 1 - power;
}

/** Step `t` of Adam, or of Nadam if it `looksAhead`. `m` is the running mean of `g`, and `v` that of `g²`. */
export function adamStep(
  n: usize,
  w: usize,
  g: usize,
  m: usize,
  v: usize,
  t: f64,
  beta1: f64,
  beta2: f64,
  rate: f64,
  epsilon: f64,
  looksAhead: bool,
): void {
  // Both rules are `w −= (mRate · m + gRate · g) / (√v + floor)`, with the bias corrections in these three.
  const correction = sqrt(filledShare(beta2, t));
  const mShare = looksAhead ? beta1 / filledShare(beta1, t + 1) : 1 / filledShare(beta1, t);
  const gShare = looksAhead ? (1 - beta1) / filledShare(beta1, t) : 0.0;
  const mRate = (rate * correction * mShare) as real;
  const gRate = (rate * correction * gShare) as real;
  const floor = (looksAhead ? epsilon * correction : epsilon) as real;
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const slope = read(g, i, end);
    const mean = blend(m, i, end, beta1, 1 - beta1, slope);
    const squares = blend(v, i, end, beta2, 1 - beta2, times(slope, slope));
    const change = mulAdd(mean, splat(mRate), times(slope, splat(gRate)));
    write(w, i, end, minus(read(w, i, end), over(change, plus(root(squares), splat(floor)))));
  }
}

/** Step `t` of AdaMax. `m` is the running mean of `g`, and `u` the decaying maximum of its size. */
export function adaMaxStep(
  n: usize,
  w: usize,
  g: usize,
  m: usize,
  u: usize,
  t: f64,
  beta1: f64,
  beta2: real,
  rate: f64,
  epsilon: real,
): void {
  const factor = (-rate / filledShare(beta1, t)) as real;
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const slope = read(g, i, end);
    const mean = blend(m, i, end, beta1, 1 - beta1, slope);
    const peak = flushed(atLeast(magnitude(slope), times(read(u, i, end), splat(beta2))));
    write(u, i, end, peak);
    accumulate(w, i, end, over(mean, plus(peak, splat(epsilon))), splat(factor));
  }
}

/** FTRL-Proximal (McMahan et al., 2013), with `squares` for the paper's n. */
export function ftrlStep(
  n: usize,
  w: usize,
  g: usize,
  z: usize,
  squares: usize,
  rate: real,
  lambda1: real,
  lambda2: real,
  beta: real,
): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    const slope = read(g, i, end);
    const weight = read(w, i, end);
    const before = root(read(squares, i, end));
    const after = root(blend(squares, i, end, 1, 1, times(slope, slope)));
    const linear = blend(z, i, end, 1, 1, minus(slope, over(times(minus(after, before), weight), splat(rate))));
    const excess = atLeast(minus(magnitude(linear), splat(lambda1)), splat(0));
    const divisor = plus(over(plus(after, splat(beta)), splat(rate)), splat(lambda2));
    const next = minus(splat(0), over(signedAs(linear, excess), divisor));
    write(w, i, end, choose(v128.eq<real>(after, splat(0)), weight, next));
  }
}
