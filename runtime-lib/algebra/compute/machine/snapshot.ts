// The saved form of an engine's state. States lie in graphs and files, so every release must read this format.
//
// `index` is an `Index` as JSON. `numbers` has, for each of its variables in turn, the value, then the gradient if it
// was saved, then the arrays of each optimizer's memory: all of the variable's type and shape, and little-endian.

import { fault } from "../../../values/error.ts";
import type { int } from "../../../values/int.ts";
import { lengthsText, product, sameLengths } from "../model/shape.ts";
import { ARRAYS, type ElementType, isReal, type Reals, type Variable } from "../model/variable.ts";
import type { Machine } from "./machine.ts";
import type { Update } from "./trainer.ts";

const VERSION = 1;

export interface Snapshot {
  readonly index: string;
  readonly numbers: Uint8Array;
}

interface Index {
  readonly version: number;
  readonly variables: readonly SavedVariable[];
  readonly counters: readonly { name: string; epochs: number; steps: number; waiting: number }[];
}

interface SavedVariable {
  readonly layer: string;
  readonly name: string;
  readonly trainable: boolean;
  readonly type: ElementType;
  readonly shape: readonly number[];
  /** Saved only while a batch waits for a step. */
  readonly gradient: boolean;
  readonly memories: readonly { sequence: string | null; kind: string; steps: number; arrays: number }[];
}

export function takeSnapshot({ program }: Machine): Snapshot {
  const counters = Array.from(program.units, ([name, { epochs, steps, waiting }]) => ({
    name,
    epochs,
    steps,
    waiting,
  }));
  const batchWaits = counters.some(({ waiting }) => waiting > 0);
  const arrays: Variable[] = [];
  const variables = program.values.filter(isSaved).map((variable): SavedVariable => {
    const { layer, name, type, lengths: shape } = variable;
    const trainable = variable.role === "trainable";
    const gradient = trainable && batchWaits;
    const updates = program.updates.filter((update) => update.trainable.variable === variable && update.steps > 0);
    arrays.push(variable, ...(gradient ? [variable.gradient!] : []), ...updates.flatMap(({ memory }) => memory));
    return { layer, name, trainable, type, shape, gradient, memories: updates.map(describeMemory) };
  });
  const counted = counters.filter(({ epochs, steps, waiting }) => epochs + steps + waiting > 0);
  const index: Index = { version: VERSION, variables, counters: counted };
  return { index: JSON.stringify(index), numbers: joined(arrays.map(bytesOf)) };
}

function isSaved(variable: Variable): boolean {
  return variable.role !== "plain";
}

function describeMemory({ trainer, steps, memory }: Update): SavedVariable["memories"][number] {
  return { sequence: trainer.sequence, kind: trainer.kind, steps, arrays: memory.length };
}

function bytesOf({ elements }: Variable): Uint8Array {
  return new Uint8Array(elements.buffer, elements.byteOffset, elements.byteLength);
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Checks everything before it changes anything. */
export function restoreSnapshot(machine: Machine, { index, numbers }: Snapshot, seed: int): void {
  const { variables, counters } = parseIndex(index, numbers.length);
  const targets = matchVariables(machine, variables);
  machine.forgetTraining(seed);
  let at = 0;
  variables.forEach((saved, i) => {
    const arrays = Array.from({ length: arrayCount(saved) }, () => {
      at += arrayBytes(saved);
      return numbers.subarray(at - arrayBytes(saved), at);
    });
    if (targets[i] !== null) restoreVariable(machine, targets[i], saved, arrays);
  });
  for (const { name, epochs, steps, waiting } of counters) {
    const unit = machine.program.units.get(name);
    if (unit) Object.assign(unit, { epochs, steps, waiting: machine.canTrain ? waiting : 0 });
  }
}

function restoreVariable(machine: Machine, variable: Variable, saved: SavedVariable, arrays: Uint8Array[]): void {
  function load(target: Variable, bytes: Uint8Array): void {
    if (target.type === saved.type) bytesOf(target).set(bytes);
    else target.reals.set(new ARRAYS[saved.type](new Uint8Array(bytes).buffer) as Reals);
  }

  load(variable, arrays.shift()!);
  if (!machine.canTrain || variable.role !== "trainable") return;
  if (saved.gradient) load(variable.gradient!, arrays.shift()!);
  for (const { sequence, kind, steps, arrays: count } of saved.memories) {
    const memory = arrays.splice(0, count);
    // Under another optimizer, training goes on from the weights alone.
    const update = machine.program.updates.find(
      ({ trainable, trainer }) =>
        trainable.variable === variable && trainer.sequence === sequence && trainer.kind === kind,
    );
    if (update?.memory.length !== count) continue;
    update.steps = steps;
    for (let i = 0; i < count; i++) load(update.memory[i], memory[i]);
  }
}

/** The engine's variable for each saved one; null for a constant that it has no use for. */
function matchVariables(machine: Machine, saved: readonly SavedVariable[]): (Variable | null)[] {
  const targets = saved.map(({ layer, name, trainable, type, shape }) => {
    const target = machine.variable(layer, name);
    if (target === null || !isSaved(target)) {
      if (trainable)
        refuse(`it has a trainable \`${layer}.${name}\` of shape ${lengthsText(shape)}, and the model has none`);
      return null;
    }
    if (!sameLengths(shape, target.lengths)) {
      if (target.hasBatch) return null;
      refuse(`${target.label} has shape ${lengthsText(shape)} in it, and ${lengthsText(target.lengths)} in the model`);
    }
    if (type !== target.type && !(isReal(type) && isReal(target.type))) {
      refuse(`${target.label} has type ${type} in it, and ${target.type} in the model`);
    }
    return target;
  });
  const missing = machine.program.trainables.find(({ variable }) => !targets.includes(variable))?.variable;
  if (missing) refuse(`it lacks the trainable ${missing.label} of shape ${lengthsText(missing.lengths)}`);
  return targets;
}

function refuse(problem: string): never {
  throw fault(`the state is from another model: ${problem}`);
}

function arrayBytes({ type, shape }: SavedVariable): number {
  return product(shape) * ARRAYS[type].BYTES_PER_ELEMENT;
}

function arrayCount({ gradient, memories }: SavedVariable): number {
  return memories.reduce((total, { arrays }) => total + arrays, gradient ? 2 : 1);
}

function parseIndex(text: string, bytes: number): Index {
  const index: Index = JSON.parse(text);
  if (index.version > VERSION) throw fault(`the state has format ${index.version}, which needs a newer gclc`);
  if (index.variables.reduce((total, saved) => total + arrayCount(saved) * arrayBytes(saved), 0) !== bytes) {
    throw fault("the state is damaged: it does not hold the numbers that it lists");
  }
  return index;
}
