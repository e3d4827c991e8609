// The rows to cluster, read a block at a time so that they need not fit in memory together.

import { Tensor } from "../../std/core/tensor.ts";
import { convert } from "../../std/core/tensor-data.ts";
import { shapeText } from "../../std/core/tensor-shape.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import { typeName } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import type { Walkable } from "../../values/walk.ts";
import type { Reals } from "../compute/model/variable.ts";
import { GaussianND } from "../ml/gaussian-nd.ts";

export class Data {
  readonly rows: number = 0;
  readonly features: number = 0;
  /** The precision to compute in. */
  readonly type: TensorType = TensorType.f32;

  private constructor(private readonly tensors: () => Iterable<Tensor>) {
    for (const tensor of tensors()) {
      const [rows, features] = tensor.lengths;
      this.features ||= features;
      if (tensor.dim() !== 2 || features !== this.features) {
        const wanted = this.rows > 0 ? this.features : "features";
        throw fault(`k-means needs the shape [rows,${wanted}], and a tensor has ${shapeText(tensor.lengths)}`);
      }
      this.rows += rows;
      if (tensor.type() !== TensorType.f32) this.type = TensorType.f64;
    }
    if (this.rows === 0) throw fault("k-means has no data: there are no rows to cluster");
  }

  static ofTensor(tensor: Tensor): Data {
    return new Data(() => (tensor.size() > 0 ? [tensor] : []));
  }

  static ofList(list: Walkable): Data {
    return new Data(function* () {
      for (const walk = list.$walk(); walk.next(); ) {
        const tensor = walk.value;
        if (!(tensor instanceof Tensor))
          throw fault(`the mini-batch at ${walk.key} is \`${typeName(tensor)}\`, not a \`Tensor\``);
        if (tensor.size() > 0) yield tensor;
      }
    });
  }

  /** Visits whole rows in order, at most `most` at a time. `first` is the index of a block's first row. */
  forEachBlock(type: TensorType, most: number, visit: (block: Reals, rows: number, first: number) => void): void {
    let first = 0;
    for (const tensor of this.tensors()) {
      const elements = convert(tensor.elements, tensor.type(), type) as Reals;
      for (let at = 0; at < elements.length; at += most * this.features) {
        const block = elements.subarray(at, at + most * this.features);
        visit(block, block.length / this.features, first);
        first += block.length / this.features;
      }
    }
  }

  profile(): GaussianND {
    const profile = GaussianND.new();
    for (const tensor of this.tensors()) profile.learn(tensor);
    return profile;
  }
}

/** The rows of a block that, with their distances to `k` centroids, stay in the processor's second-level cache. */
export function rowsPerBlock(data: Data, k: number): number {
  return Math.min(Math.ceil(2 ** 15 / (data.features + k)), data.rows);
}

export function notFinite(): Error {
  return fault("k-means cannot use a row that holds NaN or an infinity, or whose distances overflow");
}
