// The operations that LSTM layers are made of. Sequences are `[steps, batch, features]`.

import type { Shape } from "../model/shape.ts";
import type { Operation, Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";

/** The cells of one level and direction. */
export interface Sweep {
  readonly inputs: number;
  readonly units: number;
  readonly backwards: boolean;
  /** Which of the stacked first states are its own. */
  readonly index: number;
  /** Where its matrix `[inputs + units, 4 · units]` starts in the flat weights. */
  readonly weightOffset: number;
  readonly names: Record<"input" | "weight" | "hx" | "cx" | "gates" | "cells" | "states", string> & {
    readonly bias: string | null;
  };
}

/** Runs LSTM cells over a sequence, and keeps the gates, the cell states and the outputs of every step. */
export function sweep(settings: Sweep): Operation {
  return { link: (site) => new LinkedSweep(site, settings) };
}

class LinkedSweep implements Passes {
  private readonly x: Variable;
  private readonly weight: Variable;
  private readonly bias: Variable | null;
  private readonly hx: Variable;
  private readonly cx: Variable;
  private readonly gates: Variable;
  private readonly cells: Variable;
  private readonly states: Variable;
  private readonly steps: number;
  private readonly units: number;
  /** The length of a row of gates. */
  private readonly width: number;
  private readonly backwards: boolean;
  private readonly index: number;
  // Offsets in bytes: of the rows of the matrix that multiply x, of those that multiply h, and of the bias.
  private readonly inputWeights: number;
  private readonly stateWeights: number;
  private readonly biasOffset: number;

  constructor(site: Site, { inputs, units, backwards, index, weightOffset, names }: Sweep) {
    this.weight = site.input(names.weight);
    this.bias = names.bias === null ? null : site.input(names.bias);
    const x = site.input(names.input, this.weight);
    const [steps, batch] = x.shape;
    this.x = x;
    this.gates = site.output(names.gates, x, [steps, batch, 4 * units]);
    this.cells = site.output(names.cells, x, [steps, batch, units]);
    this.states = site.output(names.states, x, [steps, batch, units]);
    this.hx = site.input(names.hx, x);
    this.cx = site.input(names.cx, x);
    this.steps = steps;
    this.units = units;
    this.width = 4 * units;
    this.backwards = backwards;
    this.index = index;
    this.inputWeights = weightOffset * x.elementBytes;
    this.stateWeights = (weightOffset + inputs * this.width) * x.elementBytes;
    this.biasOffset = index * this.width * x.elementBytes;
  }

  readonly forward = (): void => {
    const { x, weight, bias, gates, cells, states, units, width } = this;
    const { kernels } = x;
    const batch = x.lengths[1];
    // What the inputs add to the gates does not depend on the order of the steps, so it is one large product.
    // biome-ignore format: one line for each matrix
    kernels.matrixProduct(
      x.rows, width, x.columns, 1,
      x.at, x.columns, false,
      weight.at + this.inputWeights, width, false,
      0, gates.at, width,
    );
    if (bias) kernels.rowsPlus(x.rows, width, gates.at, bias.at + this.biasOffset, gates.at);
    for (let turn = 0; turn < this.steps; turn++) {
      const gatesAt = this.at(gates, turn);
      // biome-ignore format: one line for each matrix
      kernels.matrixProduct(
        batch, width, units, 1,
        this.before(states, this.hx, turn), units, false,
        weight.at + this.stateWeights, width, false,
        1, gatesAt, width,
      );
      const cellsBefore = this.before(cells, this.cx, turn);
      kernels.lstmCells(batch, units, gatesAt, cellsBefore, this.at(cells, turn), this.at(states, turn));
    }
  };

  readonly backward = (): void => {
    for (let turn = this.steps - 1; turn >= 0; turn--) this.backwardStep(turn);
    const { x, weight, bias, gates, width } = this;
    const { kernels } = x;
    // biome-ignore format: one line for each matrix
    kernels.matrixProduct(
      x.columns, width, x.rows, 1,
      x.at, x.columns, true,
      gates.gradientAt, width, false,
      1, weight.gradientAt + this.inputWeights, width,
    );
    if (bias) kernels.addRows(x.rows, width, gates.gradientAt, bias.gradientAt + this.biasOffset);
    if (x.gradient === null) return;
    // biome-ignore format: one line for each matrix
    kernels.matrixProduct(
      x.rows, x.columns, width, 1,
      gates.gradientAt, width, false,
      weight.at + this.inputWeights, width, true,
      1, x.gradientAt, x.columns,
    );
  };

  private backwardStep(turn: number): void {
    const { x, weight, hx, cx, gates, cells, states, units, width } = this;
    const { kernels } = x;
    const batch = x.lengths[1];
    const dGates = this.at(gates.gradient!, turn);
    kernels.lstmCellsBackward(
      batch,
      units,
      this.at(gates, turn),
      this.before(cells, cx, turn),
      this.at(cells, turn),
      this.at(cells.gradient!, turn),
      this.at(states.gradient!, turn),
      dGates,
      this.before(cells.gradient!, cx.gradient, turn),
    );
    // biome-ignore format: one line for each matrix
    kernels.matrixProduct(
      units, width, batch, 1,
      this.before(states, hx, turn), units, true,
      dGates, width, false,
      1, weight.gradientAt + this.stateWeights, width,
    );
    const dStatesBefore = this.before(states.gradient!, hx.gradient, turn);
    if (dStatesBefore === 0) return;
    // biome-ignore format: one line for each matrix
    kernels.matrixProduct(
      batch, units, width, 1,
      dGates, width, false,
      weight.at + this.stateWeights, width, true,
      1, dStatesBefore, units,
    );
  }

  /** The address of the step of `sequence` that is computed in this turn. */
  private at(sequence: Variable, turn: number): number {
    return sequence.at + sliceBytes(sequence) * (this.backwards ? this.steps - 1 - turn : turn);
  }

  /** The address of the state that this turn starts from, or 0 if there is none. */
  private before(sequence: Variable, first: Variable | null, turn: number): number {
    if (turn > 0) return this.at(sequence, turn - 1);
    return first === null ? 0 : first.at + sliceBytes(first) * this.index;
  }
}

/** The bytes from one index of the first axis to the next. */
function sliceBytes(x: Variable): number {
  return x.lengths[1] * x.columns * x.elementBytes;
}

/** Moves `count` elements from offset `from` of `source` to offset `to` of the result. */
type Move = (source: Variable, from: number, to: number, count: number) => void;

/** An operation that only copies, in the pieces that `pieces` lists. */
function copying(
  inputs: readonly string[],
  output: string,
  shapeFrom: (input: Shape) => Shape,
  pieces: (sources: readonly Variable[], move: Move) => void,
): Operation {
  return {
    link(site) {
      const sources = inputs.map((name) => site.input(name));
      const y = site.output(output, sources[0], shapeFrom(sources[0].shape));
      const bytes = y.elementBytes;
      const copy: Move = (x, from, to, count) => y.kernels.copy(count, x.at + from * bytes, y.at + to * bytes);
      const passBack: Move = (x, from, to, count) =>
        y.kernels.addScaled(count, y.gradientAt + to * bytes, x.gradientAt + from * bytes, 1);
      return { forward: () => pieces(sources, copy), backward: () => pieces(sources, passBack) };
    },
  };
}

/** Puts the directions' outputs side by side, for every step or for the last. */
export function joinDirections(directions: readonly string[], output: string, everyStep: boolean): Operation {
  return copying(
    directions,
    output,
    ([steps, batch, units]) => [...(everyStep ? [steps] : []), batch, units * directions.length],
    (sources, move) => {
      const { rows, columns, lengths } = sources[0];
      const first = everyStep ? 0 : rows - lengths[1];
      let to = 0;
      for (let row = first; row < rows; row++) {
        for (let i = 0; i < sources.length; i++, to += columns) move(sources[i], row * columns, to, columns);
      }
    },
  );
}

/** Stacks the state in which each sweep ended. With two directions, every second one ran backwards. */
export function finalStates(sweeps: readonly string[], output: string, directions: number): Operation {
  return copying(
    sweeps,
    output,
    ([, batch, units]) => [sweeps.length, batch, units],
    (sources, move) => {
      const { size, lengths, columns } = sources[0];
      const count = lengths[1] * columns;
      for (let i = 0; i < sources.length; i++) {
        move(sources[i], i % directions === 0 ? size - count : 0, i * count, count);
      }
    },
  );
}
