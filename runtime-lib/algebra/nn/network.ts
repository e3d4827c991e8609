import * as compute from "../../declared/compute.gen.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import type { ComputeEngine } from "../compute/engine.ts";
import {
  ComputeLayerActivation,
  ComputeLayerDense,
  ComputeLayerFilter,
  ComputeLayerLinear,
} from "../compute/layers/dense.ts";
import { ComputeLayerLossRegression } from "../compute/layers/losses.ts";
import { ComputeLayerLSTM } from "../compute/layers/lstm.ts";
import { Machine, type Room, randomSeed } from "../compute/machine/machine.ts";
import { restoreSnapshot } from "../compute/machine/snapshot.ts";
import { present } from "../compute/model/blueprint.ts";
import { type ComputeReduction, ComputeRegressionLoss } from "../compute/model/choices.gen.ts";
import type { ComputeActivation, ComputeLayer, ComputeModel, ComputeOptimizer } from "../compute/model/model.gen.ts";
import type { Variable } from "../compute/model/variable.ts";
import { ints } from "../compute/model/wiring.ts";
import type { ComputeState } from "../compute/state.ts";
import { ModelBuilder } from "./builder.ts";
import { NeuralNetworkBase } from "./network.gen.ts";
import { Scaling, scalingObject } from "./scaling.ts";
import { type InitializerConfig, PostProcessType, type PreProcessType } from "./settings.gen.ts";
import { Stack } from "./stack.ts";

interface CommonFields {
  inputs: int;
  outputs: int;
  tensor_type: TensorType;
  inputs_gradients: boolean | null;
  fixed_batch_size: int | null;
  seed: int | null;
}

/** Checks the arguments that every `new` takes, and gives the fields of a network without layers. */
export function emptyNetwork(fields: CommonFields): CommonFields & { layers: GclArray<ComputeLayer> } {
  if (fields.inputs < 1 || fields.outputs < 1) throw fault(NeuralNetwork.err_negative_in_out);
  if (fields.tensor_type !== TensorType.f32 && fields.tensor_type !== TensorType.f64) {
    throw fault(NeuralNetwork.err_tensor_type_not_supported);
  }
  return {
    ...fields,
    inputs_gradients: fields.inputs_gradients ?? false,
    fixed_batch_size: fields.fixed_batch_size ?? 0,
    seed: fields.seed ?? randomSeed(),
    layers: GclArray.from([], compute.ComputeLayer),
  };
}

export abstract class NeuralNetwork extends NeuralNetworkBase {
  /** Adds this kind of network's sequences, with the layers that only they call. */
  protected abstract $wire(builder: ModelBuilder): void;

  /** What `build` refuses in this kind of network alone. */
  protected $problems(): string[] {
    return [];
  }

  /** Writes the first values of constants, which a state then replaces. */
  protected $preset(_machine: Machine): void {}

  /** Follows each pass that computes a loss. */
  protected $count(_machine: Machine): void {}

  addLinearLayer(output: int, use_bias: boolean, config: InitializerConfig | null): void {
    this.#add(new ComputeLayerLinear({ ...this.#nextLayer(output, config), use_bias }));
  }

  addDenseLayer(
    output: int,
    use_bias: boolean,
    activation: ComputeActivation | null,
    config: InitializerConfig | null,
  ): void {
    this.#add(new ComputeLayerDense({ ...this.#nextLayer(output, config), use_bias, activation }));
  }

  addActivationLayer(activation: ComputeActivation): void {
    this.#add(new ComputeLayerActivation({ name: this.#nextName(), activation }));
  }

