import { type KernelMemory, scratchMemory } from "../../kernels/index.ts";

/**
 * Arrays of these lengths in the scratch memory, with whatever it last held. A kernel takes one by its `byteOffset`.
 * They are valid until the next call.
 */
export function scratchArrays(...lengths: number[]): [KernelMemory, ...Float64Array[]] {
  const memory = scratchMemory(lengths.reduce((bytes, length) => bytes + spaceFor(length), 0));
  let address = memory.start;
  const arrays = lengths.map((length) => {
    const array = new Float64Array(memory.buffer, address, length);
    address += spaceFor(length);
    return array;
  });
  return [memory, ...arrays];
}

/** Whole cache lines. */
function spaceFor(length: number): number {
  return Math.ceil(length / 8) * 64;
}

export function addressOf(array: Float64Array, index: number): number {
  return array.byteOffset + 8 * index;
}
