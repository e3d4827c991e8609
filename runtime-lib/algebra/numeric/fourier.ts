// Discrete Fourier transforms of any size in O(n log n). A complex array alternates real and imaginary parts.

import type { FourierKernels } from "../../kernels/index.ts";
import { addressOf, scratchArrays } from "./scratch.ts";

/** The largest size that fits in the kernels' memory whatever its factors. */
export const MAX_FOURIER_SIZE = 25_000_000;

/** Even radices come last, so that the middle bin of a real signal meets no twiddle factor and stays exactly real. */
const RADICES = [5, 3, 4, 2] as const;
const PASSES = { 2: "radix2", 3: "radix3", 4: "radix4", 5: "radix5" } as const;
type Radix = (typeof RADICES)[number];

/** The least size from `n` up that has no prime factor over 5. */
export function nextFastSize(n: number): number {
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let size = odd;
      while (size < n) size *= 2;
      best = Math.min(best, size);
    }
  }
  return best;
}

/** Writes `e^(−2πi · k/n)`, for `k` in `0..n`, as complex number `index`. Quarter turns are exact. */
function setRoot(target: Float64Array, index: number, k: number, n: number): void {
  const quarters = Math.round((4 * k) / n);
  const angle = (Math.PI * (4 * k - quarters * n)) / (2 * n);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const sign = quarters & 2 ? -1 : 1;
  target[2 * index] = sign * (quarters & 1 ? -sin : cos);
  target[2 * index + 1] = -sign * (quarters & 1 ? cos : sin);
}

/** The passes of a forward transform of a fast size. */
class Passes {
  readonly size: number;
  readonly twiddles: Float64Array;
  readonly #radices: Radix[] = [];

  constructor(size: number) {
    this.size = size;
    this.twiddles = new Float64Array(2 * size);
    let [rest, index] = [size, 0];
    for (const radix of RADICES) {
      for (; rest % radix === 0; rest /= radix) {
        this.#radices.push(radix);
        for (let p = 0; p < rest / radix; p++) {
          for (let j = 1; j < radix; j++) setRoot(this.twiddles, index++, j * p, rest);
        }
      }
    }
  }

  /** Transforms `x`, going back and forth between it and `y`. Gives the one that has the result, and then the other. */
  run(kernels: FourierKernels, x: Float64Array, y: Float64Array, twiddles: Float64Array): [Float64Array, Float64Array] {
    let [stride, index] = [1, 0];
    for (const radix of this.#radices) {
      const count = this.size / (stride * radix);
      kernels[PASSES[radix]](count, stride, x.byteOffset, y.byteOffset, addressOf(twiddles, 2 * index));
      index += count * (radix - 1);
      stride *= radix;
      [x, y] = [y, x];
    }
    return [x, y];
  }
}

/** The tables for transforms of one size. */
export interface FourierPlan {
  /** The forward transform, or the inverse one, which divides by the size. `output` may be `input`. */
  transform(input: Float64Array, output: Float64Array, inverse: boolean): void;
}

class FastPlan implements FourierPlan {
  readonly #passes: Passes;

  constructor(size: number) {
    this.#passes = new Passes(size);
  }

  transform(input: Float64Array, output: Float64Array, inverse: boolean): void {
    const n = this.#passes.size;
    const [{ fourier }, x, y, twiddles] = scratchArrays(2 * n, 2 * n, 2 * n);
    x.set(input);
    twiddles.set(this.#passes.twiddles);
    // The inverse transform is the forward one between two conjugations.
    if (inverse) fourier.conjugate(n, x.byteOffset, 1);
    const [result] = this.#passes.run(fourier, x, y, twiddles);
    if (inverse) fourier.conjugate(n, result.byteOffset, n);
    output.set(result);
  }
}

/** Bluestein's algorithm: as `jk = (j² + k² − (k − j)²) / 2`, a transform is a convolution, and that can be padded. */
class ChirpPlan implements FourierPlan {
  readonly #passes: Passes;
  /** `e^(−πi · j²/n)` */
  readonly #chirp: Float64Array;
  /** The spectrum of the conjugate chirp, laid out for a circular convolution. */
  readonly #filter: Float64Array;

  constructor(n: number) {
    const padded = nextFastSize(2 * n - 1);
    this.#passes = new Passes(padded);
    this.#chirp = new Float64Array(2 * n);
    for (let j = 0; j < n; j++) setRoot(this.#chirp, j, (j * j) % (2 * n), 2 * n);

    const [{ fourier }, x, y, twiddles] = scratchArrays(2 * padded, 2 * padded, 2 * padded);
    x.fill(0).set(this.#chirp);
    for (let j = 1; j < n; j++) x.copyWithin(2 * (padded - j), 2 * j, 2 * j + 2);
    fourier.conjugate(padded, x.byteOffset, 1);
    twiddles.set(this.#passes.twiddles);
    this.#filter = this.#passes.run(fourier, x, y, twiddles)[0].slice();
  }

  transform(input: Float64Array, output: Float64Array, inverse: boolean): void {
    const [n, padded] = [this.#chirp.length / 2, this.#passes.size];
    const [{ fourier }, x, y, twiddles] = scratchArrays(2 * padded, 2 * padded, 2 * padded);
    const multiply = (target: Float64Array, factors: Float64Array, spare: Float64Array): void => {
      spare.set(factors);
      fourier.multiply(factors.length / 2, target.byteOffset, spare.byteOffset);
    };
    twiddles.set(this.#passes.twiddles);
    x.fill(0, 2 * n).set(input);
    if (inverse) fourier.conjugate(n, x.byteOffset, 1);
    multiply(x, this.#chirp, y);

    const [spectrum, spare] = this.#passes.run(fourier, x, y, twiddles);
    multiply(spectrum, this.#filter, spare);
    fourier.conjugate(padded, spectrum.byteOffset, 1);
    const [result, free] = this.#passes.run(fourier, spectrum, spare, twiddles);
    fourier.conjugate(n, result.byteOffset, padded);

    multiply(result, this.#chirp, free);
    if (inverse) fourier.conjugate(n, result.byteOffset, n);
    output.set(result.subarray(0, 2 * n));
  }
}

// Making a plan costs several transforms, and programs often make an `FFT` for each window.
const KEPT_PLANS = 4;
const KEPT_PLAN_SIZE = 2 ** 18;
const recentPlans = new Map<number, FourierPlan>();

/** A plan for a size from 1 to `MAX_FOURIER_SIZE`. */
export function fourierPlan(size: number): FourierPlan {
  const recent = recentPlans.get(size);
  if (recent !== undefined) return recent;
  const plan = nextFastSize(size) === size ? new FastPlan(size) : new ChirpPlan(size);
  if (size <= KEPT_PLAN_SIZE) recentPlans.set(size, plan);
  if (recentPlans.size > KEPT_PLANS) recentPlans.delete(recentPlans.keys().next().value!);
  return plan;
}
