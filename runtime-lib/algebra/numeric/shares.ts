/** Shares that should be equal differ by rounding. */
const TOLERANCE = 1e-12;

/** Each running sum as a share of the whole. If that is 0, all are 1. */
export function runningShares(weights: Float64Array): Float64Array {
  const shares = weights.slice();
  for (let i = 1; i < shares.length; i++) shares[i] += shares[i - 1];
  const total = shares[shares.length - 1];
  for (let i = 0; i < shares.length; i++) shares[i] = total === 0 ? 1 : shares[i] / total;
  return shares;
}

/** How many of the running shares it takes to reach `ratio`. */
export function countToReach(shares: Float64Array, ratio: number): number {
  let count = 1;
  while (count < shares.length && !(shares[count - 1] >= ratio - TOLERANCE)) count++;
  return count;
}
