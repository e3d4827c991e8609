// The passes of a Stockham FFT on 64-bit complex numbers, each of which is one vector: real part, imaginary part.
//
// A pass of radix r splits each of `stride` interleaved transforms of size `r · count` into r of size `count`. It reads
// `x` and writes `y` in an order that leaves the last pass's result sorted, with no bit reversal. `twiddles` holds, for
// each p below `count`, the r − 1 factors e^(−2πi·jp / (r · count)) for j from 1.

import { minus, mulAdd, plus, splat, times, VECTOR } from "./vector";

const SIN_60 = 0.8660254037844386;
const COS_72 = 0.30901699437494745;
const SIN_72 = 0.9510565162951535;
const COS_144 = -0.8090169943749475;
const SIN_144 = 0.5877852522924731;

// @inline
function swapParts(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

// @inline
function timesMinusI(z: v128): v128 {
  return v128.xor(swapParts(z), f64x2(0, -0.0));
}

/** `z` times the complex number at an address. */
// @inline
function timesAt(z: v128, address: usize): v128 {
  const imaginary = v128.xor(v128.load64_splat(address, 8), f64x2(-0.0, 0));
  return mulAdd(z, v128.load64_splat(address), times(swapParts(z), imaginary));
}

export function radix2(count: usize, stride: usize, x: usize, y: usize, twiddles: usize): void {
  const step = stride * VECTOR;
  const part = count * step;
  for (let p: usize = 0; p < count; p++) {
    const w = twiddles + p * VECTOR;
    for (let q: usize = 0; q < step; q += VECTOR) {
      const from = x + p * step + q;
      const to = y + 2 * p * step + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      v128.store(to, plus(a, b));
      v128.store(to + step, timesAt(minus(a, b), w));
    }
  }
}

export function radix3(count: usize, stride: usize, x: usize, y: usize, twiddles: usize): void {
  const step = stride * VECTOR;
  const part = count * step;
  for (let p: usize = 0; p < count; p++) {
    const w = twiddles + 2 * p * VECTOR;
    for (let q: usize = 0; q < step; q += VECTOR) {
      const from = x + p * step + q;
      const to = y + 3 * p * step + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      const c = v128.load(from + 2 * part);
      const even = mulAdd(plus(b, c), splat(-0.5), a);
      const odd = times(timesMinusI(minus(b, c)), splat(SIN_60));
      v128.store(to, plus(a, plus(b, c)));
      v128.store(to + step, timesAt(plus(even, odd), w));
      v128.store(to + 2 * step, timesAt(minus(even, odd), w + VECTOR));
    }
  }
}

export function radix4(count: usize, stride: usize, x: usize, y: usize, twiddles: usize): void {
  const step = stride * VECTOR;
  const part = count * step;
  for (let p: usize = 0; p < count; p++) {
    const w = twiddles + 3 * p * VECTOR;
    for (let q: usize = 0; q < step; q += VECTOR) {
      const from = x + p * step + q;
      const to = y + 4 * p * step + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      const c = v128.load(from + 2 * part);
      const d = v128.load(from + 3 * part);
      const odd = timesMinusI(minus(b, d));
      v128.store(to, plus(plus(a, c), plus(b, d)));
      v128.store(to + step, timesAt(plus(minus(a, c), odd), w));
      v128.store(to + 2 * step, timesAt(minus(plus(a, c), plus(b, d)), w + VECTOR));
      v128.store(to + 3 * step, timesAt(minus(minus(a, c), odd), w + 2 * VECTOR));
    }
  }
}

export function radix5(count: usize, stride: usize, x: usize, y: usize, twiddles: usize): void {
  const step = stride * VECTOR;
  const part = count * step;
  for (let p: usize = 0; p < count; p++) {
    const w = twiddles + 4 * p * VECTOR;
    for (let q: usize = 0; q < step; q += VECTOR) {
      const from = x + p * step + q;
      const to = y + 5 * p * step + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      const c = v128.load(from + 2 * part);
      const d = v128.load(from + 3 * part);
      const e = v128.load(from + 4 * part);
      const outerSum = plus(b, e);
      const innerSum = plus(c, d);
      const outerGap = timesMinusI(minus(b, e));
      const innerGap = timesMinusI(minus(c, d));
      const even1 = mulAdd(outerSum, splat(COS_72), mulAdd(innerSum, splat(COS_144), a));
      const even2 = mulAdd(outerSum, splat(COS_144), mulAdd(innerSum, splat(COS_72), a));
      const odd1 = mulAdd(outerGap, splat(SIN_72), times(innerGap, splat(SIN_144)));
      const odd2 = mulAdd(outerGap, splat(SIN_144), times(innerGap, splat(-SIN_72)));
      v128.store(to, plus(a, plus(outerSum, innerSum)));
      v128.store(to + step, timesAt(plus(even1, odd1), w));
      v128.store(to + 2 * step, timesAt(plus(even2, odd2), w + VECTOR));
      v128.store(to + 3 * step, timesAt(minus(even2, odd2), w + 2 * VECTOR));
      v128.store(to + 4 * step, timesAt(minus(even1, odd1), w + 3 * VECTOR));
    }
  }
}

/** Multiplies `n` complex numbers at `x` by those at `factors`, in place. */
export function multiply(n: usize, x: usize, factors: usize): void {
  for (let i: usize = 0; i < n * VECTOR; i += VECTOR) v128.store(x + i, timesAt(v128.load(x + i), factors + i));
}

/** Conjugates `n` complex numbers and divides them by a real one, in place. */
export function conjugate(n: usize, x: usize, divisor: f64): void {
  const divisors = f64x2(divisor, -divisor);
  for (let i: usize = 0; i < n * VECTOR; i += VECTOR) v128.store(x + i, f64x2.div(v128.load(x + i), divisors));
}
