import type { Field } from "../types/type.ts";
import { defOf, typeName } from "./cast.ts";
import { fault } from "./error.ts";
import { NodeHandle } from "./handle.ts";
import type { Instance } from "./object.ts";
import { compare } from "./order.ts";

/** Sorts in place, by the items themselves or by a key for each. Ties keep their order in both directions. */
export function sortBy<T>(items: T[], descending: boolean, keys?: readonly unknown[]): void {
  const sign = descending ? -1 : 1;
  if (keys) {
    const order = keys.map((_, index) => index).sort((a, b) => sign * compare(keys[a], keys[b]));
    const sorted = order.map((index) => items[index]);
    for (let i = 0; i < sorted.length; i++) items[i] = sorted[i];
  } else if (items.every((item) => typeof item === "number" && !Number.isNaN(item))) {
    // Equal bare numbers cannot be told apart, so the engine's far faster unstable sort will do.
    const sorted = Float64Array.from(items as number[]).sort();
    if (descending) sorted.reverse();
    for (let i = 0; i < sorted.length; i++) items[i] = sorted[i] as T;
  } else {
    items.sort((a, b) => sign * compare(a, b));
  }
}

/** A field of an object, or of the object in a node, as a key to sort by. */
export function fieldOf(value: unknown, field: Field): unknown {
  const object = value instanceof NodeHandle && "resolve" in value ? (value.resolve as () => unknown)() : value;
  if (object === null) return null;
  if (!defOf(object).extends(field.owner)) {
    throw fault(`\`${typeName(object)}\` has no field \`${field.owner.name}::${field.name}\``);
  }
  return (object as Instance)[field.property];
}
