// Short ways to write the parts of a `ComputeModel`, for the libraries that build one.

import * as compute from "../../../declared/compute.gen.ts";
import type { TensorType } from "../../../std/core/tensor-type.gen.ts";
import { builtin } from "../../../types/builtin.ts";
import { GclArray } from "../../../values/array.ts";
import type { int } from "../../../values/int.ts";
import {
  ComputeBinding,
  type ComputeLayer,
  ComputeLayerCall,
  ComputeLayerSeq,
  ComputeModel,
  type ComputeOptimizer,
  ComputeVarInOut,
} from "./model.gen.ts";

/** A layer's name, and the name of one of its variables. */
export type Source = readonly [layer: string, variable: string];

export function model(layers: readonly ComputeLayer[]): ComputeModel {
  return new ComputeModel({ layers: GclArray.from(layers, compute.ComputeLayer) });
}

export function sequence(
  name: string,
  calls: readonly ComputeLayerCall[],
  optimizer: ComputeOptimizer | null = null,
): ComputeLayerSeq {
  return new ComputeLayerSeq({ name, calls: GclArray.from(calls, compute.ComputeLayerCall), optimizer });
}

/** `sources` has an entry for each proxy. */
export function call(layer: string, sources: Readonly<Record<string, Source>>): ComputeLayerCall {
  const bindings = Object.entries(sources).map(
    ([proxy, source]) =>
      new ComputeBinding({ src_layer_name: source[0], src_var_name: source[1], target_var_name: proxy }),
  );
  return new ComputeLayerCall({ layer_name: layer, bindings: GclArray.from(bindings, compute.ComputeBinding) });
}

export function ints(values: Iterable<int>): GclArray<int> {
  return GclArray.from(values, builtin.int);
}

export function inOut(name: string, type: TensorType, shape: readonly int[], withGradient = false): ComputeVarInOut {
  return new ComputeVarInOut({ name, type, shape: ints(shape), with_grad: withGradient });
}
