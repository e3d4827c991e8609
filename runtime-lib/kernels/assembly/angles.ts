// Sines of whole vectors, and the way back to angles, to within a few units in the last place.

import { DOUBLE, horner, oddSeries, UNIT } from "./elementary";
import { real } from "./variant";
import { choose, less, magnitude, minus, mulAdd, over, plus, root, splat, times } from "./vector";

// The engine's own, which ../modules.ts supplies.
// @external("Math", "sin")
declare function engineSin(x: f64): f64;
// @external("Math", "cos")
declare function engineCos(x: f64): f64;

// π/2 in four parts, the first three so short that their products with the quarter turns up to LARGEST_ANGLE are exact.
const QUARTER_1 = (DOUBLE ? 1.5707963267341256 : 1.5703125) as real;
const QUARTER_2 = (DOUBLE ? 6.077100506303966e-11 : 4.837512969970703e-4) as real;
const QUARTER_3 = (DOUBLE ? 2.0222662487111665e-21 : 7.549533620476723e-8) as real;
const QUARTER_4 = (DOUBLE ? 8.4784276603689e-32 : 2.563344151594519e-12) as real;
const LARGEST_ANGLE = (DOUBLE ? 1e6 : 6000.0) as real;

const TAN_22_5 = (Math.SQRT2 - 1) as real;

// @inline
export function sinOf(x: v128): v128 {
  return sineAhead(x, 0);
}

// @inline
export function cosOf(x: v128): v128 {
  return sineAhead(x, 1);
}

/** The sine of `x` plus 0 or 1 quarter turns. */
// @inline
function sineAhead(x: v128, ahead: i32): v128 {
  const k = v128.nearest<real>(times(x, splat((2 / Math.PI) as real)));
  const rough = minus(minus(x, times(k, splat(QUARTER_1))), times(k, splat(QUARTER_2)));
  const r = minus(minus(rough, times(k, splat(QUARTER_3))), times(k, splat(QUARTER_4)));
  // The quarter turns end up in the low bits: the lowest swaps sine and cosine, and the next one the sign.
  const turns = plus(k, splat(1.5 * UNIT + (ahead as real)));
  const swaps = DOUBLE ? i64x2.neg(v128.and(turns, i64x2.splat(1))) : i32x4.neg(v128.and(turns, i32x4.splat(1)));
  const sign = v128.and(DOUBLE ? i64x2.shl(turns, 62) : i32x4.shl(turns, 30), splat(-0.0));
  const sine = v128.xor(choose(swaps, cosineNearZero(r), sineNearZero(r)), sign);
  const isLarge = less(splat(LARGEST_ANGLE), magnitude(x));
  return v128.any_true(isLarge) ? choose(isLarge, byEngine(x, ahead), sine) : sine;
}

/** Reducing a larger angle takes a table of π's digits. */
function byEngine(x: v128, ahead: i32): v128 {
  if (DOUBLE) return f64x2(engineSine(f64x2.extract_lane(x, 0), ahead), engineSine(f64x2.extract_lane(x, 1), ahead));
  return f32x4(
    engineSine(f32x4.extract_lane(x, 0), ahead) as f32,
    engineSine(f32x4.extract_lane(x, 1), ahead) as f32,
    engineSine(f32x4.extract_lane(x, 2), ahead) as f32,
    engineSine(f32x4.extract_lane(x, 3), ahead) as f32,
  );
}

function engineSine(x: f64, ahead: i32): f64 {
  return ahead === 0 ? engineSin(x) : engineCos(x);
}

/** For `r` of at most π/4 in size. */
// @inline
function sineNearZero(r: v128): v128 {
  const square = times(r, r);
  let sum = splat((DOUBLE ? 1.0 / 355687428096000 : 1.0 / 362880) as real);
  if (DOUBLE) {
    sum = horner(sum, square, -1.0 / 1307674368000);
    sum = horner(sum, square, 1.0 / 6227020800);
    sum = horner(sum, square, -1.0 / 39916800);
    sum = horner(sum, square, 1.0 / 362880);
  }
  sum = horner(sum, square, -1.0 / 5040);
  sum = horner(sum, square, 1.0 / 120);
  sum = horner(sum, square, -1.0 / 6);
  return mulAdd(sum, times(square, r), r);
}

// @inline
function cosineNearZero(r: v128): v128 {
  const square = times(r, r);
  let sum = splat((DOUBLE ? 1.0 / 20922789888000 : -1.0 / 3628800) as real);
  if (DOUBLE) {
    sum = horner(sum, square, -1.0 / 87178291200);
    sum = horner(sum, square, 1.0 / 479001600);
    sum = horner(sum, square, -1.0 / 3628800);
  }
  sum = horner(sum, square, 1.0 / 40320);
  sum = horner(sum, square, -1.0 / 720);
  sum = horner(sum, square, 1.0 / 24);
  sum = horner(sum, square, -1.0 / 2);
  return horner(sum, square, 1);
}

/** The angle of the point `(x, y)`, neither of which is negative. */
// @inline
export function angleOf(y: v128, x: v128): v128 {
  const isFlat = less(y, times(x, splat(TAN_22_5)));
  const isSteep = less(x, times(y, splat(TAN_22_5)));
  // The tangent of what is left after the nearest of 0°, 45° and 90°.
  const t = over(
    choose(isFlat, y, choose(isSteep, v128.neg<real>(x), minus(y, x))),
    choose(isFlat, x, choose(isSteep, y, plus(y, x))),
  );
  const ofHalf = over(t, plus(splat(1), root(mulAdd(t, t, splat(1)))));
  const nearest = v128.andnot(choose(isSteep, splat((Math.PI / 2) as real), splat((Math.PI / 4) as real)), isFlat);
  return plus(nearest, oddSeries(ofHalf, times(ofHalf, v128.neg<real>(ofHalf))));
}
