// Turns the operations of a model's calls into steps: infers the shapes, and finds out what has a gradient.

import { fault } from "../../../values/error.ts";
import { type Operation, type Passes, type Scope, ShapeUnknown, Site } from "../model/site.ts";
import { isReal, type Variable } from "../model/variable.ts";

/** An operation that is tied to its variables. The sets are as `Site` describes them. */
export interface Step {
  readonly passes: Passes;
  readonly reads: ReadonlySet<Variable>;
  readonly inputs: ReadonlySet<Variable>;
  readonly writes: ReadonlyMap<Variable, number>;
  readonly outputs: ReadonlySet<Variable>;
}

/** One operation in one call. */
export interface Occurrence {
  readonly operation: Operation;
  readonly scope: Scope;
  /** What it has been linked to. */
  steps: readonly Step[];
}

/**
 * Links them in any order that works, since a shape may come from a later operation or another sequence.
 * Those that never run are linked as far as their shapes are known.
 */
export function linkAll(running: readonly Occurrence[], idle: readonly Occurrence[]): void {
  const blocked = new Map<Occurrence, Variable | undefined>([...running, ...idle].map((each) => [each, undefined]));
  do {
    for (const occurrence of blocked.keys()) {
      const unknown = tryToLink(occurrence);
      if (unknown === undefined) blocked.delete(occurrence);
      else blocked.set(occurrence, unknown);
    }
  } while ([...blocked.values()].some((variable) => variable!.hasShape));

  const stuck = running.find((occurrence) => blocked.has(occurrence));
  if (stuck === undefined) return;
  throw fault(`${stuck.scope.where}: ${blocked.get(stuck)!.label} has no shape, since no operation computes it`);
}

/** Gives the variable whose shape is in the way, if one is. */
function tryToLink(occurrence: Occurrence): Variable | undefined {
  try {
    occurrence.steps = link(occurrence);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof ShapeUnknown) return thrown.variable;
    throw thrown;
  }
}

/** An operation that writes what it reads gets a copy to read, so that none has to allow for that itself. */
function link({ operation, scope }: Occurrence): Step[] {
  const step = stepAt(new Site(scope), operation);
  const shared = [...step.reads].filter((variable) => step.writes.has(variable));
  if (shared.length === 0) return [step];
  const copies = new Map(shared.map((variable) => [variable, variable.twin()]));
  return [...Array.from(copies, ([from, to]) => copyStep(from, to)), stepAt(new Site(scope, copies), operation)];
}

function stepAt(site: Site, operation: Operation): Step {
  const passes = operation.link(site);
  return { passes, reads: site.reads, inputs: site.inputs, writes: site.writes, outputs: site.outputs };
}

function copyStep(from: Variable, to: Variable): Step {
  return {
    passes: {
      forward: () => to.copyFrom(from),
      backward: () => from.kernels.addScaled(from.size, to.gradientAt, from.gradientAt, 1),
    },
    reads: new Set([from]),
    inputs: new Set(isReal(from.type) ? [from] : []),
    writes: new Map([[to, 0]]),
    outputs: new Set([to]),
  };
}

function readsGradient({ passes, inputs }: Step): boolean {
  return passes.backward !== undefined && [...inputs].some((input) => input.gradient !== null);
}

/** Gives a gradient to all that is computed from something that has one. */
export function spreadGradients(steps: readonly Step[]): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (const step of steps) {
      if (!readsGradient(step)) continue;
      for (const output of step.outputs) {
        if (output.gradient !== null || output.role === "constant") continue;
        output.gradient = output.twin();
        changed = true;
      }
    }
  }
}

/** Whether a step takes part in a backward pass, once the gradients are spread. */
export function isDifferentiated(step: Step): boolean {
  return readsGradient(step) && [...step.outputs].every((output) => output.gradient !== null);
}
