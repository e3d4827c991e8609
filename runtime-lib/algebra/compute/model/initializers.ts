// The ways to draw a trainable's first values.

import type { Generator } from "../../../std/util/generator.ts";
import * as declared from "./initializers.gen.ts";

/** The rows and columns of the weight matrix that a trainable is, or is the bias of. */
export interface Fan {
  readonly in: number;
  readonly out: number;
  /** Of an LSTM cell. */
  readonly units?: number;
}

/** Gives the element at `index`. */
export type Draw = (random: Generator, index: number) => number;

export interface Initializer {
  drawFor(fan: Fan): Draw;
}

function constant(value: number): Draw {
  return () => value;
}

function normal(avg: number, std: number): Draw {
  return (random) => avg + std * random.normal();
}

function uniform(min: number, max: number): Draw {
  return (random) => min + (max - min) * random.fraction();
}

function within(bound: number): Draw {
  return uniform(-bound, bound);
}

function normalOfVariance(variance: number): Draw {
  return normal(0, Math.sqrt(variance));
}

function uniformOfVariance(variance: number): Draw {
  return within(Math.sqrt(3 * variance));
}

export class ComputeInitializerNone extends declared.ComputeInitializerNoneBase implements Initializer {
  drawFor(): Draw {
    return constant(0);
  }
}

export class ComputeInitializerConstant extends declared.ComputeInitializerConstantBase implements Initializer {
  drawFor(): Draw {
    return constant(this.value);
  }
}

export class ComputeInitializerIdentity extends declared.ComputeInitializerIdentityBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return (_, index) => (Math.floor(index / fan.out) === index % fan.out ? 1 : 0);
  }
}

export class ComputeInitializerNormal extends declared.ComputeInitializerNormalBase implements Initializer {
  drawFor(): Draw {
    return normal(this.avg, this.std);
  }
}

export class ComputeInitializerUniform extends declared.ComputeInitializerUniformBase implements Initializer {
  drawFor(): Draw {
    return uniform(this.min, this.max);
  }
}

export class ComputeInitializerNormalIn extends declared.ComputeInitializerNormalInBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return normalOfVariance(1 / fan.in);
  }
}

export class ComputeInitializerNormalOut extends declared.ComputeInitializerNormalOutBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return normalOfVariance(1 / fan.out);
  }
}

export class ComputeInitializerNormalAvg extends declared.ComputeInitializerNormalAvgBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return normalOfVariance(2 / (fan.in + fan.out));
  }
}

export class ComputeInitializerXavier extends declared.ComputeInitializerXavierBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return normalOfVariance(2 / (fan.in + fan.out));
  }
}

export class ComputeInitializerRelu extends declared.ComputeInitializerReluBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return normalOfVariance(2 / fan.in);
  }
}

export class ComputeInitializerUniformIn extends declared.ComputeInitializerUniformInBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(1 / fan.in);
  }
}

export class ComputeInitializerLeCunUniform extends declared.ComputeInitializerLeCunUniformBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(1 / fan.in);
  }
}

export class ComputeInitializerUniformOut extends declared.ComputeInitializerUniformOutBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(1 / fan.out);
  }
}

export class ComputeInitializerUniformAvg extends declared.ComputeInitializerUniformAvgBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(2 / (fan.in + fan.out));
  }
}

export class ComputeInitializerXavierUniform
  extends declared.ComputeInitializerXavierUniformBase
  implements Initializer
{
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(2 / (fan.in + fan.out));
  }
}

export class ComputeInitializerGlorotUniform
  extends declared.ComputeInitializerGlorotUniformBase
  implements Initializer
{
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(2 / (fan.in + fan.out));
  }
}

export class ComputeInitializerReluUniform extends declared.ComputeInitializerReluUniformBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return uniformOfVariance(2 / fan.in);
  }
}

export class ComputeInitializerSigmoidUniform
  extends declared.ComputeInitializerSigmoidUniformBase
  implements Initializer
{
  drawFor(fan: Fan): Draw {
    return within(4 * Math.sqrt(6 / (fan.in + fan.out)));
  }
}

export class ComputeInitializerPytorch extends declared.ComputeInitializerPytorchBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return within(1 / Math.sqrt(fan.in));
  }
}

export class ComputeInitializerLSTM extends declared.ComputeInitializerLSTMBase implements Initializer {
  drawFor(fan: Fan): Draw {
    return within(1 / Math.sqrt(fan.units ?? fan.out));
  }
}
