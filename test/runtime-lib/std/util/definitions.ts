// Statistics straight from their definitions, for tests to compare with.
import fc from "fast-check";

export const seeded = { seed: 20_261, numRuns: 150 };

/** Eighths, so that sums are exact. */
export const exactFloat = fc.integer({ min: -800, max: 800 }).map((n) => n / 8);
export const notFinite = fc.constantFrom(null, NaN, Infinity, -Infinity);
export const reading = fc.oneof({ arbitrary: exactFloat, weight: 8 }, notFinite);

export const counted = (values) => values.filter(Number.isFinite);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const ascending = (values) => values.toSorted((a, b) => a - b);
export const average = (values) => (values.length === 0 ? null : sum(values) / values.length);

export function deviation(values) {
  if (values.length < 2) return values.length === 0 ? null : 0;
  const mean = average(values);
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}

export function median(values) {
  const sorted = ascending(values);
  return average(sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1));
}

/** Matches null for null, and otherwise a number that agrees to nine decimals. */
export const near = (expected, digits = 9) => (expected === null ? null : expect.closeTo(expected, digits));
