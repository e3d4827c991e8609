import * as compute from "../../../declared/compute.gen.ts";
import { GclArray } from "../../../values/array.ts";
import { fault } from "../../../values/error.ts";
import type { int } from "../../../values/int.ts";
import { type Blueprint, builtIn, type Layer, present } from "../model/blueprint.ts";
import { ComputeInitializerXavierUniform } from "../model/initializers.ts";
import {
  type ComputeOperation,
  ComputeVar,
  ComputeVarConst,
  ComputeVarInOut,
  type ComputeVariable,
  ComputeVarOptimize,
  ComputeVarProxy,
} from "../model/model.gen.ts";
import { lastAxis, product, type Shape } from "../model/shape.ts";
import type { Operation } from "../model/site.ts";
import { isReal, type Role, type Variable } from "../model/variable.ts";
import { ComputeLayerCustomBase } from "./custom.gen.ts";

const MAX_AXES = 8;

export class ComputeLayerCustom extends ComputeLayerCustomBase implements Layer {
  describe(layer: Blueprint): void {
    for (const variable of present(this.vars, "vars", layer.where)) declare(layer, variable);
    for (const operation of present(this.ops, "ops", layer.where)) {
      layer.add(builtIn<Operation>(operation, "link", layer.where), `${layer.where}, at a \`${operation.$type}\``);
      // Every string in an operation is a name. Linking would not get past a proxy that is never bound to check them.
      const unknown = Object.values(operation).find((field) => typeof field === "string" && !layer.has(field));
      if (unknown !== undefined) throw fault(layer.lacks(unknown));
    }
  }
}

function declare(layer: Blueprint, declared: ComputeVariable): void {
  if (declared instanceof ComputeVar) {
    layer.computed(declared.name);
  } else if (declared instanceof ComputeVarProxy) {
    layer.proxy(declared.name);
  } else if (declared instanceof ComputeVarConst) {
    declareShaped(layer, declared, "constant");
  } else if (declared instanceof ComputeVarInOut) {
    const variable = declareShaped(layer, declared, "plain");
    if (declared.with_grad && isReal(variable.type)) variable.gradient = variable.twin();
  } else if (declared instanceof ComputeVarOptimize) {
    const variable = declareShaped(layer, declared, "trainable");
    const { shape } = variable;
    if (variable.hasBatch) layer.refuse(`the shape of the trainable \`${declared.name}\` has a 0, the batch size`);
    const fan = { in: shape.length === 1 ? shape[0] : product(shape.slice(0, -1)), out: lastAxis(shape) };
    const initializer = declared.init ?? new ComputeInitializerXavierUniform({});
    layer.trainable(variable, [{ size: product(shape), fan }], initializer, declared);
  } else {
    layer.refuse(`\`${declared.$type}\` is not one of the library's types, so an engine cannot use it`);
  }
}

function declareShaped(
  layer: Blueprint,
  { name, type, shape }: ComputeVarConst | ComputeVarInOut | ComputeVarOptimize,
  role: Role,
): Variable {
  return layer.declare(name, layer.elementType(type), shapeOf(layer, name, shape), role);
}

function shapeOf(layer: Blueprint, name: string, lengths: GclArray<int>): Shape {
  const shape = lengths.elements.map((_, axis) => Number(lengths.getInt(axis) ?? -1));
  if (shape.length < 1 || shape.length > MAX_AXES || shape.some((length) => length < 0)) {
    layer.refuse(`the shape of \`${name}\` needs 1 to ${MAX_AXES} lengths, and none that is negative or null`);
  }
  return shape;
}

export function customLayer(
  name: string,
  vars: readonly ComputeVariable[],
  ops: readonly ComputeOperation[] = [],
): ComputeLayerCustom {
  return new ComputeLayerCustom({
    name,
    vars: GclArray.from(vars, compute.ComputeVariable),
    ops: GclArray.from(ops, compute.ComputeOperation),
  });
}
