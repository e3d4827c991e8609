// One 128-bit vector of `real`s, under names that do not depend on the precision.

import { FUSED, real } from "./variant";

/** Bytes in an element. */
export const SIZE: usize = sizeof<real>();
/** Bytes in a vector. */
export const VECTOR: usize = 16;
export const LANES: usize = VECTOR / SIZE;

// @inline
export function splat(x: real): v128 {
  return v128.splat<real>(x);
}

// @inline
export function plus(a: v128, b: v128): v128 {
  return v128.add<real>(a, b);
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return v128.sub<real>(a, b);
}

// @inline
export function times(a: v128, b: v128): v128 {
  return v128.mul<real>(a, b);
}

// @inline
export function over(a: v128, b: v128): v128 {
  return v128.div<real>(a, b);
}

/** `a · b + c`, rounded once where the engine can. */
// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  if (FUSED) return v128.relaxed_madd<real>(a, b, c);
  return plus(times(a, b), c);
}

/** `sum + (a − b)²` */
// @inline
export function plusSquaredGap(sum: v128, a: v128, b: v128): v128 {
  const gap = minus(a, b);
  return mulAdd(gap, gap, sum);
}

/** `x`, lowered to `limit`. A NaN in `x` stays. */
// @inline
export function atMost(x: v128, limit: v128): v128 {
  return v128.pmin<real>(x, limit);
}

/** `x`, raised to `limit`. A NaN in `x` stays. */
// @inline
export function atLeast(x: v128, limit: v128): v128 {
  return v128.pmax<real>(x, limit);
}

/** A mask of the lanes where `a < b`. */
// @inline
export function less(a: v128, b: v128): v128 {
  return v128.lt<real>(a, b);
}

// @inline
export function choose(mask: v128, ifSet: v128, ifClear: v128): v128 {
  return v128.bitselect(ifSet, ifClear, mask);
}

// @inline
export function magnitude(x: v128): v128 {
  return v128.abs<real>(x);
}

/** The magnitude of `x`, with the sign of `sign`. */
// @inline
export function withSignOf(sign: v128, x: v128): v128 {
  return choose(splat(-0.0), sign, x);
}

// @inline
export function root(x: v128): v128 {
  return v128.sqrt<real>(x);
}

// @inline
export function sumOfLanes(x: v128): real {
  if (LANES === 2) return v128.extract_lane<real>(x, 0) + v128.extract_lane<real>(x, 1);
  const pairs = plus(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return v128.extract_lane<real>(pairs, 0) + v128.extract_lane<real>(pairs, 1);
}

/**
 * The vector at byte `at` of an array of `end` bytes. Lanes past the end are not read, and are 0.
 * With `write`, this lets one loop serve both the whole vectors of an array and its tail.
 */
// @inline
export function read(array: usize, at: usize, end: usize): v128 {
  const address = array + at;
  if (end - at >= VECTOR) return v128.load(address);
  if (LANES === 2 || end - at === 8) return v128.load64_zero(address);
  if (end - at === 4) return v128.load32_zero(address);
  return v128.load32_lane(address + 8, v128.load64_zero(address), 2);
}

/** Stores the lanes of `x` that fall inside an array of `end` bytes. */
// @inline
export function write(array: usize, at: usize, end: usize, x: v128): void {
  const address = array + at;
  if (end - at >= VECTOR) {
    v128.store(address, x);
  } else if (LANES === 4 && end - at === 4) {
    v128.store32_lane(address, x, 0);
  } else {
    v128.store64_lane(address, x, 0);
    if (LANES === 4 && end - at === 12) v128.store32_lane(address + 8, x, 2);
  }
}

/** Adds `a · b` to the lanes that fall inside an array of `end` bytes. */
// @inline
export function accumulate(array: usize, at: usize, end: usize, a: v128, b: v128): void {
  write(array, at, end, mulAdd(a, b, read(array, at, end)));
}

/** A mask of the lanes at byte `at` that fall inside an array of `end` bytes. */
// @inline
export function lanesWithin(at: usize, end: usize): v128 {
  return i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(min(end - at, VECTOR) as i32));
}
