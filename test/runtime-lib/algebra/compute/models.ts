// Short ways to build models and to read and write their variables.

import "../../../../runtime-lib/libraries/compute.gen.ts";
import "../../../../runtime-lib/libraries/core.gen.ts";
import { ComputeEngine } from "../../../../runtime-lib/algebra/compute/engine.ts";
import { customLayer } from "../../../../runtime-lib/algebra/compute/layers/custom.ts";
import {
  type ComputeLayer,
  ComputeVar,
  ComputeVarConst,
  ComputeVarOptimize,
  ComputeVarProxy,
} from "../../../../runtime-lib/algebra/compute/model/model.gen.ts";
import { call, inOut, ints, model, sequence } from "../../../../runtime-lib/algebra/compute/model/wiring.ts";
import { Tensor } from "../../../../runtime-lib/std/core/tensor.ts";
import { TensorType } from "../../../../runtime-lib/std/core/tensor-type.gen.ts";
import { Generator } from "../../../../runtime-lib/std/util/generator.ts";

export { ComputeEngine, call, customLayer, Generator, ints, model, sequence, Tensor, TensorType };

export const { f32, f64, i32, i64 } = TensorType;

export const graded = (name: string, shape: number[], type = f64) => inOut(name, type, shape, true);
export const plain = (name: string, shape: number[], type = f64) => inOut(name, type, shape);
export const constant = (name: string, shape: number[], type = f64) =>
  new ComputeVarConst({ name, type, shape: ints(shape) });
export const trainable = (name: string, shape: number[], more = {}) =>
  new ComputeVarOptimize({ name, type: f64, shape: ints(shape), ...more });
export const computed = (...names: string[]) => names.map((name) => new ComputeVar({ name }));
export const proxy = (name: string) => new ComputeVarProxy({ name });

export function compiled(layers: ComputeLayer[], batch = 3): ComputeEngine {
  const engine = ComputeEngine.new();
  engine.compile(model(layers), batch);
  engine.initialize();
  return engine;
}

/** `path` is `layer.variable`. */
export function variable(engine: ComputeEngine, path: string): Tensor {
  return engine.getVar(...(path.split(".") as [string, string]))!;
}

export function gradient(engine: ComputeEngine, path: string): Tensor {
  return engine.getGrad(...(path.split(".") as [string, string]))!;
}

export function numbers(tensor: Tensor | null): number[] {
  return Array.from(tensor!.elements as Float64Array, Number);
}

export function shapeOf(tensor: Tensor | null): number[] {
  return [...tensor!.lengths];
}

export function write(tensor: Tensor, values: readonly number[]): Tensor {
  tensor.fill(Tensor.wrap(f64, [values.length], Float64Array.from(values)));
  return tensor;
}

export function tensorOf(shape: number[], values: readonly number[], type = f64): Tensor {
  return write(Tensor.zeros(type, shape), values);
}

export function scatter(tensor: Tensor, seed: number, low = -1, high = 1): Tensor {
  const random = Generator.from(seed);
  return write(
    tensor,
    Array.from({ length: tensor.size() }, () => random.float(low, high)),
  );
}

export function closeTo(values: readonly number[], digits = 9): unknown[] {
  return values.map((value) => expect.closeTo(value, digits));
}

export function propagate(engine: ComputeEngine, name: string): void {
  engine.forward(name);
  engine.derive(name);
  engine.backward(name);
}
