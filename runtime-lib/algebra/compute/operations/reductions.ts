// Operations that take an axis away.

import { withLastAxis, withoutAxis } from "../model/shape.ts";
import type { Operation, Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";
import { forEachLine } from "./lines.ts";
import * as declared from "./reductions.gen.ts";
import type { Unary } from "./unary.ts";

export class ComputeOperationSum extends declared.ComputeOperationSumBase implements Operation {
  link(site: Site): Passes {
    const x = site.input(this.input);
    const axis = this.axis === null ? null : site.axis(x, this.axis);
    const y = site.output(this.output, x, axis === null ? [1] : withoutAxis(x.shape, axis), 1);
    if (axis !== null && axis < x.shape.length - 1) return sumAcrossRows(x, y, axis);
    return {
      forward: () => x.kernels.addRowSums(y.size, x.size / y.size, x.at, y.at, 1),
      backward: () => x.kernels.rowSumsBackward(y.size, x.size / y.size, y.gradientAt, x.gradientAt, 1),
    };
  }
}

function sumAcrossRows(x: Variable, y: Variable, axis: number): Passes {
  function forwardLine(start: number, end: number, step: number, line: number): void {
    let total = 0;
    for (let i = start; i < end; i += step) total += x.reals[i];
    y.reals[line] += total;
  }

  function backwardLine(start: number, end: number, step: number, line: number): void {
    for (let i = start; i < end; i += step) x.slopes[i] += y.slopes[line];
  }

  return {
    forward: () => forEachLine(x, axis, forwardLine),
    backward: () => forEachLine(x, axis, backwardLine),
  };
}

/** The sum of each row or of everything, over a divisor that may follow the batch size. It replaces `output`. */
export function dividedSum(names: Unary, of: "each row" | "all", divisor: (x: Variable) => number): Operation {
  return {
    link(site) {
      const x = site.input(names.input);
      const y = site.output(names.output, x, of === "all" ? [1] : withoutAxis(x.shape));
      return {
        forward() {
          y.fill(0);
          x.kernels.addRowSums(y.size, x.size / y.size, x.at, y.at, divisor(x));
        },
        backward: () => x.kernels.rowSumsBackward(y.size, x.size / y.size, y.gradientAt, x.gradientAt, divisor(x)),
      };
    },
  };
}

const LEAST = 1;
const GREATEST = -1;

function best(site: Site, names: Unary & { readonly output2: string }, sign: number): Passes {
  const x = site.input(names.input);
  const shape = withoutAxis(x.shape);
  const indices = site.wholeNumbers(names.output, x, shape);
  const y = site.output(names.output2, x, shape);
  return {
    forward: () => x.kernels.bestOfRows(x.rows, x.columns, x.at, sign, indices.at, indices.kind, y.at),
    backward() {
      for (let row = 0; row < y.size; row++) x.slopes[row * x.columns + indices.get(row)] += y.slopes[row];
    },
  };
}

export class ComputeOperationArgMin extends declared.ComputeOperationArgMinBase implements Operation {
  link(site: Site): Passes {
    return best(site, this, LEAST);
  }
}

export class ComputeOperationArgMax extends declared.ComputeOperationArgMaxBase implements Operation {
  link(site: Site): Passes {
    return best(site, this, GREATEST);
  }
}

/** The index of each row's greatest element, in an axis of length 1. */
export function bestClass(names: Unary): Operation {
  return {
    link(site) {
      const x = site.input(names.input);
      const classes = site.wholeNumbers(names.output, x, withLastAxis(x.shape, 1));
      return { forward: () => x.kernels.bestOfRows(x.rows, x.columns, x.at, GREATEST, classes.at, classes.kind, 0) };
    },
  };
}

export class ComputeOperationFill extends declared.ComputeOperationFillBase implements Operation {
  link(site: Site): Passes {
    const y = site.overwritten(this.input);
    const { value } = this;
    return { forward: () => y.fill(value) };
  }
}
