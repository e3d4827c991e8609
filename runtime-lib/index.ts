// `gclc/runtime`: what generated code imports. Each library module is `gclc/runtime/<module>`.
export * as dynamic from "./dynamic/index.ts";
export { unshared } from "./graph/cell.ts";
export { type Variable, variable } from "./graph/variables.ts";
export { enterAt, leaveAt } from "./host/at.ts";
export { logs } from "./host/settings.ts";
export { type Graph, type OpenOptions, openGraph } from "./launcher/open.ts";
export { floatText } from "./text/scalars.ts";
export { text } from "./text/text.ts";
export { Module } from "./types/module.ts";
export { Program } from "./types/program.ts";
export type { GclFunction } from "./types/signature.ts";
export { Field, GclEnum, slot, Type, TypeDef } from "./types/type.ts";
export { GclArray } from "./values/array.ts";
export {
  asA,
  asBool,
  asFloat,
  asFunction,
  asInt,
  asString,
  floatToSlot,
  fromAny,
  fromSlot,
  is,
  isFloat,
  isInt,
  orNull,
  toSlot,
} from "./values/cast.ts";
export { Char, char, charOf } from "./values/char.ts";
export type { Packed } from "./values/clone.ts";
export { caught, fault, GclError, isNull } from "./values/error.ts";
export { box, WholeFloat } from "./values/float.ts";
export { Geo } from "./values/geo.ts";
export { add, div, type int, mod, mul, neg, power, roundToInt, sub } from "./values/int.ts";
export { GclMap } from "./values/map.ts";
export { anonymous, GclObject, later, once, Tuple } from "./values/object.ts";
export { compare, compareStrings, equals } from "./values/order.ts";
export { edit, replace } from "./values/ownership.ts";
export { Duration, Time } from "./values/time.ts";
export { paced, type Range, type Walk } from "./values/walk.ts";
