// Runs a kernel on operands that are fenced in, so that touching anything outside them fails the test.

import { type FourierKernels, KernelMemory, type Kernels } from "../../../runtime-lib/kernels/index.ts";
import { bestVariant } from "../../../runtime-lib/kernels/modules.ts";

const MEMORY_BYTES = 4 * 2 ** 20;
const GUARD_ELEMENTS = 9;
/** A signalling NaN in both precisions: it spoils any result that it is read into, and arithmetic never gives it back. */
const GUARD_WORD_64 = 0xfff0_0001 | 0;
const GUARD_WORD_32 = 0xff80_0001 | 0;

export class Rig {
  readonly kernels: Kernels;
  readonly epsilon: number;
  readonly leastNormal: number;
  readonly round: (x: number) => number;
  readonly #memory: KernelMemory;
  readonly #Elements: Float32ArrayConstructor | Float64ArrayConstructor;
  readonly #guard: number;

  constructor(precision: "f32" | "f64", variant: "plain" | "fused") {
    this.#memory = new KernelMemory(MEMORY_BYTES, variant);
    this.kernels = this.#memory[precision];
    const single = precision === "f32";
    this.#Elements = single ? Float32Array : Float64Array;
    this.#guard = single ? GUARD_WORD_32 : GUARD_WORD_64;
    this.epsilon = single ? 2 ** -23 : 2 ** -52;
    this.leastNormal = single ? 2 ** -126 : 2 ** -1022;
    this.round = single ? Math.fround : (x) => x;
  }

  get fourier(): FourierKernels {
    return this.#memory.fourier;
  }

  /**
   * Gives what `call` returns and the operands as it leaves them. It is called once with each operand at the very end
   * of the memory, where even a read whose result is thrown away traps.
   */
  run<T>(operands: number[][], call: (...addresses: number[]) => T): { result: T; after: number[][] } {
    return operands.map((_, last) => this.#runWithLast(operands, last, call))[0];
  }

  #runWithLast<T>(operands: number[][], last: number, call: (...addresses: number[]) => T) {
    const { buffer } = this.#memory;
    const size = this.#Elements.BYTES_PER_ELEMENT;
    const views: (Float32Array | Float64Array)[] = [];
    const guards: Int32Array[] = [];
    let address = buffer.byteLength;
    for (let turn = 0; turn < operands.length; turn++) {
      const index = (last + turn) % operands.length;
      address -= operands[index].length * size;
      views[index] = new this.#Elements(buffer, address, operands[index].length);
      views[index].set(operands[index]);
      address -= GUARD_ELEMENTS * size;
      guards.push(new Int32Array(buffer, address, (GUARD_ELEMENTS * size) / 4).fill(this.#guard));
    }
    const result = call(...views.map((view) => view.byteOffset));
    if (guards.some((guard) => guard.some((word) => word !== this.#guard))) throw new Error("wrote outside an operand");
    return { result, after: views.map((view) => Array.from(view)) };
  }

  /** `n` numbers in `−range..range` that the precision holds exactly, the same for the same seed. */
  numbers(n: number, seed: number, range = 1): number[] {
    let state = seed * 7919 + n + 1;
    return Array.from({ length: n }, () => {
      state = (state * 48271) % 2147483647;
      return this.round((((state * 16807) % 2147483647) / 2147483647 - 0.5) * 2 * range);
    });
  }

  /** Fails unless each number is within `ulps` of the expected one, or of `floor` if that is larger. */
  expectClose(actual: number[], expected: number[], label: string, { ulps = 8, floor = 1 } = {}): void {
    const isClose = (x: number, want: number) =>
      Object.is(x, this.round(want)) ||
      (Number.isFinite(this.round(want)) &&
        Math.abs(x - want) <= ulps * this.epsilon * Math.max(Math.abs(want), floor));
    const index = expected.findIndex((want, i) => !isClose(actual[i], want));
    if (index >= 0) throw new Error(`${label}: element ${index} is ${actual[index]}, not ${expected[index]}`);
    if (actual.length !== expected.length) throw new Error(`${label}: ${actual.length} results for ${expected.length}`);
  }
}

/** Every module that this engine can run, for `describe.each`. */
export const rigs = [...new Set(["plain", bestVariant()] as const)].flatMap((variant) =>
  (["f32", "f64"] as const).map((precision) => [`${precision}, ${variant}`, new Rig(precision, variant)] as const),
);

export function upTo(last: number): number[] {
  return Array.from({ length: last + 1 }, (_, i) => i);
}
