// The activations that a layer can end in. Each is the operation of the same name.

import type { Blueprint } from "../model/blueprint.ts";
import * as operations from "../operations/activations.ts";
import { ComputeOperationExp, ComputeOperationTanh } from "../operations/functions.ts";
import { ComputeOperationArgMax } from "../operations/reductions.ts";
import type { Unary } from "../operations/unary.ts";
import * as declared from "./activations.gen.ts";

export interface Activation {
  addTo(layer: Blueprint, names: Unary): void;
}

export class ComputeActivationRelu extends declared.ComputeActivationReluBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationRelu({ ...names, max_value: this.max_value, threshold: this.threshold }));
  }
}

export class ComputeActivationLeakyRelu extends declared.ComputeActivationLeakyReluBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(
      new operations.ComputeOperationLeakyRelu({
        ...names,
        alpha: this.alpha,
        max_value: this.max_value,
        threshold: this.threshold,
      }),
    );
  }
}

export class ComputeActivationSigmoid extends declared.ComputeActivationSigmoidBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationSigmoid(names));
  }
}

export class ComputeActivationSoftplus extends declared.ComputeActivationSoftplusBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationSoftplus(names));
  }
}

export class ComputeActivationSoftSign extends declared.ComputeActivationSoftSignBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationSoftSign(names));
  }
}

export class ComputeActivationElu extends declared.ComputeActivationEluBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationElu({ ...names, alpha: this.alpha }));
  }
}

export class ComputeActivationCelu extends declared.ComputeActivationCeluBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationCelu({ ...names, alpha: this.alpha }));
  }
}

export class ComputeActivationSelu extends declared.ComputeActivationSeluBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationSelu(names));
  }
}

export class ComputeActivationHardSigmoid extends declared.ComputeActivationHardSigmoidBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationHardSigmoid({ ...names, slope: this.slope, shift: this.shift }));
  }
}

export class ComputeActivationTanh extends declared.ComputeActivationTanhBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new ComputeOperationTanh(names));
  }
}

export class ComputeActivationExp extends declared.ComputeActivationExpBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new ComputeOperationExp(names));
  }
}

export class ComputeActivationSoftmax extends declared.ComputeActivationSoftmaxBase implements Activation {
  addTo(layer: Blueprint, names: Unary): void {
    layer.add(new operations.ComputeOperationSoftmax(names));
    if (this.classes === null) return;
    const output = layer.computed(this.classes);
    layer.add(new ComputeOperationArgMax({ input: names.output, output, output2: layer.computed("greatest") }));
  }
}