  addFilterLayer(output: int, maskValues: GclArray<int>): void {
    const layer = new ComputeLayerFilter({ ...this.#nextLayer(output, null), maskValues: ints(maskValues) });
    const problem = layer.maskProblem();
    if (problem !== undefined) throw fault(problem);
    this.#add(layer);
  }

  addLSTMLayer(
    output: int,
    layers: int,
    sequences: int,
    use_bias: boolean,
    return_sequences: boolean,
    bidirectional: boolean,
    config: InitializerConfig | null,
  ): void {
    if (layers < 1 || sequences < 1) {
      throw fault(`an LSTM's \`layers\` and \`sequences\` must be at least 1, and are ${layers} and ${sequences}`);
    }
    const settings = { layers, sequences, use_bias, return_sequences, bidirectional };
    this.#add(new ComputeLayerLSTM({ ...this.#nextLayer(output, config), ...settings }));
  }

  setPreProcess(preProcess: PreProcessType, object: unknown): void {
    this.preProcessObject = replace(this, scalingObject(preProcess, object), this.preProcessObject);
    this.preProcessType = preProcess;
  }

  setPostProcess(postProcess: PostProcessType, object: unknown): void {
    this.postProcessObject = replace(this, scalingObject(postProcess, object), this.postProcessObject);
    this.postProcessType = postProcess;
  }

  setOptimizer(optimizer: ComputeOptimizer | null): void {
    this.optimizer = replace(this, optimizer, this.optimizer);
  }

  checkConfiguration(): GclArray<string> | null {
    const problems = this.#problems();
    return problems.length === 0 ? null : GclArray.from(problems, builtin.String);
  }

  build(learningMode: boolean): ComputeModel {
    const [problem] = this.#problems();
    if (problem !== undefined) throw fault(problem);
    const builder = new ModelBuilder(this, this.#stack(), ...this.#scalings(), learningMode);
    this.$wire(builder);
    return builder.model();
  }

  initWithBatch(model: ComputeModel | null, engine: ComputeEngine, state: ComputeState | null, batch: int): int {
    return this.#start(engine, new Machine(model ?? this.build(true), this.#room({ batch }), false), state);
  }

  initWithMemory(model: ComputeModel | null, engine: ComputeEngine, state: ComputeState | null, maxMemory: int): int {
    const machine = new Machine(model ?? this.build(true), this.#room({ capacity: maxMemory }), false);
    if (machine.bytes > maxMemory) {
      throw fault(`the model needs ${machine.bytes} bytes at its fixed batch size, and the capacity is ${maxMemory}`);
    }
    return this.#start(engine, machine, state);
  }

  initForPrediction(model: ComputeModel | null, engine: ComputeEngine, state: ComputeState, batchSize: int): int {
    return this.#start(engine, new Machine(model ?? this.build(false), this.#room({ batch: batchSize }), true), state);
  }

  getInput(engine: ComputeEngine): Tensor {
    return this.$placeholder(engine, NeuralNetwork.var_inputs_name);
  }

  getTarget(engine: ComputeEngine): Tensor {
    return this.$placeholder(engine, NeuralNetwork.var_targets_name);
  }

  validation(engine: ComputeEngine): Tensor {
    const loss = this.$view(engine, NeuralNetwork.layer_loss_learn_name, "loss");
    engine.forward(NeuralNetwork.seq_learn);
    this.$count(engine.$machine);
    return loss;
  }

  test(engine: ComputeEngine): Tensor {
    return this.validation(engine);
  }

  miniBatch(engine: ComputeEngine): Tensor {
    // First, because an engine that only runs forward refuses it, and should then count nothing.
    engine.derive(NeuralNetwork.seq_learn);
    const loss = this.validation(engine);
    engine.backward(NeuralNetwork.seq_learn);
    return loss;
  }

  train(engine: ComputeEngine): Tensor {
    const loss = this.miniBatch(engine);
    this.optimize(engine);
    return loss;
  }

  optimize(engine: ComputeEngine): void {
    engine.optimize(NeuralNetwork.seq_learn);
  }

  endEpoch(engine: ComputeEngine): void {
    engine.endEpoch(NeuralNetwork.seq_learn);
  }

  protected $view(engine: ComputeEngine, layer: string, name: string): Tensor {
    return engine.$machine.view(variableOf(engine.$machine, layer, name));
  }

  protected $placeholder(engine: ComputeEngine, name: string): Tensor {
    return this.$view(engine, NeuralNetwork.layer_placeholders_name, name);
  }

  /** Runs a sequence on `input`, or on what its placeholder holds. */
  protected $run(
    { $machine: machine }: ComputeEngine,
    sequence: string,
    placeholder: string,
    input: Tensor | null,
  ): void {
    if (input !== null) machine.feed(variableOf(machine, NeuralNetwork.layer_placeholders_name, placeholder), input);
    machine.forward(sequence);
  }

  /** The last pass's numbers in real units. */
  protected $result(engine: ComputeEngine): Tensor {
    const isScaled = this.postProcessType !== PostProcessType.none;
    const layer = isScaled ? NeuralNetwork.layer_postprocess_display_name : this.layers.elements.at(-1)?.name;
    return this.$view(engine, layer ?? "layer_0", "output");
  }

  protected $displayLoss(engine: ComputeEngine): Tensor {
    const loss = this.$view(engine, NeuralNetwork.layer_loss_display_name, "loss");
    engine.forward(NeuralNetwork.seq_loss_display);
    return loss;
  }

  protected $setRegressionLoss(kind: ComputeRegressionLoss | null, reduction: ComputeReduction | null): void {
    const name = NeuralNetwork.layer_loss_learn_name;
    const layer = new ComputeLayerLossRegression({ name, loss_type: kind ?? ComputeRegressionLoss.square, reduction });
    this.lossLayer = replace(this, layer, this.lossLayer);
  }

  #nextName(): string {
    return `layer_${this.layers.size()}`;
  }

  #nextLayer(outputs: int, config: InitializerConfig | null): Omit<LinearFields, "use_bias"> {
    if (outputs < 1) throw fault(NeuralNetwork.err_negative_in_out);
    return {
      name: this.#nextName(),
      type: this.tensor_type,
      inputs: this.#stack().last.width,
      outputs,
      weight_initializer: config?.weight_initializer,
      weight_regularizer: config?.weight_regularizer,
      bias_initializer: config?.bias_initializer,
      bias_regularizer: config?.bias_regularizer,
    };
  }

  #add(layer: ComputeLayer): void {
    this.layers.add(layer);
    const { first, last } = this.#stack();
    this.inputs_sequences = edit(this, first.steps);
    this.outputs_sequences = last.steps;
  }

  #scalings(): [Scaling | null, Scaling | null] {
    return [
      Scaling.of("input", this.preProcessType, this.preProcessObject),
      Scaling.of("output", this.postProcessType, this.postProcessObject),
    ];
  }

