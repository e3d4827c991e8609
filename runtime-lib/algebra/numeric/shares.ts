/** Shares that should be equal differ by rounding. */
const TOLERANCE = 1e-12;

/** Each running sum as a share of the whole. If that is 0, all are 1. */
export function runningShares(weights: Float64Array): Float64Array {
  let total = 0;
  const sums = weights.map((weight) => {
    total += weight;
    return total;
  });
  return sums.map((sum) => (total === 0 ? 1 : sum / total));
}

/** How many of the running shares it takes to reach `ratio`. */
export function countToReach(shares: Float64Array, ratio: number): number {
  return shares.findIndex((share) => share >= ratio - TOLERANCE) + 1 || shares.length;
}
