// Exponentials and logarithms of whole vectors, to within a few units in the last place.
// Each reduces its argument to a short interval by powers of two, and sums a Taylor series there.

import { real } from "./variant";
import { atLeast, atMost, choose, LANES, less, magnitude, minus, mulAdd, over, plus, splat, times } from "./vector";

const DOUBLE = LANES === 2;
const FRACTION_BITS = DOUBLE ? 52 : 23;
/** 2 to the power of FRACTION_BITS. Added to a small whole number, it leaves that number in the low bits. */
const UNIT = (DOUBLE ? 4503599627370496.0 : 8388608.0) as real;
const EXPONENT_BIAS = (DOUBLE ? 1023 : 127) as real;
const LEAST_NORMAL = (DOUBLE ? f64.MIN_NORMAL_VALUE : f32.MIN_NORMAL_VALUE) as real;
/** Beyond ± this, `exp` is infinite or 0. */
const EXP_LIMIT = (DOUBLE ? 750 : 105) as real;

// ln 2 in two parts, the first so short that its product with any exponent is exact.
const LN2_HIGH = (355.0 / 512.0) as real;
const LN2_LOW = -2.1219444005469057e-4 as real;

// @inline
function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return mulAdd(sum, x, splat(coefficient as real));
}

/** 2ᵏ, for a whole `k` that is a normal number's exponent. */
// @inline
function powerOfTwo(k: v128): v128 {
  const biased = plus(k, splat(UNIT + EXPONENT_BIAS));
  return DOUBLE ? i64x2.shl(biased, FRACTION_BITS) : i32x4.shl(biased, FRACTION_BITS);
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
  // 2ᵏ is applied in halves, since it may be out of range where the result is not.
  const half = v128.floor<real>(times(k, splat(0.5)));
  const scale = powerOfTwo(half);
  return times(mulAdd(expm1OfRest(bounded, k), scale, scale), powerOfTwo(minus(k, half)));
}

/** `eˣ − 1` for `x ≤ 0`, exact also near 0. */
// @inline
export function expm1OfNegative(x: v128): v128 {
  const bounded = atLeast(x, splat(-80));
  const k = doublings(bounded);
  const scale = powerOfTwo(k);
  return mulAdd(expm1OfRest(bounded, k), scale, minus(scale, splat(1)));
}

/** `ln((1 + s) / (1 − s))` for `s` of at most 0.172 in size. */
// @inline
function logOfRatio(s: v128): v128 {
  const square = times(s, s);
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

/** `ln(x · 2ˢʰⁱᶠᵗ)` for a positive, normal and finite `x`. */
// @inline
function logOfNormal(x: v128, shift: v128): v128 {
  const one = splat(1);
  const exponentBits = DOUBLE ? i64x2.shr_u(x, FRACTION_BITS) : i32x4.shr_u(x, FRACTION_BITS);
  const exponent = minus(v128.or(exponentBits, splat(UNIT)), splat(UNIT + EXPONENT_BIAS));
  const significand = v128.or(v128.andnot(x, splat(Infinity as real)), one);
  // Moves the significand from 1..2 to √½..√2, where the series is shortest.
  const isHigh = less(splat(Math.SQRT2 as real), significand);
  const m = choose(isHigh, times(significand, splat(0.5)), significand);
  const k = plus(plus(exponent, shift), v128.and(isHigh, one));
  const logOfM = logOfRatio(over(minus(m, one), plus(m, one)));
  return mulAdd(k, splat(LN2_HIGH), mulAdd(k, splat(LN2_LOW), logOfM));
}

// @inline
export function logOf(x: v128): v128 {
  const zero = splat(0);
  const isTiny = less(x, splat(LEAST_NORMAL));
  const normal = choose(isTiny, times(x, splat(UNIT)), x);
  const log = logOfNormal(normal, v128.and(isTiny, splat(-FRACTION_BITS as real)));
  const isOrdinary = v128.and(less(zero, x), less(x, splat(Infinity as real)));
  // The square root of a negative number, of a NaN and of infinity is also its logarithm.
  return choose(isOrdinary, log, choose(v128.eq<real>(x, zero), splat(-Infinity as real), v128.sqrt<real>(x)));
}

// @inline
export function sigmoidOf(x: v128): v128 {
  const small = expOf(v128.neg<real>(magnitude(x)));
  return over(choose(less(x, splat(0)), small, splat(1)), plus(small, splat(1)));
}

// @inline
export function tanhOf(x: v128): v128 {
  const t = expm1OfNegative(times(magnitude(x), splat(-2)));
  return choose(splat(-0.0), x, over(t, plus(t, splat(2))));
}

/** `ln(1 + eˣ)`. */
// @inline
export function softplusOf(x: v128): v128 {
  const small = expOf(v128.neg<real>(magnitude(x)));
  const sum = plus(small, splat(1));
  const lostInSum = minus(small, minus(sum, splat(1)));
  return plus(atLeast(x, splat(0)), plus(logOfNormal(sum, splat(0)), over(lostInSum, sum)));
}
