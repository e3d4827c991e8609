// Follows the shape of the data through a network's layers.

import type { TensorType } from "../../std/core/tensor-type.gen.ts";
import { clone } from "../../values/clone.ts";
import {
  ComputeLayerActivation,
  ComputeLayerDense,
  ComputeLayerFilter,
  ComputeLayerLinear,
} from "../compute/layers/dense.ts";
import { ComputeLayerLSTM } from "../compute/layers/lstm.ts";
import type { ComputeLayer } from "../compute/model/model.gen.ts";

/** What one row of a batch is between two layers. */
export interface Stage {
  readonly width: number;
  /** 0 if it is no sequence. */
  readonly steps: number;
}

export class Stack {
  /** Copies whose `inputs` are what comes before them, since pre-processing may have been set after they were added. */
  readonly layers: ComputeLayer[] = [];
  /** What each layer gives. */
  readonly stages: Stage[] = [];
  readonly problems: string[] = [];
  readonly first: Stage;

  constructor(width: number, layers: readonly ComputeLayer[], type: TensorType) {
    const recurrent = layers.find((layer) => layer instanceof ComputeLayerLSTM);
    this.first = { width, steps: Number(recurrent?.sequences ?? 0) };
    for (const layer of layers) this.add(clone(layer), type);
  }

  get last(): Stage {
    return this.stages.at(-1) ?? this.first;
  }

  private add(layer: ComputeLayer, type: TensorType): void {
    let { width, steps } = this.last;
    const report = (problem: string): void => void this.problems.push(`in layer \`${layer.name}\`: ${problem}`);
    if (hasWidths(layer)) {
      layer.inputs = width;
      layer.type = type;
      width = Number(layer.outputs);
    } else if (!(layer instanceof ComputeLayerActivation)) {
      report(`a network cannot have a \`${layer.$type}\` among its layers`);
    }
    if (layer instanceof ComputeLayerFilter) {
      const problem = layer.maskProblem();
      if (problem !== undefined) report(problem);
    }
    if (layer instanceof ComputeLayerLSTM) {
      const before = steps === 0 ? "no sequence" : `sequences of ${steps}`;
      if (layer.sequences !== steps)
        report(`it takes sequences of ${layer.sequences}, but the layers before give ${before}`);
      if (layer.bidirectional && width % 2 !== 0) report(`two directions cannot share ${width} outputs, an odd number`);
      if (layer.return_sequences === false) steps = 0;
    }
    this.layers.push(layer);
    this.stages.push({ width, steps });
  }
}

function hasWidths(
  layer: ComputeLayer,
): layer is ComputeLayerLinear | ComputeLayerDense | ComputeLayerFilter | ComputeLayerLSTM {
  return [ComputeLayerLinear, ComputeLayerDense, ComputeLayerFilter, ComputeLayerLSTM].some(
    (kind) => layer instanceof kind,
  );
}
