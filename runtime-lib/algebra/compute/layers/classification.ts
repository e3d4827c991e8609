import type { Blueprint, Layer } from "../model/blueprint.ts";
import { ComputeOperationSoftmax } from "../operations/activations.ts";
import { ComputeOperationScale } from "../operations/functions.ts";
import { bestClass } from "../operations/reductions.ts";
import { countConfusion } from "../operations/selections.ts";
import * as declared from "./classification.gen.ts";

/** Adds the proxies `predicted_classes` and `probabilities`, and what writes them from the scores in `input`. */
export function addClassification(
  layer: Blueprint,
  settings: { readonly calculate_probabilities: boolean; readonly from_logits: boolean },
  input: string,
): void {
  layer.proxy("predicted_classes");
  layer.proxy("probabilities", { unused: !settings.calculate_probabilities });
  layer.add(bestClass({ input, output: "predicted_classes" }));
  if (!settings.calculate_probabilities) return;
  const names = { input, output: "probabilities" };
  layer.add(
    settings.from_logits ? new ComputeOperationSoftmax(names) : new ComputeOperationScale({ ...names, alpha: 1 }),
  );
}

export class ComputeLayerClassification extends declared.ComputeLayerClassificationBase implements Layer {
  describe(layer: Blueprint): void {
    layer.proxy("input");
    addClassification(layer, this, "input");
  }
}

export class ComputeLayerConfusion extends declared.ComputeLayerConfusionBase implements Layer {
  describe(layer: Blueprint): void {
    const names = { computed: "computed", expected: "expected", confusion: "confusion" };
    for (const name of Object.values(names)) layer.proxy(name);
    layer.add(countConfusion(names, layer.count("nbClass", this.nbClass)));
  }
}
