// A model that is checked and linked, but has no memory yet.

import { fault } from "../../../values/error.ts";
import type { Blueprint, Trainable } from "../model/blueprint.ts";
import type { ComputeModel } from "../model/model.gen.ts";
import { ComputeOptimizerAdam } from "../model/optimizers.ts";
import { ShapeMatcher } from "../model/shape.ts";
import type { Variable } from "../model/variable.ts";
import { type Call, CallGraph } from "./calls.ts";
import { Schedule } from "./schedule.ts";
import { linkAll, type Occurrence, type Step, spreadGradients } from "./step.ts";
import { Trainer, type Update } from "./trainer.ts";

/** What running a sequence, or one call of a layer, comes down to. */
export interface Run {
  readonly schedule: Schedule;
  readonly updates: readonly Update[];
  /** For a layer, how its proxies are bound. */
  readonly call?: Call;
  /** For a sequence, what each of its layers stands for once it has run. */
  readonly parts: readonly { readonly unit: Unit; readonly run: Run }[];
}

/** A layer or a sequence: what the engine's functions name. */
export class Unit {
  /** For a layer, its latest call, if it has any. */
  run: Run | undefined;
  epochs = 0;
  steps = 0;
  /** The batches since the last step. */
  waiting = 0;

  constructor(readonly layer?: Blueprint) {}
}

export class Program {
  readonly units = new Map<string, Unit>();
  readonly layers: readonly Blueprint[];
  readonly trainables: readonly Trainable[];
  readonly updates: readonly Update[];
  /** All that a forward pass needs. */
  readonly values: readonly Variable[];
  /** The only batch size at which the shapes fit, if there is just one. */
  readonly pinnedBatch: number | undefined;
  private readonly steps: ReadonlyMap<Call, readonly Step[]>;
  private readonly trainers = [new Trainer(null, new ComputeOptimizerAdam({}))];
  private readonly spares: Variable[] = [];

  /** `batch` is the largest batch size, if it is known. */
  constructor(model: ComputeModel, batch?: number) {
    const graph = new CallGraph(model);
    const shapes = new ShapeMatcher(batch);
    this.layers = [...graph.layers.values()];
    this.trainables = this.layers.flatMap((layer) => layer.trainables);
    this.steps = linkCalls(graph, shapes);
    this.pinnedBatch = shapes.pinnedBatch;
    const steps = [...this.steps.values()].flat();
    spreadGradients(steps);
    this.addUnits(graph);
    this.updates = this.trainers.flatMap((trainer) => [...trainer.updates.values()]);
    const declared = this.layers.flatMap((layer) => [...layer.variables.values()]);
    const written = steps.flatMap((step) => [...step.writes.keys()]);
    this.values = [...new Set([...declared, ...written, ...this.spares])].filter((variable) => variable.hasShape);
  }

  private addUnits(graph: CallGraph): void {
    const [shared] = this.trainers;
    for (const layer of this.layers) this.units.set(layer.name, new Unit(layer));
    const parts = new Map<Call, Run["parts"][number]>();
    for (const call of graph.calls) {
      const unit = this.units.get(call.layer.name)!;
      unit.run = { ...this.plan([call], shared), call, parts: [] };
      parts.set(call, { unit, run: unit.run });
    }
    for (const [name, { calls, optimizer }] of graph.sequences) {
      const trainer = optimizer === null ? shared : new Trainer(name, optimizer);
      if (trainer !== shared) this.trainers.push(trainer);
      const unit = new Unit();
      unit.run = { ...this.plan(calls, trainer), call: undefined, parts: calls.map((call) => parts.get(call)!) };
      this.units.set(name, unit);
    }
  }

  private plan(calls: readonly Call[], trainer: Trainer): Pick<Run, "schedule" | "updates"> {
    const steps = calls.flatMap((call) => this.steps.get(call)!);
    const last = calls.at(-1);
    const [lastResult] = steps.at(-1)?.outputs ?? [];
    const schedule = new Schedule(steps, last?.find("loss") ?? last?.find("output") ?? lastResult);
    this.spares.push(...schedule.spares);
    const owned = calls.flatMap((call) => call.layer.trainables.map(({ variable }) => variable));
    const used = new Set([...owned, ...steps.flatMap((step) => [...step.inputs])]);
    const trained = this.trainables.filter(({ variable }) => used.has(variable));
    return { schedule, updates: trained.map((trainable) => trainer.updateOf(trainable)) };
  }
}

function linkCalls({ calls, missingCalls }: CallGraph, shapes: ShapeMatcher): Map<Call, Step[]> {
  const occurrences = Array.from(calls, (call) => [call, occurrencesIn(call, shapes)] as const);
  linkAll(
    occurrences.flatMap(([, inCall]) => inCall),
    missingCalls.flatMap((call) => occurrencesIn(call, shapes)),
  );
  return new Map(occurrences.map(([call, inCall]) => [call, inCall.flatMap(({ steps }) => steps)]));
}

function occurrencesIn(call: Call, shapes: ShapeMatcher): Occurrence[] {
  const { layer } = call;

  function find(name: string): Variable {
    const variable = call.find(name);
    if (variable === undefined) throw fault(layer.lacks(name));
    const type = layer.proxies.get(name)?.type;
    if (type !== undefined && variable.hasShape && variable.type !== type) {
      layer.refuse(`${variable.label} has type ${variable.type}, but the layer has type ${type}`);
    }
    return variable;
  }

  return layer.operations.map(({ operation, where }) => ({ operation, scope: { where, shapes, find }, steps: [] }));
}
