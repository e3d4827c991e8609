// Distances. They sum squared differences: the quicker |a|² − 2ab + |b|² cancels for points that are close.

import { fill } from "./elementwise";
import { real } from "./variant";
import { atMost, choose, minus, plus, plusSquaredGap, read, SIZE, splat, sumOfLanes, times, VECTOR } from "./vector";

export function squaredDistance(n: usize, a: usize, b: usize): real {
  const end = n * SIZE;
  let s0 = splat(0);
  let s1 = s0;
  let i: usize = 0;
  for (; end - i >= 2 * VECTOR; i += 2 * VECTOR) {
    s0 = plusSquaredGap(s0, v128.load(a + i), v128.load(b + i));
    s1 = plusSquaredGap(s1, v128.load(a + i, 16), v128.load(b + i, 16));
  }
  for (; i < end; i += VECTOR) s0 = plusSquaredGap(s0, read(a, i, end), read(b, i, end));
  return sumOfLanes(plus(s0, s1));
}

/** `y[i, j]` is the squared distance from row `i` of `a` (`m × features`) to row `j` of `b` (`n × features`). */
export function squaredDistances(m: usize, n: usize, features: usize, a: usize, b: usize, y: usize): void {
  for (let i: usize = 0; i < m; i++) squaredDistancesFrom(n, features, a + i * features * SIZE, b, y + i * n * SIZE);
}

/** `y[j]` is the squared distance from `point` to row `j` of `b`. Equal rows get exactly equal distances. */
export function squaredDistancesFrom(n: usize, features: usize, point: usize, b: usize, y: usize): void {
  const end = features * SIZE;
  // Four rows at a time share each load of the point. The last group repeats the last row to fill up.
  for (let j0: usize = 0; j0 < n; j0 += 4) {
    const j1 = min(j0 + 1, n - 1);
    const j2 = min(j0 + 2, n - 1);
    const j3 = min(j0 + 3, n - 1);
    const b0 = b + j0 * end;
    const b1 = b + j1 * end;
    const b2 = b + j2 * end;
    const b3 = b + j3 * end;
    let s0 = splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let i: usize = 0;
    for (; end - i >= VECTOR; i += VECTOR) {
      const part = v128.load(point + i);
      s0 = plusSquaredGap(s0, part, v128.load(b0 + i));
      s1 = plusSquaredGap(s1, part, v128.load(b1 + i));
      s2 = plusSquaredGap(s2, part, v128.load(b2 + i));
      s3 = plusSquaredGap(s3, part, v128.load(b3 + i));
    }
    if (i < end) {
      const part = read(point, i, end);
      s0 = plusSquaredGap(s0, part, read(b0, i, end));
      s1 = plusSquaredGap(s1, part, read(b1, i, end));
      s2 = plusSquaredGap(s2, part, read(b2, i, end));
      s3 = plusSquaredGap(s3, part, read(b3, i, end));
    }
    store<real>(y + j0 * SIZE, sumOfLanes(s0));
    store<real>(y + j1 * SIZE, sumOfLanes(s1));
    store<real>(y + j2 * SIZE, sumOfLanes(s2));
    store<real>(y + j3 * SIZE, sumOfLanes(s3));
  }
}

/**
 * Dynamic time warping: the least sum of squared differences along any monotonic pairing of `m` elements at `a` with `n`
 * at `b`. A pair whose difference is NaN costs `missingCost`. `row` is working space for `n` elements.
 */
export function warpingCost(m: usize, a: usize, n: usize, b: usize, missingCost: real, row: usize): real {
  // Each cell waits for the one before, so only one lane counts. A vector's minimum is one instruction, and a number's is not.
  const never = splat(Infinity as real);
  fill(n, Infinity as real, row);
  let left = never;
  for (let i: usize = 0; i < m; i++) {
    const value = v128.load_splat<real>(a + i * SIZE);
    let diagonal = i === 0 ? splat(0) : never;
    left = never;
    for (let at: usize = 0; at < n * SIZE; at += SIZE) {
      const gap = minus(value, v128.load_splat<real>(b + at));
      const cost = choose(v128.eq<real>(gap, gap), times(gap, gap), splat(missingCost));
      const above = v128.load_splat<real>(row + at);
      left = plus(cost, atMost(left, atMost(above, diagonal)));
      store<real>(row + at, v128.extract_lane<real>(left, 0));
      diagonal = above;
    }
  }
  return v128.extract_lane<real>(left, 0);
}
