// Forms that several operations with one input share.

import type { Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";

export interface Unary {
  readonly input: string;
  readonly output: string;
}

/** An input, and an output of the same shape. */
export function unary(site: Site, names: Unary): { x: Variable; y: Variable } {
  const x = site.input(names.input);
  return { x, y: site.output(names.output, x) };
}

/** For a function that has no kernel. Its `derivative` gets the input and the output. */
export function byElement(
  site: Site,
  names: Unary,
  valueAt: (x: number) => number,
  derivative: (x: number, y: number) => number,
): Passes {
  const { x, y } = unary(site, names);
  return {
    forward() {
      for (let i = 0; i < x.size; i++) y.reals[i] = valueAt(x.reals[i]);
    },
    backward() {
      for (let i = 0; i < x.size; i++) x.slopes[i] += y.slopes[i] * derivative(x.reals[i], y.reals[i]);
    },
  };
}

export function scaled(site: Site, names: Unary, factor: number): Passes {
  const { x, y } = unary(site, names);
  return {
    forward: () => x.kernels.scale(x.size, x.at, y.at, factor),
    backward: () => x.kernels.addScaled(x.size, y.gradientAt, x.gradientAt, factor),
  };
}

/** `gain · tanh(rate · x)` */
export function scaledTanh(site: Site, names: Unary, gain: number, rate: number): Passes {
  const { x, y } = unary(site, names);
  return {
    forward: () => x.kernels.tanh(x.size, x.at, y.at, gain, rate),
    backward: () => x.kernels.tanhBackward(x.size, y.at, y.gradientAt, x.gradientAt, gain, rate),
  };
}

/** `slope · x + shift`, kept within `low..high`. */
export function clipped(site: Site, names: Unary, line: Record<"slope" | "shift" | "low" | "high", number>): Passes {
  const { slope, shift, low, high } = line;
  const { x, y } = unary(site, names);
  return {
    forward: () => x.kernels.clip(x.size, x.at, y.at, slope, shift, low, high),
    backward: () => x.kernels.clipBackward(x.size, x.at, y.gradientAt, x.gradientAt, slope, shift, low, high),
  };
}
