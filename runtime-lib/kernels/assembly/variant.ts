// What differs between the modules built from these sources. build.mjs puts each variant's values in this file's place.

/** The type of an element: `f32` or `f64`. */
export type real = f64;

/** Whether the module may use relaxed SIMD's fused multiply-add. */
export const FUSED = false;