  #stack(): Stack {
    const width = this.#scalings()[0]?.projectedWidth ?? Number(this.inputs);
    return new Stack(width, present(this.layers, "layers", "in the network"), this.tensor_type);
  }

  #problems(): string[] {
    const stack = this.#stack();
    const [before, after] = this.#scalings();
    if (stack.layers.length === 0) return [NeuralNetwork.err_minimum_layers];
    return [
      ...this.$problems(),
      stack.last.width === this.outputs ? undefined : NeuralNetwork.err_last_layer_wrong,
      before?.problem(Number(this.inputs)),
      after?.problem(Number(this.outputs)),
      ...stack.problems,
    ].filter((problem) => problem !== undefined);
  }

  #room(wanted: Room): Room {
    const batch = this.fixed_batch_size ?? 0;
    return batch > 0 ? { batch } : wanted;
  }

  /** The engine takes the machine only once it is ready, so a state that is refused leaves the engine as it was. */
  #start(engine: ComputeEngine, machine: Machine, state: ComputeState | null): int {
    const seed = this.seed ?? randomSeed();
    this.$preset(machine);
    if (state === null) machine.initialize(seed);
    else restoreSnapshot(machine, state.$snapshot(), seed);
    for (const scaling of this.#scalings()) {
      for (const { variable, tensor } of scaling?.statistics() ?? []) {
        machine.feed(variableOf(machine, NeuralNetwork.layer_placeholders_name, variable), tensor);
      }
    }
    engine.$install(machine, seed);
    return machine.maxBatch;
  }
}

type LinearFields = ConstructorParameters<typeof ComputeLayerLinear>[0];

function variableOf(machine: Machine, layer: string, name: string): Variable {
  const variable = machine.variable(layer, name);
  if (variable !== null) return variable;
  throw fault(
    `the engine has no \`${layer}.${name}\`: its model is another network's, or was built for prediction only`,
  );
}
