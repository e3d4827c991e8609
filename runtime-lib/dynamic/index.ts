export { call, invoke } from "./calls.ts";
export { thrown, toChar, toInt, toNode } from "./conversions.ts";
export { get, getAt, resolve, set, setAt, walk } from "./members.ts";
export { add, div, mod, mul, neg, order, power, sub } from "./operators.ts";
