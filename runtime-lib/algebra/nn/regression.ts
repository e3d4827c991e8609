import type { Tensor } from "../../std/core/tensor.ts";
import type { TensorType } from "../../std/core/tensor-type.gen.ts";
import type { int } from "../../values/int.ts";
import type { ComputeEngine } from "../compute/engine.ts";
import type { ComputeReduction, ComputeRegressionLoss } from "../compute/model/choices.gen.ts";
import type { ModelBuilder } from "./builder.ts";
import { emptyNetwork, NeuralNetwork } from "./network.ts";
import { RegressionNetworkBase } from "./regression.gen.ts";

export class RegressionNetwork extends RegressionNetworkBase {
  static new(
    inputs: int,
    outputs: int,
    tensor_type: TensorType,
    inputs_gradients: boolean | null,
    fixed_batch_size: int | null,
    seed: int | null,
  ): RegressionNetwork {
    return new RegressionNetwork(
      emptyNetwork({ inputs, outputs, tensor_type, inputs_gradients, fixed_batch_size, seed }),
    );
  }

  setLoss(loss_type: ComputeRegressionLoss | null, reduction: ComputeReduction | null): void {
    this.$setRegressionLoss(loss_type, reduction);
  }

  predict(engine: ComputeEngine, input: Tensor | null = null): Tensor {
    this.$run(engine, NeuralNetwork.seq_predict, NeuralNetwork.var_inputs_name, input);
    return this.$result(engine);
  }

  getPrediction(engine: ComputeEngine): Tensor {
    return this.$result(engine);
  }

  getDisplayLoss(engine: ComputeEngine): Tensor {
    return this.$displayLoss(engine);
  }

  protected $wire(builder: ModelBuilder): void {
    builder.addRegression();
  }
}
