// Every element to one power. Whole powers are products, so a result that the precision can hold is exact.

import { fractionalPowerOf } from "./elementary";
import { real } from "./variant";
import { accumulate, over, read, root, SIZE, splat, times, VECTOR, write } from "./vector";

/** This power is even, like any greater one, and also takes all but ±1 to 0 or infinity. */
const SATURATING_POWER: f64 = 1e19;

export function raise(n: usize, x: usize, y: usize, power: f64): void {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) write(y, i, end, powerOf(read(x, i, end), power));
}

export function raiseBackward(n: usize, x: usize, dy: usize, dx: usize, power: f64): void {
  // x⁰ is flat, also where the formula gives 0 · ∞.
  if (power === 0) return;
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    accumulate(dx, i, end, read(dy, i, end), times(powerOf(read(x, i, end), power - 1), splat(power as real)));
  }
}

// @inline
function powerOf(x: v128, power: f64): v128 {
  const size = min(abs(power), SATURATING_POWER);
  const fraction = size - floor(size);
  let result = splat(1);
  if (fraction === 0.5) result = root(x);
  else if (fraction !== 0) result = fractionalPowerOf(x, fraction);
  let square = x;
  for (let bits = size as u64; bits !== 0; bits >>= 1) {
    if (bits & 1) result = times(result, square);
    square = times(square, square);
  }
  return power < 0 ? over(splat(1), result) : result;
}
