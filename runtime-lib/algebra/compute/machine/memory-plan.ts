// Where each variable lies in an engine's one block of memory: first the values, then what only training needs.

import { KernelMemory, MAX_KERNEL_BYTES } from "../../../kernels/index.ts";
import { fault } from "../../../values/error.ts";
import type { Variable } from "../model/variable.ts";
import type { Program } from "./program.ts";

/** Each variable starts on a cache line. */
const ALIGNMENT = 64;

export class MemoryPlan {
  readonly variables: readonly Variable[];

  constructor(
    private readonly program: Program,
    readonly training: boolean,
  ) {
    const { values, updates } = program;
    const gradients = values.flatMap((variable) => variable.gradient ?? []);
    this.variables = training ? [...values, ...gradients, ...updates.flatMap((update) => update.memory)] : values;
  }

  bytesAt(batch: number): number {
    return this.variables.reduce((total, variable) => total + roomFor(variable, batch), 0);
  }

  /** The largest batch size that takes at most `capacity` bytes. */
  largestBatch(capacity: number): number {
    const { pinnedBatch } = this.program;
    const least = pinnedBatch ?? 1;
    if (this.bytesAt(least) > capacity) {
      throw fault(
        `the model needs ${this.bytesAt(least)} bytes at batch size ${least}, and the capacity is ${capacity}`,
      );
    }
    if (pinnedBatch !== undefined || !this.variables.some((variable) => variable.hasBatch)) return least;
    const limit = Math.min(capacity, MAX_KERNEL_BYTES);
    let [fits, tooLarge] = [1, limit];
    while (tooLarge - fits > 1) {
      const middle = Math.floor((fits + tooLarge) / 2);
      if (this.bytesAt(middle) <= limit) fits = middle;
      else tooLarge = middle;
    }
    return fits;
  }

  allocate(maxBatch: number): KernelMemory {
    const bytes = this.bytesAt(maxBatch);
    const need = `the model needs ${bytes} bytes at batch size ${maxBatch}`;
    if (bytes > MAX_KERNEL_BYTES) throw fault(`${need}, and an engine's limit is 4 GB`);
    try {
      return new KernelMemory(bytes);
    } catch (error) {
      if (error instanceof RangeError) throw fault(`${need}, which the machine cannot give`);
      throw error;
    }
  }

  /** Each variable has room for `maxBatch`, so it stays where it is when the batch size changes. */
  place(memory: KernelMemory, maxBatch: number, batch: number): void {
    let at = memory.start;
    for (const variable of this.variables) {
      variable.place(memory, at, batch);
      at += roomFor(variable, maxBatch);
    }
  }
}

function roomFor(variable: Variable, batch: number): number {
  return Math.ceil(variable.bytesAt(batch) / ALIGNMENT) * ALIGNMENT;
}
