import type { Tensor } from "../../std/core/tensor.ts";
import type { TensorType } from "../../std/core/tensor-type.gen.ts";
import { outOfBounds } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import type { ComputeEngine } from "../compute/engine.ts";
import type { ComputeReduction, ComputeRegressionLoss } from "../compute/model/choices.gen.ts";
import { AutoEncoderNetworkBase } from "./autoencoder.gen.ts";
import { type ModelBuilder, startingAt } from "./builder.ts";
import { emptyNetwork, NeuralNetwork } from "./network.ts";

export class AutoEncoderNetwork extends AutoEncoderNetworkBase {
  static new(
    inputs: int,
    tensor_type: TensorType,
    inputs_gradients: boolean | null,
    fixed_batch_size: int | null,
    seed: int | null,
  ): AutoEncoderNetwork {
    const fields = { inputs, outputs: inputs, tensor_type, inputs_gradients, fixed_batch_size, seed };
    return new AutoEncoderNetwork(emptyNetwork(fields));
  }

  setLoss(loss_type: ComputeRegressionLoss | null, reduction: ComputeReduction | null): void {
    this.$setRegressionLoss(loss_type, reduction);
  }

  setEncoderLayer(index: int): void {
    if (index < 0 || index >= this.layers.size()) throw outOfBounds("the encoder layer", index, this.layers.size());
    this.encoder_layer_idx = edit(this, index);
  }

  encode(engine: ComputeEngine, input: Tensor | null = null): Tensor {
    this.$run(engine, NeuralNetwork.seq_encode, NeuralNetwork.var_inputs_name, input);
    return this.getEncoding(engine);
  }

  decode(engine: ComputeEngine, input: Tensor | null = null): Tensor {
    this.$run(engine, NeuralNetwork.seq_decode, NeuralNetwork.var_enc_inputs_name, input);
    return this.getDecoding(engine);
  }

  getEncoderInput(engine: ComputeEngine): Tensor {
    return this.getInput(engine);
  }

  getDecoderInput(engine: ComputeEngine): Tensor {
    return this.$placeholder(engine, NeuralNetwork.var_enc_inputs_name);
  }

  getEncoding(engine: ComputeEngine): Tensor {
    return this.$view(engine, this.layers.get(this.encoder_layer_idx).name, "output");
  }

  getDecoding(engine: ComputeEngine): Tensor {
    return this.$result(engine);
  }

  getDisplayLoss(engine: ComputeEngine): Tensor {
    return this.$displayLoss(engine);
  }

  protected override $problems(): string[] {
    const index = this.encoder_layer_idx;
    if (this.layers.size() < 2) return [NeuralNetwork.err_minimum_layers];
    if (index >= 0 && index < this.layers.size() - 1) return [];
    return [`the encoder layer is ${index}, but a layer must follow it to decode`];
  }

  protected $wire(builder: ModelBuilder): void {
    const index = Number(this.encoder_layer_idx);
    const code = builder.batch(NeuralNetwork.var_enc_inputs_name, builder.stack.stages[index]);
    builder.sequence(NeuralNetwork.seq_encode, builder.through(builder.entrance, 0, index + 1).calls);
    builder.sequence(NeuralNetwork.seq_decode, builder.displayed(builder.through(startingAt(code), index + 1)).calls);
    builder.addRegression();
  }
}
