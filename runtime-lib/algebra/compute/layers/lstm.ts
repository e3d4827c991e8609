import type { Blueprint, Layer } from "../model/blueprint.ts";
import { ComputeInitializerLSTM, ComputeInitializerNone } from "../model/initializers.ts";
import { BATCH } from "../model/shape.ts";
import { type Operation, shapeCheck } from "../model/site.ts";
import { finalStates, joinDirections, type Sweep, sweep } from "../operations/recurrence.ts";
import { ComputeLayerLSTMBase } from "./lstm.gen.ts";

const MAX_LEVELS = 1000;

export class ComputeLayerLSTM extends ComputeLayerLSTMBase implements Layer {
  describe(layer: Blueprint): void {
    const directions = (this.bidirectional ?? ComputeLayerLSTM.bidirectional_def) ? 2 : 1;
    const sweeps = this.planSweeps(layer, directions);
    this.addInput(layer);
    this.addTrainables(layer, sweeps);
    for (const name of ["hx", "cx"]) this.addFirstStates(layer, name, sweeps);
    for (let first = 0; first < sweeps.length; first += directions) {
      const level = sweeps.slice(first, first + directions);
      for (const cells of level) layer.add(sweep(cells));
      const above: Sweep | undefined = sweeps[first + directions];
      const everyStep = above !== undefined || (this.return_sequences ?? ComputeLayerLSTM.return_sequences_def);
      const states = level.map(({ names }) => names.states);
      layer.add(joinDirections(states, layer.computed(above?.names.input ?? "output"), everyStep));
    }
    for (const [name, kind] of [
      ["hy", "states"],
      ["cy", "cells"],
    ] as const) {
      const sequences = sweeps.map(({ names }) => names[kind]);
      layer.add(finalStates(sequences, layer.computed(name), directions));
    }
  }

  /** Level by level, and within a level direction by direction, which is also the order of the weights. */
  private planSweeps(layer: Blueprint, directions: number): Sweep[] {
    const outputs = layer.count("outputs", this.outputs);
    if (outputs % directions !== 0) layer.refuse(`two directions cannot share ${outputs} outputs, an odd number`);
    const units = outputs / directions;
    const bias = (this.use_bias ?? ComputeLayerLSTM.use_bias_def) ? "bias" : null;
    let weightOffset = 0;
    return Array.from({ length: layer.count("layers", this.layers, MAX_LEVELS) * directions }, (_, index) => {
      const level = Math.floor(index / directions);
      const inputs = level === 0 ? layer.count("inputs", this.inputs) : outputs;
      const names = {
        input: level === 0 ? "input" : `input_${level}`,
        weight: "weight",
        bias,
        hx: "hx",
        cx: "cx",
        gates: layer.computed(`gates_${index}`),
        cells: layer.computed(`cells_${index}`),
        states: layer.computed(`states_${index}`),
      };
      const planned = { inputs, units, backwards: index % directions === 1, index, weightOffset, names };
      weightOffset += (inputs + units) * 4 * units;
      return planned;
    });
  }

  private addInput(layer: Blueprint): void {
    const steps = layer.count("sequences", this.sequences);
    layer.proxy("input", { type: layer.elementType(this.type) });
    layer.add(
      shapeCheck((site) => {
        const x = site.given("input");
        site.expectShape(x, [steps, x.shape.length === 3 ? x.shape[1] : BATCH, Number(this.inputs)]);
      }),
    );
  }

  private addTrainables(layer: Blueprint, sweeps: readonly Sweep[]): void {
    const type = layer.elementType(this.type);
    const fans = sweeps.map(({ inputs, units }) => ({ in: inputs + units, out: 4 * units, units }));
    const matrices = fans.map((fan) => ({ size: fan.in * fan.out, fan }));
    layer.trainable(
      layer.declare("weight", type, [matrices.reduce((total, { size }) => total + size, 0)], "trainable"),
      matrices,
      this.weight_initializer ?? new ComputeInitializerLSTM({}),
      this.weight_regularizer,
    );
    if (sweeps[0].names.bias === null) return;
    layer.trainable(
      layer.declare("bias", type, [fans.length * fans[0].out], "trainable"),
      fans.map((fan) => ({ size: fan.out, fan })),
      this.bias_initializer ?? new ComputeInitializerNone({}),
      this.bias_regularizer,
    );
  }

  private addFirstStates(layer: Blueprint, name: string, sweeps: readonly Sweep[]): void {
    const [{ units }] = sweeps;
    if (this.auto_init_states ?? ComputeLayerLSTM.auto_init_states_def) {
      layer.add(zeroStates(layer.computed(name), sweeps.length, units));
      return;
    }
    layer.proxy(name);
    layer.add(
      shapeCheck((site) => {
        const x = site.given("input");
        site.expectShape(site.given(name), [sweeps.length, x.shape[1], units], x);
      }),
    );
  }
}

function zeroStates(name: string, count: number, units: number): Operation {
  return {
    link(site) {
      const x = site.given("input");
      const states = site.output(name, x, [count, x.shape[1], units]);
      return { forward: () => states.fill(0) };
    },
  };
}
