import { builtIn, type Trainable } from "../model/blueprint.ts";
import type { ComputeOptimizer } from "../model/model.gen.ts";
import type { Optimizer, Rule } from "../model/optimizers.ts";
import type { Variable } from "../model/variable.ts";

/** One optimizer at work on one trainable. */
export class Update {
  /** While this is 0, the memory holds nothing. */
  steps = 0;
  readonly memory: readonly Variable[];

  constructor(
    readonly trainer: Trainer,
    readonly trainable: Trainable,
  ) {
    this.memory = trainer.rule.memory.map(() => trainable.variable.twin());
  }

  /** Makes a step with the gradient of this many batches, and zeroes it. */
  step(batches: number): void {
    const { variable: w, l1, l2 } = this.trainable;
    const { rule } = this.trainer;
    if (this.steps === 0) for (let i = 0; i < this.memory.length; i++) this.memory[i].fill(rule.memory[i]);
    if (batches !== 1 || l1 !== 0 || l2 !== 0) w.kernels.regularize(w.size, w.at, w.gradientAt, batches, l1, l2);
    rule.step(w, this.memory, ++this.steps);
    w.gradient!.fill(0);
  }
}

/** An optimizer with its memory: a sequence's own, or the Adam that all other sequences and layers share. */
export class Trainer {
  readonly rule: Rule;
  /** The optimizer's type. */
  readonly kind: string;
  readonly updates = new Map<Trainable, Update>();

  constructor(
    readonly sequence: string | null,
    optimizer: ComputeOptimizer,
  ) {
    this.rule = builtIn<Optimizer>(optimizer, "rule", `in sequence \`${sequence}\``).rule();
    this.kind = optimizer.$type.def.name;
  }

  updateOf(trainable: Trainable): Update {
    if (!this.updates.has(trainable)) this.updates.set(trainable, new Update(this, trainable));
    return this.updates.get(trainable)!;
  }
}
