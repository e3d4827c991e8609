// Arithmetic on two variables, element by element.

import { lastAxis } from "../model/shape.ts";
import type { Operation, Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";
import * as declared from "./arithmetic.gen.ts";

export interface Binary {
  readonly input: string;
  readonly input2: string;
  readonly output: string;
}

type Operands = Record<"a" | "b" | "y", Variable>;

function sameShapes(site: Site, names: Binary): Operands {
  const a = site.input(names.input);
  const b = site.input(names.input2, a);
  site.expectShape(b, a.shape, a);
  return { a, b, y: site.output(names.output, a) };
}

/** `b` is a vector that goes with each row of `a`. */
function rowsAndVector(site: Site, names: Binary): Operands {
  const a = site.input(names.input);
  const b = site.input(names.input2, a);
  site.expectShape(b, [lastAxis(a.shape)], a);
  return { a, b, y: site.output(names.output, a) };
}

/** Adds `factor` times the gradient of `y` to that of `x`, if it has one. */
function passOn(y: Variable, x: Variable, factor: number): void {
  if (x.gradient) x.kernels.addScaled(x.size, y.gradientAt, x.gradientAt, factor);
}

export class ComputeOperationAdd extends declared.ComputeOperationAddBase implements Operation {
  link(site: Site): Passes {
    const { a, b, y } = sameShapes(site, this);
    return {
      forward: () => y.kernels.sumOf(y.size, a.at, b.at, y.at),
      backward() {
        passOn(y, a, 1);
        passOn(y, b, 1);
      },
    };
  }
}

export class ComputeOperationSub extends declared.ComputeOperationSubBase implements Operation {
  link(site: Site): Passes {
    const { a, b, y } = sameShapes(site, this);
    return {
      forward: () => y.kernels.differenceOf(y.size, a.at, b.at, y.at),
      backward() {
        passOn(y, a, 1);
        passOn(y, b, -1);
      },
    };
  }
}

export class ComputeOperationMul extends declared.ComputeOperationMulBase implements Operation {
  link(site: Site): Passes {
    const { a, b, y } = sameShapes(site, this);
    return {
      forward: () => y.kernels.productOf(y.size, a.at, b.at, y.at),
      backward() {
        if (a.gradient) y.kernels.addProduct(y.size, y.gradientAt, b.at, a.gradientAt, 1);
        if (b.gradient) y.kernels.addProduct(y.size, y.gradientAt, a.at, b.gradientAt, 1);
      },
    };
  }
}

export class ComputeOperationDiv extends declared.ComputeOperationDivBase implements Operation {
  link(site: Site): Passes {
    const { a, b, y } = sameShapes(site, this);
    return {
      forward: () => y.kernels.quotientOf(y.size, a.at, b.at, y.at),
      backward() {
        if (a.gradient) y.kernels.addQuotient(y.size, y.gradientAt, b.at, a.gradientAt, 1);
        if (b.gradient) for (let i = 0; i < y.size; i++) b.slopes[i] -= (y.slopes[i] * y.reals[i]) / b.reals[i];
      },
    };
  }
}

export class ComputeOperationPow extends declared.ComputeOperationPowBase implements Operation {
  link(site: Site): Passes {
    const { a, b, y } = sameShapes(site, this);
    return {
      forward() {
        for (let i = 0; i < y.size; i++) y.reals[i] = a.reals[i] ** b.reals[i];
      },
      backward() {
        for (let i = 0; i < y.size; i++) {
          const base = a.reals[i];
          const power = b.reals[i];
          // x⁰ and 0ˣ are flat, where the formulas give 0 · ∞.
          if (a.gradient && power !== 0) a.slopes[i] += y.slopes[i] * power * base ** (power - 1);
          if (b.gradient && base !== 0) b.slopes[i] += y.slopes[i] * y.reals[i] * Math.log(base);
        }
      },
    };
  }
}

export class ComputeOperationAddBias extends declared.ComputeOperationAddBiasBase implements Operation {
  link(site: Site): Passes {
    const { a, b, y } = rowsAndVector(site, this);
    return {
      forward: () => y.kernels.rowsPlus(y.rows, y.columns, a.at, b.at, y.at),
      backward() {
        passOn(y, a, 1);
        if (b.gradient) y.kernels.addRows(y.rows, y.columns, y.gradientAt, b.gradientAt);
      },
    };
  }
}

/** Subtracts a vector from each row. */
export function rowsMinus(names: Binary): Operation {
  return {
    link(site) {
      const { a, b, y } = rowsAndVector(site, names);
      return {
        forward: () => y.kernels.rowsMinus(y.rows, y.columns, a.at, b.at, y.at),
        backward() {
          passOn(y, a, 1);
          if (b.gradient) for (let i = 0; i < y.size; i++) b.slopes[i % b.size] -= y.slopes[i];
        },
      };
    },
  };
}

/** Multiplies each row by a vector. */
export function rowsTimes(names: Binary): Operation {
  return {
    link(site) {
      const { a, b, y } = rowsAndVector(site, names);
      return {
        forward: () => y.kernels.rowsTimes(y.rows, y.columns, a.at, b.at, y.at),
        backward() {
          if (a.gradient) for (let i = 0; i < y.size; i++) a.slopes[i] += y.slopes[i] * b.reals[i % b.size];
          if (b.gradient) for (let i = 0; i < y.size; i++) b.slopes[i % b.size] += y.slopes[i] * a.reals[i];
        },
      };
    },
  };
}

/** Divides each row by a vector, and gives 0 where that is 0. */
export function rowsOverNonzero(names: Binary): Operation {
  return {
    link(site) {
      const { a, b, y } = rowsAndVector(site, names);
      return {
        forward: () => y.kernels.rowsOverNonzero(y.rows, y.columns, a.at, b.at, y.at),
        backward() {
          for (let i = 0; i < y.size; i++) {
            const divisor = b.reals[i % b.size];
            if (divisor === 0) continue;
            if (a.gradient) a.slopes[i] += y.slopes[i] / divisor;
            if (b.gradient) b.slopes[i % b.size] -= (y.slopes[i] * y.reals[i]) / divisor;
          }
        },
      };
    },
  };
}
