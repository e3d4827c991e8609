// The layers of a feed-forward network.

import { type Blueprint, builtIn, type Layer } from "../model/blueprint.ts";
import { ComputeInitializerNone, ComputeInitializerXavierUniform } from "../model/initializers.ts";
import type { ComputeActivation } from "../model/model.gen.ts";
import { ComputeOperationAddBias } from "../operations/arithmetic.ts";
import { rowsByMatrix } from "../operations/matrices.ts";
import { ComputeOperationFilter } from "../operations/selections.ts";
import type { Activation } from "./activations.ts";
import * as declared from "./dense.gen.ts";

/** Adds `result = input · weight + bias`. */
function addAffine(layer: Blueprint, settings: ComputeLayerLinear | ComputeLayerDense, result: string): void {
  const type = layer.elementType(settings.type);
  const fan = { in: layer.count("inputs", settings.inputs), out: layer.count("outputs", settings.outputs) };
  layer.proxy("input", { type });
  layer.trainable(
    layer.declare("weight", type, [fan.in, fan.out], "trainable"),
    [{ size: fan.in * fan.out, fan }],
    settings.weight_initializer ?? new ComputeInitializerXavierUniform({}),
    settings.weight_regularizer,
  );
  layer.add(rowsByMatrix({ input: "input", input2: "weight", output: layer.computed("mult") }));
  if (!settings.use_bias) {
    layer.alias(result, "mult");
    return;
  }
  layer.trainable(
    layer.declare("bias", type, [fan.out], "trainable"),
    [{ size: fan.out, fan }],
    settings.bias_initializer ?? new ComputeInitializerNone({}),
    settings.bias_regularizer,
  );
  layer.add(new ComputeOperationAddBias({ input: "mult", input2: "bias", output: layer.computed(result) }));
}

function addActivation(layer: Blueprint, activation: ComputeActivation, input: string): void {
  builtIn<Activation>(activation, "addTo", layer.where).addTo(layer, { input, output: layer.computed("output") });
}

export class ComputeLayerLinear extends declared.ComputeLayerLinearBase implements Layer {
  describe(layer: Blueprint): void {
    addAffine(layer, this, "output");
  }
}

export class ComputeLayerDense extends declared.ComputeLayerDenseBase implements Layer {
  describe(layer: Blueprint): void {
    addAffine(layer, this, "pre_activation");
    if (this.activation === null) layer.alias("output", "pre_activation");
    else addActivation(layer, this.activation, "pre_activation");
  }
}

export class ComputeLayerActivation extends declared.ComputeLayerActivationBase implements Layer {
  describe(layer: Blueprint): void {
    layer.proxy("input");
    addActivation(layer, this.activation, "input");
  }
}

export class ComputeLayerFilter extends declared.ComputeLayerFilterBase implements Layer {
  describe(layer: Blueprint): void {
    const problem = this.maskProblem();
    if (problem !== undefined) layer.refuse(problem);
    const type = layer.elementType(this.type);
    layer.proxy("input", { type });
    layer.presets.set(layer.declare("mask", type, [layer.count("inputs", this.inputs)]), this.mask());
    const output = layer.computed("output");
    layer.add(new ComputeOperationFilter({ input: "input", output, mask: "mask", nbOutputs: this.outputs }));
  }

  maskProblem(): string | undefined {
    const mask = this.mask();
    const kept = mask.filter((entry) => entry !== 0).length;
    if (mask.length !== this.inputs) return `the mask has ${mask.length} entries for ${this.inputs} inputs`;
    return kept === this.outputs ? undefined : `the mask keeps ${kept} inputs for ${this.outputs} outputs`;
  }

  private mask(): number[] {
    return this.maskValues.elements.map((_, i) => Number(this.maskValues.getInt(i)));
  }
}
