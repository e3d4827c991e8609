// The activation functions.

import type { Operation, Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";
import * as declared from "./activations.gen.ts";
import { forEachLine } from "./lines.ts";
import { byKernel, clipped, scaledTanh, type Unary, unary } from "./unary.ts";

const SELU_SCALE = 1.0507009873554805;
const SELU_ALPHA = 1.6732632423543772;

function rectified(site: Site, names: Unary, leak: number, threshold: number, ceiling: number): Passes {
  const { x, y } = unary(site, names);
  return {
    forward: () => x.kernels.relu(x.size, x.at, y.at, leak, threshold, ceiling),
    backward: () => x.kernels.reluBackward(x.size, x.at, y.gradientAt, x.gradientAt, leak, threshold, ceiling),
  };
}

/** `slope · x` above 0, else `alpha · (exp(rate · x) − 1)`. */
function exponentialUnit(site: Site, names: Unary, slope: number, alpha: number, rate: number): Passes {
  const { x, y } = unary(site, names);
  return {
    forward: () => x.kernels.elu(x.size, x.at, y.at, slope, alpha, rate),
    backward: () => x.kernels.eluBackward(x.size, x.at, y.gradientAt, x.gradientAt, slope, alpha, rate),
  };
}

export class ComputeOperationRelu extends declared.ComputeOperationReluBase implements Operation {
  link(site: Site): Passes {
    const threshold = this.threshold ?? ComputeOperationRelu.threshold_def;
    return rectified(site, this, 0, threshold, this.max_value ?? Infinity);
  }
}

export class ComputeOperationLeakyRelu extends declared.ComputeOperationLeakyReluBase implements Operation {
  link(site: Site): Passes {
    const alpha = this.alpha ?? ComputeOperationLeakyRelu.alpha_def;
    const threshold = this.threshold ?? ComputeOperationLeakyRelu.threshold_def;
    return rectified(site, this, alpha, threshold, this.max_value ?? Infinity);
  }
}

export class ComputeOperationSigmoid extends declared.ComputeOperationSigmoidBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.sigmoid(x.size, x.at, y.at),
      backward: () => x.kernels.sigmoidBackward(x.size, y.at, y.gradientAt, x.gradientAt),
    };
  }
}

export class ComputeOperationSoftplus extends declared.ComputeOperationSoftplusBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "softplus");
  }
}

export class ComputeOperationSoftSign extends declared.ComputeOperationSoftSignBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "softsign");
  }
}

export class ComputeOperationElu extends declared.ComputeOperationEluBase implements Operation {
  link(site: Site): Passes {
    return exponentialUnit(site, this, 1, this.alpha ?? ComputeOperationElu.alpha_def, 1);
  }
}

export class ComputeOperationCelu extends declared.ComputeOperationCeluBase implements Operation {
  link(site: Site): Passes {
    const alpha = this.alpha ?? ComputeOperationCelu.alpha_def;
    if (!(alpha > 0)) site.refuse(`\`alpha\` is ${alpha}, but a CELU's must be positive`);
    return exponentialUnit(site, this, 1, alpha, 1 / alpha);
  }
}

export class ComputeOperationSelu extends declared.ComputeOperationSeluBase implements Operation {
  link(site: Site): Passes {
    return exponentialUnit(site, this, SELU_SCALE, SELU_SCALE * SELU_ALPHA, 1);
  }
}

export class ComputeOperationHardSigmoid extends declared.ComputeOperationHardSigmoidBase implements Operation {
  link(site: Site): Passes {
    const slope = this.slope ?? ComputeOperationHardSigmoid.slope_def;
    const shift = this.shift ?? ComputeOperationHardSigmoid.shift_def;
    return clipped(site, this, { slope, shift, low: 0, high: 1 });
  }
}

export class ComputeOperationLeCunTanh extends declared.ComputeOperationLeCunTanhBase implements Operation {
  link(site: Site): Passes {
    return scaledTanh(site, this, 1.7159, 2 / 3);
  }
}

export class ComputeOperationSoftmax extends declared.ComputeOperationSoftmaxBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.softmax(x.rows, x.columns, x.at, y.at),
      backward: () => x.kernels.softmaxBackward(x.rows, x.columns, y.at, y.gradientAt, x.gradientAt),
    };
  }
}

export class ComputeOperationLogSoftmax extends declared.ComputeOperationLogSoftmaxBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    const axis = site.axis(x, this.axis ?? -1);
    if (axis < x.shape.length - 1) return logSoftmaxAcrossRows(x, y, axis);
    return {
      forward: () => x.kernels.logSoftmax(x.rows, x.columns, x.at, y.at),
      backward: () => x.kernels.logSoftmaxBackward(x.rows, x.columns, y.at, y.gradientAt, x.gradientAt),
    };
  }
}

/** The kernels need a line's elements to be adjacent, which they are only along the last axis. */
function logSoftmaxAcrossRows(x: Variable, y: Variable, axis: number): Passes {
  function forwardLine(start: number, end: number, step: number): void {
    const values = x.reals;
    let greatest = -Infinity;
    for (let i = start; i < end; i += step) greatest = Math.max(greatest, values[i]);
    let total = 0;
    for (let i = start; i < end; i += step) total += Math.exp(values[i] - greatest);
    const logOfTotal = Math.log(total);
    for (let i = start; i < end; i += step) y.reals[i] = values[i] - greatest - logOfTotal;
  }

  function backwardLine(start: number, end: number, step: number): void {
    const dy = y.slopes;
    let total = 0;
    for (let i = start; i < end; i += step) total += dy[i];
    for (let i = start; i < end; i += step) x.slopes[i] += dy[i] - Math.exp(y.reals[i]) * total;
  }

  return {
    forward: () => forEachLine(x, axis, forwardLine),
    backward: () => forEachLine(x, axis, backwardLine),
  };
}
