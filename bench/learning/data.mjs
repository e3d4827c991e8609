import { Tensor } from "../../lib/runtime-lib/libraries/core.gen.js";

/** Numbers from 0 up to 1, the same in every run. */
export function numbers(count) {
  let state = count;
  return Float64Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
}

export function tensorOf(type, shape, values) {
  const tensor = Tensor.zeros(type, shape);
  tensor.elements.set(values);
  return tensor;
}

export function assertClose(what, ours, theirs, tolerance) {
  if (ours.length === theirs.length && ours.every((value, i) => Math.abs(value - theirs[i]) <= tolerance)) return;
  throw new Error(`the contenders disagree on ${what}: ${ours.slice(0, 8)} and ${theirs.slice(0, 8)}`);
}
