// Exponentials and logarithms of whole vectors, to within a few units in the last place.
// Each reduces its argument to a short interval by powers of two, and sums a Taylor series there.

import { real } from "./variant";
import {
  atLeast,
  atMost,
  choose,
  LANES,
  less,
  magnitude,
  minus,
  mulAdd,
  over,
  plus,
  root,
  splat,
  times,
  withSignOf,
} from "./vector";

export const DOUBLE = LANES === 2;
const FRACTION_BITS = DOUBLE ? 52 : 23;
/** 2 to the power of FRACTION_BITS. Added to a small whole number, it leaves that number in the low bits. */
export const UNIT = (DOUBLE ? 4503599627370496.0 : 8388608.0) as real;
const EXPONENT_BIAS = (DOUBLE ? 1023 : 127) as real;
const LEAST_NORMAL = (DOUBLE ? f64.MIN_NORMAL_VALUE : f32.MIN_NORMAL_VALUE) as real;
/** Beyond ± this, `exp` is infinite or 0. */
const EXP_LIMIT = (DOUBLE ? 750 : 105) as real;

// ln 2 in two parts, the first so short that its product with any exponent is exact.
const LN2_HIGH = (355.0 / 512.0) as real;
const LN2_LOW = -2.1219444005469057e-4 as real;

// @inline
export function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return mulAdd(sum, x, splat(coefficient as real));
}

/** 2ᵏ, for a whole `k` that is a normal number's exponent. */
// @inline
function powerOfTwo(k: v128): v128 {
  const biased = plus(k, splat(UNIT + EXPONENT_BIAS));
  return DOUBLE ? i64x2.shl(biased, FRACTION_BITS) : i32x4.shl(biased, FRACTION_BITS);
}

/** `x · 2ᵏ`. The factor is applied in halves, since it may be out of range where the result is not. */
// @inline
function doubled(x: v128, k: v128): v128 {
  const half = v128.floor<real>(times(k, splat(0.5)));
  return times(times(x, powerOfTwo(half)), powerOfTwo(minus(k, half)));
}

/** The whole `k` nearest to `x / ln 2`. */
// @inline
function doublings(x: v128): v128 {
  return v128.nearest<real>(times(x, splat(Math.LOG2E as real)));
}

/** `eʳ − 1` for `r = x − k · ln 2`, which is at most 0.35 in size. */
// @inline
function expm1OfRest(x: v128, k: v128): v128 {
  const r = mulAdd(k, splat(-LN2_LOW), mulAdd(k, splat(-LN2_HIGH), x));
  let sum = splat((DOUBLE ? 1.0 / 6227020800 : 1.0 / 5040) as real);
  if (DOUBLE) {
    sum = horner(sum, r, 1.0 / 479001600);
    sum = horner(sum, r, 1.0 / 39916800);
    sum = horner(sum, r, 1.0 / 3628800);
    sum = horner(sum, r, 1.0 / 362880);
    sum = horner(sum, r, 1.0 / 40320);
    sum = horner(sum, r, 1.0 / 5040);
  }
  sum = horner(sum, r, 1.0 / 720);
  sum = horner(sum, r, 1.0 / 120);
  sum = horner(sum, r, 1.0 / 24);
  sum = horner(sum, r, 1.0 / 6);
  sum = horner(sum, r, 1.0 / 2);
  return mulAdd(sum, times(r, r), r);
}

// @inline
export function expOf(x: v128): v128 {
  const bounded = atMost(atLeast(x, splat(-EXP_LIMIT)), splat(EXP_LIMIT));
  const k = doublings(bounded);
  return doubled(plus(expm1OfRest(bounded, k), splat(1)), k);
}

/** `eˣ − 1` for `x ≤ 0`, exact also near 0. */
// @inline
export function expm1OfNegative(x: v128): v128 {
  const bounded = atLeast(x, splat(-80));
  const k = doublings(bounded);
  const scale = powerOfTwo(k);
  return mulAdd(expm1OfRest(bounded, k), scale, minus(scale, splat(1)));
}

/** For `s` of at most 0.2 in size: `2 · atanh(s)` if `square` is `s²`, and `2 · atan(s)` if it is `−s²`. */
// @inline
export function oddSeries(s: v128, square: v128): v128 {
  let sum = splat((DOUBLE ? 2.0 / 21 : 2.0 / 9) as real);
  if (DOUBLE) {
    sum = horner(sum, square, 2.0 / 19);
    sum = horner(sum, square, 2.0 / 17);
    sum = horner(sum, square, 2.0 / 15);
    sum = horner(sum, square, 2.0 / 13);
    sum = horner(sum, square, 2.0 / 11);
    sum = horner(sum, square, 2.0 / 9);
  }
  sum = horner(sum, square, 2.0 / 7);
  sum = horner(sum, square, 2.0 / 5);
  sum = horner(sum, square, 2.0 / 3);
  return mulAdd(sum, times(square, s), plus(s, s));
}

