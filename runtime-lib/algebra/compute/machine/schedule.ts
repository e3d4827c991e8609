import type { Variable } from "../model/variable.ts";
import { isDifferentiated, type Step } from "./step.ts";

type Pass = () => void;

/**
 * The passes over a list of steps, in order.
 *
 * A variable may be written more than once, as when a layer is called twice. The value that an earlier step's gradient
 * needs is then set aside, and swapped back in while the backward pass is at that step.
 */
export class Schedule {
  /** Where values are set aside. They need places of their own. */
  readonly spares: Variable[] = [];
  private readonly forwards: Pass[] = [];
  /** In the order of the steps, so run from the last. */
  private readonly backwards: Pass[] = [];
  private readonly restorations: Pass[] = [];

  /** `objective` is what `derive` starts from. */
  constructor(
    steps: readonly Step[],
    readonly objective: Variable | undefined,
  ) {
    const leading = stepsLeadingTo(objective, steps);
    const needed = new Set<Variable>();
    for (const step of steps) {
      for (const [variable, carry] of step.writes) if (needed.has(variable)) this.setAside(variable, carry);
      this.forwards.push(step.passes.forward);
      if (!isDifferentiated(step)) continue;
      this.backwards.push(leading.has(step) ? step.passes.backward! : unlessIdle(step));
      for (const variable of [...step.reads, ...step.writes.keys()]) needed.add(variable);
    }
  }

  forward(): void {
    const { forwards } = this;
    for (let i = 0; i < forwards.length; i++) forwards[i]();
  }

  backward(): void {
    const { backwards, restorations } = this;
    for (let i = backwards.length - 1; i >= 0; i--) backwards[i]();
    for (let i = 0; i < restorations.length; i++) restorations[i]();
  }

  private setAside(variable: Variable, carry: number): void {
    const spare = variable.twin();
    this.spares.push(spare);
    this.forwards.push(() => spare.copyFrom(variable));
    this.backwards.push(() => {
      swap(variable, spare);
      // The earlier value reaches the objective only as far as the write kept it.
      const { gradient } = variable;
      if (carry === 0) gradient?.fill(0);
      else gradient?.kernels.scale(gradient.size, gradient.at, gradient.at, carry);
    });
    this.restorations.push(() => swap(variable, spare));
  }
}

function stepsLeadingTo(objective: Variable | undefined, steps: readonly Step[]): Set<Step> {
  const sources = new Set([objective]);
  const leading = new Set<Step>();
  for (const step of steps.toReversed()) {
    if (!isDifferentiated(step) || ![...step.outputs].some((output) => sources.has(output))) continue;
    leading.add(step);
    for (const input of step.inputs) sources.add(input);
  }
  return leading;
}

/**
 * A side result, such as a figure for display, has a gradient only if the program wrote one. Passing over it otherwise
 * saves the work, and keeps its `0 · ∞` out of the weights.
 */
function unlessIdle(step: Step): Pass {
  const gradients = [...step.outputs].map((output) => output.gradient!);
  const backward = step.passes.backward!;
  return () => {
    for (let i = 0; i < gradients.length; i++) {
      const { kernels, size, at } = gradients[i];
      if (!kernels.isZero(size, at)) return backward();
    }
  };
}

function swap(a: Variable, b: Variable): void {
  for (let i = 0; i < a.size; i++) {
    const element = a.elements[i];
    a.elements[i] = b.elements[i];
    b.elements[i] = element;
  }
}
