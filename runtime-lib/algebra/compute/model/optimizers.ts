// The optimizers. Each turns its settings into the arguments of a kernel in kernels/assembly/optimizers.ts.

import { fault } from "../../../values/error.ts";
import type { ComputeOptimizer } from "./model.gen.ts";
import * as declared from "./optimizers.gen.ts";
import type { Variable } from "./variable.ts";

export interface Rule {
  /** What each array of the optimizer's memory starts as. A trainable gets one of its own shape for each. */
  readonly memory: readonly number[];
  /** Makes step number `t`, from 1, with the gradient that `w` has. */
  step(w: Variable, memory: readonly Variable[], t: number): void;
}

export interface Optimizer {
  rule(): Rule;
}

/** A setting or its default, from 0 up to but not including `limit`. */
function setting<O extends ComputeOptimizer>(optimizer: O, field: keyof O & string, limit = Infinity): number {
  const defaults = optimizer.constructor as unknown as Record<string, number>;
  const value = (optimizer[field] as number | null) ?? defaults[`${field}_def`];
  if (value >= 0 && value < limit) return value;
  const range = limit === Infinity ? "finite and not negative" : `at least 0 and less than ${limit}`;
  throw fault(`\`${field}\` of a \`${optimizer.$type}\` is ${value}, but must be ${range}`);
}

interface AdamSettings {
  readonly rate: number;
  readonly beta1: number;
  readonly beta2: number;
  readonly epsilon: number;
}

function adamSettings(optimizer: ComputeOptimizerAdam | ComputeOptimizerAdaMax | ComputeOptimizerNadam): AdamSettings {
  return {
    rate: setting(optimizer, "learning_rate"),
    beta1: setting(optimizer, "beta1", 1),
    beta2: setting(optimizer, "beta2", 1),
    epsilon: setting(optimizer, "smooth_epsilon"),
  };
}

function momentumRule(decay: number, velocityRate: number, gradientRate: number): Rule {
  return {
    memory: [0],
    step: (w, memory) =>
      w.kernels.momentumStep(w.size, w.at, w.gradientAt, memory[0].at, decay, velocityRate, gradientRate),
  };
}

function rootMeanRule(
  optimizer: ComputeOptimizerAdaGrad | ComputeOptimizerRmsProp,
  start: number,
  keep: number,
  gain: number,
): Rule {
  const rate = setting(optimizer, "learning_rate");
  const epsilon = setting(optimizer, "smooth_epsilon");
  return {
    memory: [start],
    step: (w, memory) => w.kernels.rootMeanStep(w.size, w.at, w.gradientAt, memory[0].at, keep, gain, rate, epsilon),
  };
}

function adamRule({ rate, beta1, beta2, epsilon }: AdamSettings, looksAhead: boolean): Rule {
  return {
    memory: [0, 0],
    step: (w, memory, t) =>
      w.kernels.adamStep(
        w.size,
        w.at,
        w.gradientAt,
        memory[0].at,
        memory[1].at,
        t,
        beta1,
        beta2,
        rate,
        epsilon,
        looksAhead,
      ),
  };
}

export class ComputeOptimizerSgd extends declared.ComputeOptimizerSgdBase implements Optimizer {
  // A declaration cannot give an inherited field another default.
  constructor({ learning_rate = ComputeOptimizerSgd.learning_rate_def }: { learning_rate?: number | null }) {
    super({ learning_rate });
  }

  rule(): Rule {
    const factor = -setting(this, "learning_rate");
    return { memory: [], step: (w) => w.kernels.addScaled(w.size, w.gradientAt, w.at, factor) };
  }
}

export class ComputeOptimizerMomentum extends declared.ComputeOptimizerMomentumBase implements Optimizer {
  rule(): Rule {
    return momentumRule(setting(this, "decay_rate", 1), setting(this, "learning_rate"), 0);
  }
}

export class ComputeOptimizerNesterov extends declared.ComputeOptimizerNesterovBase implements Optimizer {
  rule(): Rule {
    const decay = setting(this, "decay_rate", 1);
    const rate = setting(this, "learning_rate");
    return momentumRule(decay, rate * decay, rate);
  }
}

export class ComputeOptimizerAdaGrad extends declared.ComputeOptimizerAdaGradBase implements Optimizer {
  rule(): Rule {
    return rootMeanRule(this, setting(this, "initial_accumulator"), 1, 1);
  }
}

export class ComputeOptimizerRmsProp extends declared.ComputeOptimizerRmsPropBase implements Optimizer {
  rule(): Rule {
    const decay = setting(this, "decay_rate", 1);
    return rootMeanRule(this, 0, decay, 1 - decay);
  }
}

export class ComputeOptimizerAdaDelta extends declared.ComputeOptimizerAdaDeltaBase implements Optimizer {
  rule(): Rule {
    const decay = setting(this, "decay_rate", 1);
    const rate = setting(this, "learning_rate");
    const epsilon = setting(this, "smooth_epsilon");
    return {
      memory: [0, 0],
      step: (w, memory) =>
        w.kernels.adaDeltaStep(w.size, w.at, w.gradientAt, memory[0].at, memory[1].at, decay, rate, epsilon),
    };
  }
}

export class ComputeOptimizerAdam extends declared.ComputeOptimizerAdamBase implements Optimizer {
  rule(): Rule {
    return adamRule(adamSettings(this), false);
  }
}

export class ComputeOptimizerNadam extends declared.ComputeOptimizerNadamBase implements Optimizer {
  rule(): Rule {
    return adamRule(adamSettings(this), true);
  }
}

export class ComputeOptimizerAdaMax extends declared.ComputeOptimizerAdaMaxBase implements Optimizer {
  rule(): Rule {
    const { rate, beta1, beta2, epsilon } = adamSettings(this);
    return {
      memory: [0, 0],
      step: (w, memory, t) =>
        w.kernels.adaMaxStep(w.size, w.at, w.gradientAt, memory[0].at, memory[1].at, t, beta1, beta2, rate, epsilon),
    };
  }
}

export class ComputeOptimizerFtrl extends declared.ComputeOptimizerFtrlBase implements Optimizer {
  rule(): Rule {
    const rate = setting(this, "learning_rate");
    if (rate === 0) throw fault("`learning_rate` of a `ComputeOptimizerFtrl` is a divisor, so it cannot be 0");
    const lambda1 = setting(this, "lambda1");
    const lambda2 = setting(this, "lambda2");
    const beta = setting(this, "beta");
    return {
      memory: [0, 0],
      step: (w, memory) =>
        w.kernels.ftrlStep(w.size, w.at, w.gradientAt, memory[0].at, memory[1].at, rate, lambda1, lambda2, beta),
    };
  }
}
