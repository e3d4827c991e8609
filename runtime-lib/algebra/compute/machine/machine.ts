import type { KernelMemory } from "../../../kernels/index.ts";
import type { Tensor } from "../../../std/core/tensor.ts";
import { convert, copyInto } from "../../../std/core/tensor-data.ts";
import { Generator } from "../../../std/util/generator.ts";
import { fault } from "../../../values/error.ts";
import type { int } from "../../../values/int.ts";
import { withHint } from "../model/hint.ts";
import type { ComputeModel } from "../model/model.gen.ts";
import { atBatch, BATCH, lengthsText, sameLengths, shapeText } from "../model/shape.ts";
import type { Variable } from "../model/variable.ts";
import { MemoryPlan } from "./memory-plan.ts";
import { Program, type Run, type Unit } from "./program.ts";
import { Views } from "./views.ts";

/** The largest batch size, or the bytes in which to fit the largest one possible. */
export type Room = { readonly batch: int } | { readonly capacity: int };

export function randomSeed(): int {
  return Generator.from(null).word();
}

/** A compiled model in its memory. */
export class Machine {
  readonly program: Program;
  readonly maxBatch: number;
  batch: number;
  /** Goes on from the draws of `initialize`. */
  random: Generator = Generator.from(0);
  private plan: MemoryPlan;
  private memory: KernelMemory;
  private readonly views = new Views();
  /** Those of everything but the trainables, which `derive` zeroes. */
  private readonly passingGradients: readonly Variable[];

  constructor(
    model: ComputeModel,
    room: Room,
    private forwardOnly: boolean,
  ) {
    if ("batch" in room && room.batch < 1) throw fault(`the batch size is ${room.batch}, but must be at least 1`);
    this.program = new Program(model, "batch" in room ? Number(room.batch) : undefined);
    this.plan = new MemoryPlan(this.program, !forwardOnly);
    this.maxBatch = "batch" in room ? Number(room.batch) : this.plan.largestBatch(Number(room.capacity));
    this.batch = this.maxBatch;
    this.memory = this.plan.allocate(this.maxBatch);
    this.passingGradients = this.program.values.flatMap(({ role, gradient }) =>
      role === "trainable" || gradient === null ? [] : [gradient],
    );
    this.place();
    this.applyPresets();
  }

  get bytes(): number {
    return this.memory.bytes;
  }

  /** Whether there is memory for gradients and optimizers, even if they are turned off for now. */
  get canTrain(): boolean {
    return this.plan.training;
  }

  configure(forwardOnly: boolean): void {
    if (!forwardOnly && !this.canTrain) {
      const plan = new MemoryPlan(this.program, true);
      const memory = plan.allocate(this.maxBatch);
      // Both plans start with the values, in the same places.
      new Uint8Array(memory.buffer, memory.start).set(new Uint8Array(this.memory.buffer, memory.start, this.bytes));
      this.plan = plan;
      this.memory = memory;
      this.place();
    }
    this.forwardOnly = forwardOnly;
  }

  resize(batch: int): void {
    if (batch === this.batch) return;
    const { pinnedBatch } = this.program;
    if (pinnedBatch !== undefined) {
      throw fault(`the batch size cannot be ${batch}: the model's shapes fit together only at ${pinnedBatch}`);
    }
    if (batch < 1 || batch > this.maxBatch) {
      throw fault(`the batch size is ${batch}, but the engine was compiled for 1 to ${this.maxBatch}`);
    }
    this.batch = Number(batch);
    this.place();
    for (const variable of this.plan.variables) if (variable.hasBatch) variable.fill(0);
  }

  initialize(seed: int): void {
    this.forgetTraining(seed);
    this.applyPresets();
    for (const { variable, parts } of this.program.trainables) {
      let at = 0;
      for (const { size, draw } of parts) {
        for (let i = 0; i < size; i++) variable.reals[at++] = draw(this.random, i);
      }
    }
  }

  /** Clears the gradients, the optimizers' memory and the counters. */
  forgetTraining(seed: int): void {
    this.random = Generator.from(seed);
    if (this.canTrain) for (const variable of this.program.values) variable.gradient?.fill(0);
    for (const update of this.program.updates) update.steps = 0;
    for (const unit of this.program.units.values()) unit.epochs = unit.steps = unit.waiting = 0;
  }

  variable(layer: string, name: string): Variable | null {
    const unit = this.program.units.get(layer);
    const variable = unit?.layer?.variables.get(name) ?? unit?.run?.call?.find(name);
    return variable?.hasShape ? variable : null;
  }

  gradient(layer: string, name: string): Variable | null {
    return this.forwardOnly ? null : (this.variable(layer, name)?.gradient ?? null);
  }

  view(variable: Variable): Tensor {
    return this.views.of(variable);
  }

  /** Copies a batch into a variable, and resizes to it. A tensor that does not fit changes nothing. */
  feed(variable: Variable, tensor: Tensor): void {
    const { lengths } = tensor;
    const batch = variable.hasBatch ? lengths[variable.shape.indexOf(BATCH)] : this.batch;
    const fits = sameLengths(atBatch(variable.shape, batch), [...lengths]);
    if (!fits || batch < 1 || batch > this.maxBatch) {
      const sizes = variable.hasBatch ? `, with a batch size B of 1 to ${this.maxBatch}` : "";
      throw fault(`the input has shape ${lengthsText([...lengths])}, but needs ${shapeText(variable.shape)}${sizes}`);
    }
    const view = this.view(variable);
    const elements = convert(tensor.elements, tensor.type(), view.type());
    this.resize(batch);
    copyInto(view.elements, elements);
  }

  unit(name: string): Unit {
    const { units } = this.program;
    const unit = units.get(name);
    if (unit === undefined) throw fault(`the model has no layer or sequence ${withHint(name, units.keys())}`);
    return unit;
  }

  forward(name: string): void {
    const { schedule, parts } = this.run(name);
    for (let i = 0; i < parts.length; i++) parts[i].unit.run = parts[i].run;
    schedule.forward();
  }

  derive(name: string): void {
    const { schedule } = this.trainingRun(name, "derive");
    for (let i = 0; i < this.passingGradients.length; i++) this.passingGradients[i].fill(0);
    schedule.objective?.gradient?.fill(1);
  }

  backward(name: string): void {
    this.trainingRun(name, "backward").schedule.backward();
    this.unit(name).waiting++;
  }

  optimize(name: string): void {
    const { updates } = this.trainingRun(name, "optimize");
    const unit = this.unit(name);
    if (unit.waiting === 0) return;
    for (let i = 0; i < updates.length; i++) updates[i].step(unit.waiting);
    unit.waiting = 0;
    unit.steps++;
  }

  private run(name: string): Run {
    const { run } = this.unit(name);
    if (run === undefined)
      throw fault(`layer \`${name}\` cannot run: no sequence calls it, so its proxies are unbound`);
    return run;
  }

  private trainingRun(name: string, action: string): Run {
    if (this.forwardOnly) throw fault(`\`${action}\` needs gradients, but the engine is configured as forward only`);
    return this.run(name);
  }

  private place(): void {
    this.plan.place(this.memory, this.maxBatch, this.batch);
    this.views.follow();
  }

  private applyPresets(): void {
    for (const layer of this.program.layers) {
      for (const [variable, values] of layer.presets) variable.reals.set(values);
    }
  }
}
