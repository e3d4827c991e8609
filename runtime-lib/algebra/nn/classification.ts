import type { Tensor } from "../../std/core/tensor.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import type { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { replace } from "../../values/ownership.ts";
import type { ComputeEngine } from "../compute/engine.ts";
import { ComputeLayerClassification, ComputeLayerConfusion } from "../compute/layers/classification.ts";
import { ComputeLayerLossClassification } from "../compute/layers/losses.ts";
import type { Machine } from "../compute/machine/machine.ts";
import { ComputeClassificationLoss, type ComputeReduction } from "../compute/model/choices.gen.ts";
import { inOut, type Source } from "../compute/model/wiring.ts";
import type { ModelBuilder, Path } from "./builder.ts";
import { ClassificationNetworkBase } from "./classification.gen.ts";
import { balancingWeights, metricsOf } from "./metrics.ts";
import { emptyNetwork, NeuralNetwork } from "./network.ts";
import { type ClassificationMetrics, PostProcessType } from "./settings.gen.ts";

const NO_POST_PROCESSING = "a classification network has no post-processing";

export class ClassificationNetwork extends ClassificationNetworkBase {
  static new(
    inputs: int,
    classes: int,
    tensor_type: TensorType,
    inputs_gradients: boolean | null,
    fixed_batch_size: int | null,
    seed: int | null,
    calculate_probabilities: boolean,
    from_logits: boolean,
    has_class_weights: boolean,
  ): ClassificationNetwork {
    const fields = emptyNetwork({ inputs, outputs: classes, tensor_type, inputs_gradients, fixed_batch_size, seed });
    return new ClassificationNetwork({ ...fields, calculate_probabilities, from_logits, has_class_weights });
  }

  static getClassificationMetrics(confusion: Tensor): ClassificationMetrics {
    return metricsOf(confusion);
  }

  static getDefaultClassWeights(counts: GclArray<int>, normalize: boolean): GclArray<number> {
    return balancingWeights(counts, normalize);
  }

  setLoss(loss_type: ComputeClassificationLoss | null, reduction: ComputeReduction | null): void {
    this.lossLayer = replace(this, this.#loss(loss_type, reduction), this.lossLayer);
  }

  override setPostProcess(postProcess: PostProcessType, object: unknown): void {
    if (postProcess !== PostProcessType.none) throw fault(NO_POST_PROCESSING);
    super.setPostProcess(postProcess, object);
  }

  predict(engine: ComputeEngine, input: Tensor | null = null): Tensor {
    this.$run(engine, NeuralNetwork.seq_predict, NeuralNetwork.var_inputs_name, input);
    return this.calculate_probabilities ? this.getProbability(engine) : this.getPrediction(engine);
  }

  getPrediction(engine: ComputeEngine): Tensor {
    return this.$placeholder(engine, NeuralNetwork.var_classifier_classes);
  }

  getProbability(engine: ComputeEngine): Tensor {
    if (!this.calculate_probabilities) throw fault("the network was made without `calculate_probabilities`");
    return this.$placeholder(engine, NeuralNetwork.var_classifier_probabilities);
  }

  getClassWeights(engine: ComputeEngine): Tensor {
    if (!this.has_class_weights)
      throw fault("the network was made without `has_class_weights`, so it has no class weights");
    return this.$placeholder(engine, NeuralNetwork.var_classifier_class_weights);
  }

  getConfusion(engine: ComputeEngine): Tensor {
    return this.$placeholder(engine, NeuralNetwork.var_classifier_confusion);
  }

  resetConfusion(engine: ComputeEngine): void {
    this.getConfusion(engine).fill(0);
  }

  protected override $problems(): string[] {
    return this.postProcessType === PostProcessType.none ? [] : [NO_POST_PROCESSING];
  }

  protected override $preset(machine: Machine): void {
    machine.variable(NeuralNetwork.layer_placeholders_name, NeuralNetwork.var_classifier_class_weights)?.fill(1);
  }

  protected override $count(machine: Machine): void {
    machine.forward(NeuralNetwork.seq_confusion);
  }

  protected $wire(builder: ModelBuilder): void {
    const { calculate_probabilities, from_logits } = this;
    const scores = builder.through(builder.entrance);
    const results: Record<string, Source> = {
      predicted_classes: this.#indices(builder, NeuralNetwork.var_classifier_classes),
    };
    if (calculate_probabilities) {
      results.probabilities = builder.batch(NeuralNetwork.var_classifier_probabilities, builder.stack.last);
    }
    const name = NeuralNetwork.layer_classification_name;
    const layer = new ComputeLayerClassification({ name, calculate_probabilities, from_logits });
    builder.sequence(NeuralNetwork.seq_predict, [
      ...scores.calls,
      builder.call(layer, { input: scores.result, ...results }),
    ]);
    if (builder.learning) this.#wireLearning(builder, scores, results);
  }

  #wireLearning(builder: ModelBuilder, scores: Path, results: Record<string, Source>): void {
    const { lossLayer, outputs } = this;
    const chosen = lossLayer instanceof ComputeLayerLossClassification ? lossLayer.loss_type : null;
    const loss = this.#loss(chosen, lossLayer?.reduction ?? null);
    const expected =
      loss.loss_type === ComputeClassificationLoss.categorical_cross_entropy
        ? builder.batch(NeuralNetwork.var_targets_name, builder.stack.last)
        : this.#indices(builder, NeuralNetwork.var_targets_name);
    const sources: Record<string, Source> = { computed: scores.result, expected, ...results };
    if (this.has_class_weights) {
      sources.class_weights = builder.constant(NeuralNetwork.var_classifier_class_weights, [Number(outputs)]);
    }
    builder.sequence(NeuralNetwork.seq_learn, [...scores.calls, builder.call(loss, sources)]);

    const confusion = builder.placeholder(
      inOut(NeuralNetwork.var_classifier_confusion, TensorType.i64, [outputs, outputs]),
    );
    const counter = new ComputeLayerConfusion({ name: NeuralNetwork.layer_confusion_name, nbClass: outputs });
    const counted = builder.call(counter, { computed: results.predicted_classes, expected, confusion });
    builder.sequence(NeuralNetwork.seq_confusion, [counted]);
  }

  /** A placeholder with a class for each row. */
  #indices(builder: ModelBuilder, name: string): Source {
    const type = this.tensor_type === TensorType.f32 ? TensorType.i32 : TensorType.i64;
    return builder.batch(name, { width: 1, steps: builder.stack.last.steps }, type);
  }

  #loss(kind: ComputeClassificationLoss | null, reduction: ComputeReduction | null): ComputeLayerLossClassification {
    return new ComputeLayerLossClassification({
      name: NeuralNetwork.layer_loss_learn_name,
      loss_type: kind ?? ComputeClassificationLoss.sparse_categorical_cross_entropy,
      reduction,
      has_class_weights: this.has_class_weights,
      calculate_probabilities: this.calculate_probabilities,
      from_logits: this.from_logits,
    });
  }
}
