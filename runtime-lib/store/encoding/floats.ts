// Arrays of floats, without a trip to the system's allocator and fresh pages of memory for each.

/** The length of the arrays that are used again. */
export const LONG_RUN = 1024;

const SHORT_RUN = 32;
const SLAB_BYTES = 4096;
const MOST_SPARES = 16;

let slab = new ArrayBuffer(0);
let slabUsed = 0;
const spares: Float64Array[] = [];

/** An array of at least `length` floats, whose contents are arbitrary. */
export function newFloats(length: number): Float64Array {
  if (length > LONG_RUN / 2 + 1 && length <= LONG_RUN) return spares.pop() ?? new Float64Array(LONG_RUN);
  if (length > SHORT_RUN) return new Float64Array(length);
  if (slabUsed + length * 8 > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += length * 8;
  return new Float64Array(slab, slabUsed - length * 8, length);
}

/** Takes back an array that nothing will read again. */
export function recycleFloats(floats: Float64Array): void {
  if (floats.length === LONG_RUN && spares.length < MOST_SPARES) spares.push(floats);
}
