import type { Tensor } from "../../std/core/tensor.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { ComputeCounter, ComputeEngineBase } from "./engine.gen.ts";
import { Machine } from "./machine/machine.ts";
import { restoreSnapshot, takeSnapshot } from "./machine/snapshot.ts";
import type { ComputeModel } from "./model/model.gen.ts";
import type { Variable } from "./model/variable.ts";
import { ComputeState } from "./state.ts";

/** What a program sees of a `Machine`. Each `compile` makes a new one, so one that fails changes nothing. */
export class ComputeEngine extends ComputeEngineBase {
  #machine: Machine | null = null;
  #forwardOnly = false;
  #seed: int = 0;

  static new(): ComputeEngine {
    return new ComputeEngine({});
  }

  get $machine(): Machine {
    if (this.#machine === null) throw fault("the `ComputeEngine` has no model: call `compile` first");
    return this.#machine;
  }

  /** Takes over a machine that was prepared elsewhere. */
  $install(machine: Machine, seed: int): void {
    this.#machine = machine;
    this.#forwardOnly = !machine.canTrain;
    this.#seed = seed;
  }

  configure(forwardOnly: boolean): void {
    this.#machine?.configure(forwardOnly);
    this.#forwardOnly = forwardOnly;
  }

  compile(model: ComputeModel, maxBatchSize: int): int {
    this.#machine = new Machine(model, { batch: maxBatchSize }, this.#forwardOnly);
    return this.#machine.bytes;
  }

  compileUsing(model: ComputeModel, capacity: int): int {
    this.#machine = new Machine(model, { capacity }, this.#forwardOnly);
    return this.#machine.maxBatch;
  }

  memorySize(): int {
    return this.#machine?.bytes ?? 0;
  }

  resize(batchSize: int): void {
    this.$machine.resize(batchSize);
  }

  setSeed(seed: int): void {
    this.#seed = seed;
  }

  getSeed(): int {
    return this.#seed;
  }

  initialize(): void {
    this.#machine?.initialize(this.#seed);
  }

  getVar(layer_name: string, var_name: string): Tensor | null {
    return this.#view(this.#machine?.variable(layer_name, var_name));
  }

  getGrad(layer_name: string, var_name: string): Tensor | null {
    return this.#view(this.#machine?.gradient(layer_name, var_name));
  }

  forward(name: string): void {
    this.$machine.forward(name);
  }

  derive(name: string): void {
    this.$machine.derive(name);
  }

  backward(name: string): void {
    this.$machine.backward(name);
  }

  optimize(name: string): void {
    this.$machine.optimize(name);
  }

  endEpoch(name: string): void {
    this.$machine.unit(name).epochs++;
  }

  getCounters(name: string): ComputeCounter {
    const { epochs, steps, waiting } = this.$machine.unit(name);
    return new ComputeCounter({ epoch: epochs, optimizationSteps: steps, batchNotOptimized: waiting });
  }

  saveState(state: ComputeState): void {
    state.$hold(takeSnapshot(this.$machine));
  }

  loadState(state: ComputeState): void {
    restoreSnapshot(this.$machine, state.$snapshot(), this.#seed);
  }

  saveStateString(): string {
    return ComputeState.$text(takeSnapshot(this.$machine));
  }

  loadStateString(text: string): void {
    restoreSnapshot(this.$machine, ComputeState.$parse(text), this.#seed);
  }

  #view(variable: Variable | null | undefined): Tensor | null {
    return variable ? this.$machine.view(variable) : null;
  }
}
