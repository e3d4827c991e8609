// Values and their types. The libraries' generated files import this part of `gclc/runtime`, since the rest imports them.
export { Module } from "../types/module.ts";
export { Program } from "../types/program.ts";
export type { GclFunction } from "../types/signature.ts";
export { Field, GclEnum, slot, Type, TypeDef } from "../types/type.ts";
export { GclArray } from "./array.ts";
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
} from "./cast.ts";
export { Char, char, charOf } from "./char.ts";
export type { Packed } from "./clone.ts";
export { caught, fault, GclError, isNull } from "./error.ts";
export { box, WholeFloat } from "./float.ts";
export { Geo } from "./geo.ts";
export { add, div, type int, mod, mul, neg, power, roundToInt, sub } from "./int.ts";
export { GclMap } from "./map.ts";
export { anonymous, GclObject, later, once, Tuple } from "./object.ts";
export { compare, compareStrings, equals } from "./order.ts";
export { edit, replace } from "./ownership.ts";
export { Duration, Time } from "./time.ts";
export { paced, type Range, type Walk } from "./walk.ts";
