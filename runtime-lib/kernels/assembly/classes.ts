// Kernels that give or take a class for each row of a `rows × columns` matrix `x`.
//
// Classes and counts are arrays of any element type, so each comes with its `kind`: 0 for i32, 1 for i64, 2 for f32 and
// 3 for f64.

import { real } from "./variant";
import { LANES, plus, read, SIZE, splat, times, VECTOR, write } from "./vector";

// @inline
function numberAt(array: usize, kind: u32, i: usize): f64 {
  if (kind === 1) return load<i64>(array + 8 * i) as f64;
  if (kind === 0) return load<i32>(array + 4 * i) as f64;
  return kind === 2 ? (load<f32>(array + 4 * i) as f64) : load<f64>(array + 8 * i);
}

// @inline
function classAt(classes: usize, kind: u32, i: usize): usize {
  return kind < 2 ? load<u32>(classes + (i << (2 + kind))) : (numberAt(classes, kind, i) as u32);
}

// @inline
function setWhole(array: usize, kind: u32, i: usize, value: i64): void {
  if (kind === 1) store<i64>(array + 8 * i, value);
  else if (kind === 0) store<i32>(array + 4 * i, value as i32);
  else if (kind === 2) store<f32>(array + 4 * i, value as f32);
  else store<f64>(array + 8 * i, value as f64);
}

/**
 * Writes the column of each row's first least element, or with a `sign` of −1 its first greatest, and the element
 * itself unless `values` is 0. NaNs are passed over, and a row of nothing else gives column 0.
 */
export function bestOfRows(
  rows: usize,
  columns: usize,
  x: usize,
  sign: real,
  classes: usize,
  kind: u32,
  values: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const start = x + row * columns * SIZE;
    const offset = offsetOf(start, columns * SIZE, leastOf(start, columns * SIZE, sign) * sign);
    setWhole(classes, kind, row, offset / SIZE);
    if (values !== 0) store<real>(values + row * SIZE, load<real>(start + offset));
  }
}

// @inline
function leastOf(x: usize, end: usize, sign: real): real {
  let least = splat(Infinity as real);
  let i: usize = 0;
  for (; i + VECTOR <= end; i += VECTOR) least = v128.pmin<real>(least, times(v128.load(x + i), splat(sign)));
  for (; i < end; i += SIZE) least = v128.pmin<real>(least, splat(load<real>(x + i) * sign));
  least = v128.pmin<real>(least, v128.shuffle<f64>(least, least, 1, 0));
  if (LANES === 4) least = v128.pmin<real>(least, v128.shuffle<f32>(least, least, 1, 0, 3, 2));
  return v128.extract_lane<real>(least, 0);
}

/** Gathers the matches in a bit mask, 32 elements at a time: a branch for each element could not be predicted. */
// @inline
function offsetOf(x: usize, end: usize, value: real): usize {
  for (let first: usize = 0; first < end; first += 32 * SIZE) {
    const last = min(first + 32 * SIZE, end);
    let matches: u32 = 0;
    let i = first;
    for (; i + VECTOR <= last; i += VECTOR) {
      const equal = v128.eq<real>(v128.load(x + i), splat(value));
      matches |= (LANES === 2 ? i64x2.bitmask(equal) : i32x4.bitmask(equal)) << ((i / SIZE) as u32);
    }
    for (; i < last; i += SIZE) matches |= ((load<real>(x + i) === value) as u32) << ((i / SIZE) as u32);
    if (matches !== 0) return first + ctz(matches) * SIZE;
  }
  return 0;
}

/** The index of the first element that is no whole number from 0 up to `count`, or else `n`. */
export function firstNonClass(n: usize, classes: usize, kind: u32, count: u32): usize {
  for (let i: usize = 0; i < n; i++) {
    const value = numberAt(classes, kind, i);
    if (!(value >= 0 && value < (count as f64)) || (kind >= 2 && value !== floor(value))) return i;
  }
  return n;
}

/** Adds 1 to the count of each of `n` classes. */
export function addCounts(n: usize, classes: usize, kind: u32, counts: usize, countsKind: u32): void {
  for (let i: usize = 0; i < n; i++) {
    const index = classAt(classes, kind, i);
    const count = countsKind === 1 ? load<i64>(counts + 8 * index) : (numberAt(counts, countsKind, index) as i64);
    setWhole(counts, countsKind, index, count + 1);
  }
}

/** Adds each row to its class's row of `sums`, which is f32 or f64 whatever `x` is. */
export function addRowsByClass(
  rows: usize,
  columns: usize,
  x: usize,
  classes: usize,
  kind: u32,
  sums: usize,
  sumsKind: u32,
): void {
  const end = columns * SIZE;
  const isSamePrecision = (sumsKind === 3) === (LANES === 2);
  for (let row: usize = 0; row < rows; row++) {
    const from = x + row * end;
    const first = classAt(classes, kind, row) * columns;
    if (isSamePrecision) {
      const to = sums + first * SIZE;
      for (let i: usize = 0; i < end; i += VECTOR) write(to, i, end, plus(read(to, i, end), read(from, i, end)));
    } else {
      for (let i: usize = 0; i < columns; i++) addInOtherPrecision(sums, first + i, load<real>(from + i * SIZE));
    }
  }
}

// @inline
function addInOtherPrecision(sums: usize, i: usize, value: real): void {
  if (LANES === 2) store<f32>(sums + 4 * i, load<f32>(sums + 4 * i) + (value as f32));
  else store<f64>(sums + 8 * i, load<f64>(sums + 8 * i) + (value as f64));
}
