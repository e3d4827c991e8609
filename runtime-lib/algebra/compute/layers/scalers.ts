// Layers that go between real units and those that a network learns in.

import type { Blueprint, Layer } from "../model/blueprint.ts";
import {
  ComputeOperationAddBias,
  ComputeOperationSub,
  rowsMinus,
  rowsOverNonzero,
  rowsTimes,
} from "../operations/arithmetic.ts";
import { rowsByMatrix } from "../operations/matrices.ts";
import * as declared from "./scalers.gen.ts";

type Scaler = ComputeLayerMinMaxScaler | ComputeLayerStandardScaler | ComputeLayerPCAScaler;

function addProxies(layer: Blueprint, scaler: Scaler, statistics: readonly string[]): void {
  const type = layer.elementType(scaler.type);
  for (const name of ["input", ...statistics]) layer.proxy(name, { type });
}

/** Adds `output = (input − origin) / unit`, or the way back. */
function addScaling(
  layer: Blueprint,
  scaler: Scaler,
  { input, origin, unit, output }: Record<"input" | "origin" | "unit" | "output", string>,
): void {
  const centred = layer.computed("centred");
  layer.computed(output);
  if (scaler.inverse_transform) {
    layer.add(rowsTimes({ input, input2: unit, output: centred }));
    layer.add(new ComputeOperationAddBias({ input: centred, input2: origin, output }));
  } else {
    layer.add(rowsMinus({ input, input2: origin, output: centred }));
    layer.add(rowsOverNonzero({ input: centred, input2: unit, output }));
  }
}

export class ComputeLayerMinMaxScaler extends declared.ComputeLayerMinMaxScalerBase implements Layer {
  describe(layer: Blueprint): void {
    addProxies(layer, this, ["min", "max"]);
    layer.add(new ComputeOperationSub({ input: "max", input2: "min", output: layer.computed("range") }));
    addScaling(layer, this, { input: "input", origin: "min", unit: "range", output: "output" });
  }
}

export class ComputeLayerStandardScaler extends declared.ComputeLayerStandardScalerBase implements Layer {
  describe(layer: Blueprint): void {
    addProxies(layer, this, ["avg", "std"]);
    addScaling(layer, this, { input: "input", origin: "avg", unit: "std", output: "output" });
  }
}

export class ComputeLayerPCAScaler extends declared.ComputeLayerPCAScalerBase implements Layer {
  describe(layer: Blueprint): void {
    addProxies(layer, this, ["avg", "std", "space"]);
    if (this.inverse_transform) {
      layer.add(rowsByMatrix({ input: "input", input2: "space", output: layer.computed("standardized") }));
      addScaling(layer, this, { input: "standardized", origin: "avg", unit: "std", output: "output" });
    } else {
      addScaling(layer, this, { input: "input", origin: "avg", unit: "std", output: "standardized" });
      const names = { input: "standardized", input2: "space", output: layer.computed("output") };
      layer.add(rowsByMatrix(names, { transposed: true }));
    }
  }
}
