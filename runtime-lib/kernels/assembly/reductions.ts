// From `n` elements to one number. The sums keep four vectors going, since an addition takes several cycles.

import { real } from "./variant";
import { LANES, mulAdd, plus, read, SIZE, splat, sumOfLanes, VECTOR } from "./vector";

const STRIDE: usize = 4 * VECTOR;

export function sum(n: usize, x: usize): real {
  const end = n * SIZE;
  let s0 = splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i: usize = 0;
  for (; end - i >= STRIDE; i += STRIDE) {
    s0 = plus(s0, v128.load(x + i));
    s1 = plus(s1, v128.load(x + i, 16));
    s2 = plus(s2, v128.load(x + i, 32));
    s3 = plus(s3, v128.load(x + i, 48));
  }
  for (; i < end; i += VECTOR) s0 = plus(s0, read(x, i, end));
  return sumOfLanes(plus(plus(s0, s1), plus(s2, s3)));
}

export function dot(n: usize, a: usize, b: usize): real {
  const end = n * SIZE;
  let s0 = splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i: usize = 0;
  for (; end - i >= STRIDE; i += STRIDE) {
    s0 = mulAdd(v128.load(a + i), v128.load(b + i), s0);
    s1 = mulAdd(v128.load(a + i, 16), v128.load(b + i, 16), s1);
    s2 = mulAdd(v128.load(a + i, 32), v128.load(b + i, 32), s2);
    s3 = mulAdd(v128.load(a + i, 48), v128.load(b + i, 48), s3);
  }
  for (; i < end; i += VECTOR) s0 = mulAdd(read(a, i, end), read(b, i, end), s0);
  return sumOfLanes(plus(plus(s0, s1), plus(s2, s3)));
}

/** The greatest element, passing over NaNs. Of no elements it is −∞. */
export function maximum(n: usize, x: usize): real {
  const end = n * SIZE;
  let best = splat(-Infinity as real);
  let i: usize = 0;
  for (; end - i >= VECTOR; i += VECTOR) best = v128.pmax<real>(best, v128.load(x + i));
  for (; i < end; i += SIZE) best = v128.pmax<real>(best, v128.load_splat<real>(x + i));
  if (LANES === 4) best = v128.pmax<real>(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
  return max(v128.extract_lane<real>(best, 0), v128.extract_lane<real>(best, 1));
}
