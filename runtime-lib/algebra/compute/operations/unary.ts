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

/** The kernels that take no parameters, and whose gradients follow from the input. */
type PlainKernel = `${"" | "a"}${"sin" | "cos" | "tan" | "sinh" | "cosh"}` | "atanh" | "softplus" | "softsign";

export function byKernel(site: Site, names: Unary, kernel: PlainKernel): Passes {
  const { x, y } = unary(site, names);
  const gradient = `${kernel}Backward` as const;
  return {
    forward: () => x.kernels[kernel](x.size, x.at, y.at),
    backward: () => x.kernels[gradient](x.size, x.at, y.gradientAt, x.gradientAt),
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
