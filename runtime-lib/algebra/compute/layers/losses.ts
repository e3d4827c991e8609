import type { Blueprint, Layer } from "../model/blueprint.ts";
import { ComputeClassificationLoss, ComputeReduction, ComputeRegressionLoss } from "../model/choices.gen.ts";
import type { Operation } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";
import { ComputeOperationLogSoftmax } from "../operations/activations.ts";
import { ComputeOperationMul, ComputeOperationSub, rowsTimes } from "../operations/arithmetic.ts";
import { ComputeOperationAbs, ComputeOperationClip, ComputeOperationLog } from "../operations/functions.ts";
import { dividedSum } from "../operations/reductions.ts";
import { pickClass } from "../operations/selections.ts";
import { addClassification } from "./classification.ts";
import * as declared from "./losses.gen.ts";

/** Keeps the logarithm of a given probability finite. */
const LEAST_PROBABILITY = 1e-7;

/** Computes `loss` from `terms`, where a row's loss is its sum over `divisor`. */
function reduce(terms: string, reduction: ComputeReduction | null, divisor: (terms: Variable) => number): Operation {
  const names = { input: terms, output: "loss" };
  if (reduction === ComputeReduction.sum) return dividedSum(names, "all", divisor);
  if (reduction === ComputeReduction.none || reduction === ComputeReduction.disabled) {
    return dividedSum(names, "each row", divisor);
  }
  return dividedSum(names, "all", (x) => divisor(x) * x.rows);
}

export class ComputeLayerLossRegression extends declared.ComputeLayerLossRegressionBase implements Layer {
  describe(layer: Blueprint): void {
    layer.proxy("computed");
    layer.proxy("expected");
    const input = layer.computed("difference");
    const output = layer.computed("errors");
    layer.add(new ComputeOperationSub({ input: "computed", input2: "expected", output: input }));
    if (this.loss_type === ComputeRegressionLoss.abs) layer.add(new ComputeOperationAbs({ input, output }));
    else layer.add(new ComputeOperationMul({ input, input2: input, output }));
    if (this.reduction === ComputeReduction.disabled) {
      layer.alias("loss", output);
    } else {
      layer.computed("loss");
      layer.add(reduce(output, this.reduction, (errors) => errors.columns));
    }
  }
}

export class ComputeLayerLossClassification extends declared.ComputeLayerLossClassificationBase implements Layer {
  describe(layer: Blueprint): void {
    layer.proxy("computed");
    layer.proxy("expected");
    layer.proxy("class_weights", { unused: !this.has_class_weights });
    addClassification(layer, this, "computed");
    let input = this.addLogarithms(layer);
    if (this.has_class_weights) {
      layer.add(rowsTimes({ input, input2: "class_weights", output: layer.computed("weighted") }));
      input = "weighted";
    }
    const output = layer.computed("terms");
    if (this.loss_type === ComputeClassificationLoss.sparse_categorical_cross_entropy) {
      layer.add(pickClass({ input, classes: "expected", output }));
    } else {
      layer.add(new ComputeOperationMul({ input, input2: "expected", output }));
    }
    layer.computed("loss");
    layer.add(reduce(output, this.reduction, () => -1));
  }

  private addLogarithms(layer: Blueprint): string {
    const output = layer.computed("log_probabilities");
    if (this.from_logits) {
      layer.add(new ComputeOperationLogSoftmax({ input: "computed", output }));
    } else {
      const raised = layer.computed("raised");
      layer.add(new ComputeOperationClip({ input: "computed", output: raised, min: LEAST_PROBABILITY }));
      layer.add(new ComputeOperationLog({ input: raised, output }));
    }
    return output;
  }
}
