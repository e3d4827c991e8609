import { mulAdd, splat } from "./vector";

/** `a · b + c` by the engine's fused multiply-add, to find out whether it has one that works. */
export function multiplyAdd(a: f64, b: f64, c: f64): f64 {
  return f64x2.extract_lane(mulAdd(splat(a), splat(b), splat(c)), 0);
}
