// A task's progress is shared memory, which the task and its jobs write as often as they like, without a message.

const Cell = { fraction: 0, steps: 1, expected: 2 } as const;

export type Progress = SharedArrayBuffer;

export function newProgress(): Progress {
  return new SharedArrayBuffer(3 * 8);
}

export function fractionOf(progress: Progress): number {
  return new Float64Array(progress)[Cell.fraction];
}

export class ProgressReporter {
  private readonly floats: Float64Array;
  private readonly counts: BigInt64Array;

  constructor(progress: Progress) {
    this.floats = new Float64Array(progress);
    this.counts = new BigInt64Array(progress);
  }

  set(fraction: number): void {
    this.floats[Cell.fraction] = Math.min(Math.max(fraction || 0, 0), 1);
  }

  expectSteps(count: bigint): void {
    Atomics.store(this.counts, Cell.expected, count);
    this.addSteps(0n);
  }

  addSteps(count: bigint): void {
    const steps = Atomics.add(this.counts, Cell.steps, count) + count;
    const expected = Atomics.load(this.counts, Cell.expected);
    if (expected > 0n) this.set(Number(steps) / Number(expected));
  }

  /** For a task that is run again. */
  reset(): void {
    this.counts.fill(0n);
  }
}
