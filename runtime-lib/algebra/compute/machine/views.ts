import { Tensor } from "../../../std/core/tensor.ts";
import { TensorType } from "../../../std/core/tensor-type.gen.ts";
import type { Variable } from "../model/variable.ts";

/** The tensors through which a program sees a machine's variables: one for each, made when it is first asked for. */
export class Views {
  private readonly tensors = new Map<Variable, Tensor>();

  of(variable: Variable): Tensor {
    let tensor = this.tensors.get(variable);
    if (tensor === undefined) {
      tensor = Tensor.$view(TensorType[variable.type], variable.lengths, variable.elements);
      this.tensors.set(variable, tensor);
    }
    return tensor;
  }

  /** For after the variables have been placed anew. */
  follow(): void {
    for (const [variable, tensor] of this.tensors) tensor.$point(variable.lengths, variable.elements);
  }
}
