// Puts a network's `ComputeModel` together.

import type { TensorType } from "../../std/core/tensor-type.gen.ts";
import { clone } from "../../values/clone.ts";
import { customLayer } from "../compute/layers/custom.ts";
import { ComputeLayerLossRegression } from "../compute/layers/losses.ts";
import { ComputeRegressionLoss } from "../compute/model/choices.gen.ts";
import {
  type ComputeLayer,
  type ComputeLayerCall,
  type ComputeModel,
  ComputeVarConst,
  type ComputeVariable,
} from "../compute/model/model.gen.ts";
import { ComputeOptimizerAdam } from "../compute/model/optimizers.ts";
import { call, inOut, ints, model, type Source, sequence } from "../compute/model/wiring.ts";
import { NeuralNetworkBase as Names } from "./network.gen.ts";
import type { Scaling } from "./scaling.ts";
import type { Stack, Stage } from "./stack.ts";

/** Calls, and the variable that they end in. */
export interface Path {
  readonly calls: readonly ComputeLayerCall[];
  readonly result: Source;
}

export function startingAt(result: Source): Path {
  return { calls: [], result };
}

export class ModelBuilder {
  /** From the input placeholder to the first layer's input. */
  readonly entrance: Path;
  private readonly placeholders = new Map<string, ComputeVariable>();
  private readonly layers = new Map<string, ComputeLayer>();

  constructor(
    private readonly network: Names,
    readonly stack: Stack,
    preProcessing: Scaling | null,
    private readonly postProcessing: Scaling | null,
    readonly learning: boolean,
  ) {
    const stage = { width: Number(network.inputs), steps: stack.first.steps };
    const input = this.batch(Names.var_inputs_name, stage, network.tensor_type, network.inputs_gradients ?? false);
    this.entrance = this.scaled(startingAt(input), preProcessing, Names.layer_preprocess_name, false);
  }

  /** A placeholder with a batch axis. */
  batch(name: string, { width, steps }: Stage, type = this.network.tensor_type, withGradient = false): Source {
    const rows = Math.max(Number(this.network.fixed_batch_size), 0);
    return this.placeholder(inOut(name, type, steps > 0 ? [steps, rows, width] : [rows, width], withGradient));
  }

  constant(name: string, shape: Iterable<number>, type: TensorType = this.network.tensor_type): Source {
    return this.placeholder(new ComputeVarConst({ name, type, shape: ints(shape) }));
  }

  placeholder(variable: ComputeVariable): Source {
    this.placeholders.set(variable.name, variable);
    return [Names.layer_placeholders_name, variable.name];
  }

  /** Adds the layer to the model, if it is not there yet. */
  call(layer: ComputeLayer, sources: Readonly<Record<string, Source>>): ComputeLayerCall {
    this.layers.set(layer.name, layer);
    return call(layer.name, sources);
  }

  sequence(name: string, calls: readonly ComputeLayerCall[]): void {
    // The default is spelt out, so that its memory in a state also serves an Adam that is set later.
    const optimizer = clone(this.network.optimizer) ?? new ComputeOptimizerAdam({});
    this.layers.set(name, sequence(name, calls, name === Names.seq_learn ? optimizer : null));
  }

  /** Goes on through the network's own layers from index `first` up to `end`. */
  through(path: Path, first = 0, end: number = this.stack.layers.length): Path {
    return this.stack.layers.slice(first, end).reduce((before, layer) => this.followedBy(before, layer), path);
  }

  /** Goes on to real units. */
  displayed(path: Path): Path {
    return this.scaled(path, this.postProcessing, Names.layer_postprocess_display_name, true);
  }

  /** The sequences of a network whose results are numbers. */
  addRegression(): void {
    const scaled = this.through(this.entrance);
    const real = this.displayed(scaled);
    this.sequence(Names.seq_predict, real.calls);
    this.sequence(Names.seq_post_process, this.displayed(startingAt(scaled.result)).calls);
    if (!this.learning) return;
    const targets = this.batch(Names.var_targets_name, this.stack.last);
    const scaledTargets = this.scaled(
      startingAt(targets),
      this.postProcessing,
      Names.layer_postprocess_learn_name,
      false,
    );
    const loss = this.regressionLoss(Names.layer_loss_learn_name, scaled.result, scaledTargets.result);
    this.sequence(Names.seq_learn, [...real.calls, ...scaledTargets.calls, loss]);
    this.sequence(Names.seq_loss_display, [this.regressionLoss(Names.layer_loss_display_name, real.result, targets)]);
  }

  model(): ComputeModel {
    return model([
      customLayer(Names.layer_placeholders_name, [...this.placeholders.values()]),
      ...this.layers.values(),
    ]);
  }

  private regressionLoss(name: string, computed: Source, expected: Source): ComputeLayerCall {
    const { lossLayer } = this.network;
    const loss_type =
      lossLayer instanceof ComputeLayerLossRegression ? lossLayer.loss_type : ComputeRegressionLoss.square;
    const layer = new ComputeLayerLossRegression({ name, loss_type, reduction: lossLayer?.reduction });
    return this.call(layer, { computed, expected });
  }

  private scaled(path: Path, scaling: Scaling | null, name: string, inverse: boolean): Path {
    if (scaling === null) return path;
    const statistics = scaling
      .statistics()
      .map(({ proxy, variable, tensor }) => [proxy, this.constant(variable, tensor.lengths)]);
    return this.followedBy(
      path,
      scaling.layer(name, this.network.tensor_type, inverse),
      Object.fromEntries(statistics),
    );
  }

  private followedBy({ calls, result }: Path, layer: ComputeLayer, sources: Record<string, Source> = {}): Path {
    return { calls: [...calls, this.call(layer, { input: result, ...sources })], result: [layer.name, "output"] };
  }
}
