// Fields, elements and loops on an `any`.
import { builtin } from "../types/builtin.ts";
import type { Field, Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { asInt, defOf, fromAny, fromSlot, toSlot, typeName } from "../values/cast.ts";
import { fault, isNull } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import type { Instance } from "../values/object.ts";
import { replace } from "../values/ownership.ts";
import type { Range, Walk, Walkable } from "../values/walk.ts";
import { invoke } from "./calls.ts";

export function get(object: unknown, name: string): unknown {
  return readField(object as Instance, fieldNamed(object, name));
}

export function set(object: unknown, name: string, value: unknown): unknown {
  const field = fieldNamed(object, name);
  if (field.spec.private) throw fault(`\`${field.owner.name}::${name}\` is private: only its type's methods write it`);
  writeField(object as Instance, field, value);
  return value;
}

/** The value of a field, as an `any` holds it. */
export function readField(object: Instance, field: Field): unknown {
  return toAny(object[field.property], declaredType(object, field));
}

/** Checks and widens as an assignment does. */
export function writeField(object: Instance, field: Field, value: unknown): void {
  const type = declaredType(object, field);
  if (value === null && !type.nullable) throw fault(`\`${field.owner.name}::${field.name}\` cannot be null`);
  object[field.property] = replace(object, fromAny(value, type), object[field.property]);
}

function declaredType(object: Instance, { type }: Field): Type {
  return type.kind === "slot" ? object.$type.resolve(type) : type;
}

function fieldNamed(object: unknown, name: string): Field {
  const field = defOf(object).field(name);
  if (!field) throw fault(`\`${typeName(object)}\` has no field \`${name}\``);
  return field;
}

export function getAt(collection: unknown, index: unknown): unknown {
  const array = indexable(collection);
  return fromSlot(array, 0, array.get(asInt(index) ?? isNull("index")));
}

export function setAt(collection: unknown, index: unknown, value: unknown): unknown {
  const array = indexable(collection);
  array.set(asInt(index) ?? isNull("index"), toSlot(array, 0, value));
  return value;
}

function indexable(collection: unknown): GclArray {
  if (collection instanceof GclArray) return collection;
  throw fault(`a \`${typeName(collection)}\` cannot be indexed with \`[…]\``);
}

/** `*node` */
export function resolve(node: unknown): unknown {
  const def = defOf(node);
  if (def !== builtin.node.def && def !== builtin.nodeTime.def) {
    throw fault(`expected \`node\` or \`nodeTime\`, found \`${typeName(node)}\``);
  }
  return invoke(node, "resolve", []);
}

/** A walk whose keys and values are as an `any` holds them. */
export function walk(collection: unknown, range?: Range): Walk {
  if (!(collection as Partial<Walkable>).$walk) throw fault(`a loop cannot walk a \`${typeName(collection)}\``);
  const inner = (collection as Walkable).$walk(range);
  // The value is a collection's last type argument, and only those with two have the key among them.
  const { args } = (collection as Walkable).$type;
  const keyType = args.length === 2 ? args[0] : builtin.any;
  const valueType = args.at(-1) ?? builtin.any;
  return {
    next: () => inner.next(),
    get key(): unknown {
      return toAny(inner.key, keyType);
    },
    get value(): unknown {
      return toAny(inner.value, valueType);
    },
  };
}
