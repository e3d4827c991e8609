// What the two kinds of histogram share.
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import type { Magnitude } from "./quantity.ts";

const WHISKER_REACH = 1.5;

/** `ratio · count`. A product that misses a whole rank only by rounding, as `0.07 · 100` does, is that rank. */
export function rankOf(ratio: number, count: number): number {
  const rank = ratio * count;
  const whole = Math.round(rank);
  return Math.abs(rank - whole) <= 2 * Number.EPSILON * whole ? whole : rank;
}

/** The two whiskers of a box plot. */
export function whiskers(min: Magnitude, quartile1: number, quartile3: number, max: Magnitude): Magnitude[] {
  const reach = WHISKER_REACH * (quartile3 - quartile1);
  const [low, high] = [quartile1 - reach, quartile3 + reach];
  return [low > min ? low : min, high < max ? high : max];
}

export function checkCount(count: int): void {
  if (count < 0) throw fault(`a value cannot be counted ${count} times`);
}
