// The standard normal law.

const SQRT_PI = Math.sqrt(Math.PI);

/** Below this the series for erfc converges fast and cancels little; above it, the continued fraction does. */
const SERIES_LIMIT = 2;
const FRACTION_DEPTH = 60;

export function density(z: number): number {
  return Math.exp(-0.5 * z * z) / (Math.SQRT2 * SQRT_PI);
}

/** The probability of a value below `z`. */
export function shareBelow(z: number): number {
  return z < 0 ? shareBeyond(z) / 2 : 1 - shareBeyond(z) / 2;
}

/** The probability of a value further from 0 than `z`, on either side. */
export function shareBeyond(z: number): number {
  const x = Math.abs(z) / Math.SQRT2;
  return x < SERIES_LIMIT ? 1 - erfBySeries(x) : erfcByFraction(x);
}

function erfBySeries(x: number): number {
  let sum = 0;
  for (let term = x, n = 1; sum + term !== sum; n++) {
    sum += term;
    term *= (2 * x * x) / (2 * n + 1);
  }
  return (2 / SQRT_PI) * Math.exp(-x * x) * sum;
}

function erfcByFraction(x: number): number {
  let fraction = x;
  for (let n = FRACTION_DEPTH; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / (SQRT_PI * fraction);
}
