// Where a value crosses from `any` into a type. Null passes every check here: whoever needs a value tests for it.
import { builtin } from "../types/builtin.ts";
import type { GclFunction } from "../types/signature.ts";
import { Field, type Type, TypeDef } from "../types/type.ts";
import { fault, type GclError } from "./error.ts";
import { box, toAny, WholeFloat } from "./float.ts";
import { NodeHandle } from "./handle.ts";
import type { int } from "./int.ts";
import { isAnonymous } from "./object.ts";

/** The run-time type of a value in an `any`. For a node it reads the graph; `defOf` does not. */
export function typeOf(value: unknown): Type {
  switch (typeof value) {
    case "number":
      return Number.isSafeInteger(value) ? builtin.int : builtin.float;
    case "bigint":
      return builtin.int;
    case "string":
      return builtin.String;
    case "boolean":
      return builtin.bool;
    case "function":
      return builtin.function;
    default:
      return value === null || value === undefined ? builtin.null : typeOfObject(value);
  }
}

function typeOfObject(value: object): Type {
  const type = (value as { $type?: Type }).$type;
  if (type !== undefined) return type;
  if (value instanceof TypeDef) return builtin.type;
  if (value instanceof Field) return builtin.field;
  if (ArrayBuffer.isView(value)) return builtin.packed;
  throw fault(`a JavaScript ${value.constructor?.name ?? "object"} is not a GCL value`);
}

export function defOf(value: unknown): TypeDef {
  return typeof value === "object" && value instanceof NodeHandle ? value.$def : typeOf(value).def;
}

/** The name of a value's type, for a message. */
export function typeName(value: unknown): string {
  const def = defOf(value);
  return isAnonymous(def) ? "{…}" : def.name;
}

export function mismatch(value: unknown, expected: Type | string): GclError {
  return fault(`expected \`${expected}\`, found \`${typeName(value)}\``);
}

/** The GCL value of a call to a function that may give nothing. */
export function orNull(result: unknown): unknown {
  return result ?? null;
}

export function isInt(value: unknown): value is int {
  return Number.isSafeInteger(value) || typeof value === "bigint";
}

export function isFloat(value: unknown): boolean {
  return typeof value === "number" ? !Number.isSafeInteger(value) : value instanceof WholeFloat;
}

/** Whether a value in an `any` is a `type`, whatever the arguments. */
export function is(value: unknown, type: Type): boolean {
  if (value === null) return type.nullable || type.kind === "null";
  return type.kind === "any" || defOf(value).extends(type.def);
}

export function asInt(value: unknown): int | null {
  return isInt(value) ? value : nullOrFail(value, builtin.int);
}

/** Widens an int. */
export function asFloat(value: unknown): number | null {
  return typeof value === "number" ? value : otherAsFloat(value);
}

function otherAsFloat(value: unknown): number | null {
  if (value instanceof WholeFloat) return value.value;
  return typeof value === "bigint" ? Number(value) : nullOrFail(value, builtin.float);
}

export function asBool(value: unknown): boolean | null {
  return typeof value === "boolean" ? value : nullOrFail(value, builtin.bool);
}

export function asString(value: unknown): string | null {
  return typeof value === "string" ? value : nullOrFail(value, builtin.String);
}

export function asFunction(value: unknown): GclFunction | null {
  return typeof value === "function" ? (value as GclFunction) : nullOrFail(value, builtin.function);
}

/** Checks against a class. */
export function asA<T>(value: unknown, Class: abstract new (...args: never[]) => T): T | null {
  return value instanceof Class ? value : nullOrFail(value, Class);
}

function nullOrFail(value: unknown, expected: Type | { prototype: object }): null {
  if (value === null) return null;
  throw mismatch(value, "prototype" in expected ? defOf(Object.create(expected.prototype)).name : expected);
}

/** Checks a value in an `any` against a type that is known only now, and gives it as that type holds it. */
export function fromAny(value: unknown, type: Type): unknown {
  if (type.kind === "any" || value === null) return value;
  if (type.kind === "float") return asFloat(value);
  if (!defOf(value).extends(type.def)) throw mismatch(value, type.nonNull);
  return value;
}

// A generic object holds each `T` as its own type argument does: an `Array<float>` has bare numbers, an `Array<any>`
// boxes whole floats. Casts do not check type arguments, so code that does not know them asks the object.

interface Generic {
  readonly $type: Type;
}

/** A value read at a type parameter of `holder`, as an `any` holds it. */
export function fromSlot(holder: Generic, slot: number, value: unknown): unknown {
  return toAny(value, holder.$type.slots[slot]);
}

/** A value in an `any`, checked for a type parameter of `holder`. */
export function toSlot(holder: Generic, slot: number, value: unknown): unknown {
  return fromAny(value, holder.$type.slots[slot]);
}

/** A float for a type parameter of `holder`. The result is typed as `holder`'s static type says. */
export function floatToSlot<F extends number | null>(holder: Generic, slot: number, value: F): F {
  const type = holder.$type.slots[slot];
  return type.kind === "float" ? value : (fromAny(box(value), type) as F);
}