/** The whole `k` that puts `x / 2ᵏ` in √½..√2, where the logarithm's series is shortest. `x` is positive and finite. */
// @inline
function exponentOf(x: v128): v128 {
  const isTiny = less(x, splat(LEAST_NORMAL));
  const normal = choose(isTiny, times(x, splat(UNIT)), x);
  // Adding the bits of √2's fraction, negated, carries into the exponent from there on.
  const carry = v128.andnot(v128.not(splat(Math.SQRT2 as real)), splat(-Infinity as real));
  const bits = DOUBLE
    ? i64x2.shr_u(i64x2.add(normal, carry), FRACTION_BITS)
    : i32x4.shr_u(i32x4.add(normal, carry), FRACTION_BITS);
  const bias = plus(splat(UNIT + EXPONENT_BIAS), v128.and(isTiny, splat(FRACTION_BITS as real)));
  return minus(v128.or(bits, splat(UNIT)), bias);
}

/** `ln(x / 2ᵏ)`, for the `k` of `exponentOf`. */
// @inline
function logOfRest(x: v128, k: v128): v128 {
  const m = doubled(x, v128.neg<real>(k));
  const s = over(minus(m, splat(1)), plus(m, splat(1)));
  return oddSeries(s, times(s, s));
}

// @inline
function logOfOrdinary(x: v128, k: v128): v128 {
  return mulAdd(k, splat(LN2_HIGH), mulAdd(k, splat(LN2_LOW), logOfRest(x, k)));
}

/** A mask of the lanes that are positive and finite. */
// @inline
function isOrdinary(x: v128): v128 {
  return v128.and(less(splat(0), x), less(x, splat(Infinity as real)));
}

// @inline
export function logOf(x: v128): v128 {
  // The square root of a negative number, of a NaN and of infinity is also its logarithm.
  const otherwise = choose(v128.eq<real>(x, splat(0)), splat(-Infinity as real), root(x));
  return choose(isOrdinary(x), logOfOrdinary(x, exponentOf(x)), otherwise);
}

/** `ln(1 + x)`, exact also near 0. */
// @inline
export function log1pOf(x: v128): v128 {
  const sum = plus(x, splat(1));
  return plus(logOf(sum), v128.and(lostIn(sum, x), isOrdinary(sum)));
}

/** What the logarithm of `sum`, which is `1 + x` rounded, lacks. */
// @inline
function lostIn(sum: v128, x: v128): v128 {
  return over(minus(x, minus(sum, splat(1))), sum);
}

/** `xᵖ` for `0 < p < 1`. Plain `exp(p · ln x)` would lose as many digits as the logarithm has before its point. */
// @inline
export function fractionalPowerOf(x: v128, p: f64): v128 {
  const k = exponentOf(x);
  // A part of `p` so short that its product with any exponent is exact.
  const high = floor(p * 4096) / 4096;
  const exact = times(k, splat(high as real));
  const whole = v128.nearest<real>(exact);
  const left = mulAdd(k, splat((p - high) as real), minus(exact, whole));
  const rest = expOf(mulAdd(left, splat(Math.LN2 as real), times(logOfRest(x, k), splat(p as real))));
  return choose(isOrdinary(x), doubled(rest, whole), root(x));
}

// @inline
export function sigmoidOf(x: v128): v128 {
  const small = expOf(v128.neg<real>(magnitude(x)));
  return over(choose(less(x, splat(0)), small, splat(1)), plus(small, splat(1)));
}

// @inline
export function tanhOf(x: v128): v128 {
  const t = expm1OfNegative(times(magnitude(x), splat(-2)));
  return withSignOf(x, over(t, plus(t, splat(2))));
}

/** `ln(1 + eˣ)`. */
// @inline
export function softplusOf(x: v128): v128 {
  const small = expOf(v128.neg<real>(magnitude(x)));
  const sum = plus(small, splat(1));
  const exponent = v128.and(less(splat(Math.SQRT2 as real), sum), splat(1));
  return plus(atLeast(x, splat(0)), plus(logOfOrdinary(sum, exponent), lostIn(sum, small)));
}
