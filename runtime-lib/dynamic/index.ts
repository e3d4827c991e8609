import { call, invoke } from "./calls.ts";
import { thrown, toChar, toInt, toNode } from "./conversions.ts";
import { get, getAt, resolve, set, setAt, walk } from "./members.ts";
import { add, div, mod, mul, neg, order, power, sub } from "./operators.ts";

/** The operations on an `any`. It is no namespace, since a bundle's namespaces are made of getters. */
export const dynamic = {
  call,
  invoke,
  thrown,
  toChar,
  toInt,
  toNode,
  get,
  getAt,
  resolve,
  set,
  setAt,
  walk,
  add,
  div,
  mod,
  mul,
  neg,
  order,
  power,
  sub,
};
