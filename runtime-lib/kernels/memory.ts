// The memories that kernels work in.
//
// Tensors are ordinary typed arrays, not part of one WebAssembly heap: finalizers do not run inside a synchronous loop,
// and growing a memory detaches its views. So whatever calls a kernel either owns a `KernelMemory`, which never grows
// and is collected with its owner, or copies its operands into the scratch memory.

import { f32, f64, fourier } from "./binaries.gen.ts";
import { bestVariant, createMemory, instantiate, type Variant, type WasmMemory } from "./modules.ts";
import type { FourierKernels, Kernels } from "./signatures.gen.ts";

/** The bytes at the start of every memory, where the matrix product packs its blocks. */
const WORKSPACE_BYTES = 1280 * 1024;

/** The most that a memory can hold: addresses have 32 bits, and the last page is left out so that no loop wraps. */
export const MAX_KERNEL_BYTES = 2 ** 32 - 2 ** 16 - WORKSPACE_BYTES;

/** A scratch memory larger than this serves one operation and is then left to the garbage collector. */
const KEPT_SCRATCH_BYTES = 128 * 2 ** 20;

/** A block of zeros, and the kernels that work on addresses in it. The files in assembly/ describe them. */
export class KernelMemory {
  /** The address of the first byte that is the owner's. It is aligned to a cache line. */
  readonly start: number = WORKSPACE_BYTES;
  readonly bytes: number;
  readonly buffer: ArrayBuffer;
  readonly #memory: WasmMemory;
  readonly #variant: Variant;
  #f32: Kernels | undefined;
  #f64: Kernels | undefined;
  #fourier: FourierKernels | undefined;

  /** Throws a `RangeError` if the machine cannot give `bytes`, or if they are more than `MAX_KERNEL_BYTES`. */
  constructor(bytes: number, variant: Variant = bestVariant()) {
    if (!(bytes <= MAX_KERNEL_BYTES)) throw new RangeError(`the operation needs ${bytes} bytes, and the limit is 4 GB`);
    this.bytes = bytes;
    this.#variant = variant;
    this.#memory = createMemory(WORKSPACE_BYTES + bytes);
    this.buffer = this.#memory.buffer;
  }

  get f32(): Kernels {
    this.#f32 ??= instantiate<Kernels>(f32[this.#variant], this.#memory);
    return this.#f32;
  }

  get f64(): Kernels {
    this.#f64 ??= instantiate<Kernels>(f64[this.#variant], this.#memory);
    return this.#f64;
  }

  get fourier(): FourierKernels {
    this.#fourier ??= instantiate<FourierKernels>(fourier[this.#variant], this.#memory);
    return this.#fourier;
  }
}

let scratch: KernelMemory | undefined;

/** This thread's memory for single operations, with room for `bytes`. It holds whatever its last user left there. */
export function scratchMemory(bytes: number): KernelMemory {
  if (bytes > KEPT_SCRATCH_BYTES) return new KernelMemory(bytes);
  if (scratch === undefined || scratch.bytes < bytes) {
    scratch = new KernelMemory(2 ** Math.ceil(Math.log2(Math.max(bytes, 2 ** 20))));
  }
  return scratch;
}
