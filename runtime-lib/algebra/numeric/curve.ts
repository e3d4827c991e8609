// Polynomials fitted to points, and series cut into pieces that one polynomial fits.

import { leastSquares } from "./least-squares.ts";
import { zeros } from "./matrix.ts";

/** `Σ coefficients[i] · uⁱ` with `u = (x − start) / range`, which keeps the powers apart even for x far from 0. */
export interface Curve {
  readonly coefficients: ArrayLike<number>;
  readonly start: number;
  readonly range: number;
}

export function evaluate({ coefficients, start, range }: Curve, x: number): number {
  const u = (x - start) / range;
  let value = coefficients[coefficients.length - 1] ?? 0;
  for (let i = coefficients.length - 2; i >= 0; i--) value = value * u + coefficients[i];
  return value;
}

/** The least-squares fit to one or more finite points, of a lower degree if there are too few distinct x. */
export function fitCurve(degree: number, xs: ArrayLike<number>, ys: ArrayLike<number>): Curve {
  const m = xs.length;
  const distinct = new Set<number>();
  let [start, end] = [Infinity, -Infinity];
  for (let i = 0; i < m; i++) {
    start = Math.min(start, xs[i]);
    end = Math.max(end, xs[i]);
    if (distinct.size <= degree) distinct.add(xs[i]);
  }
  const range = end - start || 1;
  const terms = distinct.size;
  const powers = zeros(m, terms);
  for (let i = 0; i < m; i++) {
    const u = (xs[i] - start) / range;
    for (let j = 0, power = 1; j < terms; j++, power *= u) powers.data[i * terms + j] = power;
  }
  const targets = zeros(m, 1);
  targets.data.set(ys);
  return { coefficients: leastSquares(powers, targets).data, start, range };
}

export function largestResidual(curve: Curve, xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < xs.length; i++) largest = Math.max(largest, Math.abs(evaluate(curve, xs[i]) - ys[i]));
  return largest;
}

export interface SegmentLimits {
  readonly maxDegree: number;
  readonly maxError: number;
  readonly maxPoints: number;
}

/** Consecutive points, all within `maxError` of one curve. It starts as a constant, and its degree never falls. */
export class Segment {
  curve: Curve;
  readonly #limits: SegmentLimits;
  readonly #xs: number[];
  readonly #ys: number[];

  constructor(limits: SegmentLimits, x: number, y: number) {
    this.curve = { coefficients: [y], start: x, range: 1 };
    this.#limits = limits;
    this.#xs = [x];
    this.#ys = [y];
  }

  /** Takes the point if it can. If not, the segment is finished. */
  extend(x: number, y: number): boolean {
    const { maxError, maxPoints } = this.#limits;
    if (this.#xs.length >= maxPoints || !Number.isFinite(y) || !Number.isFinite(this.#ys[0])) return false;
    this.#xs.push(x);
    this.#ys.push(y);
    return Math.abs(evaluate(this.curve, x) - y) <= maxError || this.#refit();
  }

  #refit(): boolean {
    const highest = Math.min(this.#limits.maxDegree, this.#xs.length - 1);
    for (let degree = this.curve.coefficients.length - 1; degree <= highest; degree++) {
      const curve = fitCurve(degree, this.#xs, this.#ys);
      if (largestResidual(curve, this.#xs, this.#ys) <= this.#limits.maxError) {
        this.curve = curve;
        return true;
      }
    }
    return false;
  }
}
