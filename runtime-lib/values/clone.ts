import type { Type } from "../types/type.ts";
import { GclArray } from "./array.ts";
import { fault } from "./error.ts";
import { GclMap } from "./map.ts";
import { type Instance, Tuple } from "./object.ts";

/** What the hidden type `packed` stands for. */
export type Packed = Uint8Array | Int32Array | Uint32Array | BigInt64Array | Float32Array | Float64Array;

/** A library object whose fields are not always current, such as a view of memory that it does not own. */
export interface Settling {
  /** Brings the fields up to date. Called before they are cloned or stored. */
  $settle(): void;
}

/** A deep copy that nothing owns. Node handles stay the same nodes; shared parts and cycles stay as they are. */
export function clone<T>(value: T): T {
  if (typeof value !== "object") return value;
  const copies = new Map<object, object>();
  const result = copyOf(value, copies);
  // A Map's iterator also yields what is added on the way. Without recursion, a chain may be of any length.
  for (const [original, copy] of copies) copyParts(original, copy, copies);
  return result as T;
}

/** A new copy still shares its parts with the original, until `copyParts`. */
function copyOf(value: unknown, copies: Map<object, object>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as Packed).slice();
  if (!("$owner" in value)) return value;
  if (!copies.has(value)) copies.set(value, shallowCopy(value as Instance));
  return copies.get(value);
}

function shallowCopy(value: Instance | GclArray | GclMap): object {
  if (value instanceof GclArray) return new GclArray(value.$type, value.elements.slice());
  if (value instanceof GclMap) return new GclMap(value.$type);
  const { def }: Type = value.$type;
  if (def.spec.resource) throw fault(`a \`${def.name}\` cannot be cloned`);
  (value as Partial<Settling>).$settle?.();
  return value.$type.create(def.unpack(value));
}

function copyParts(original: object, copy: object, copies: Map<object, object>): void {
  if (copy instanceof GclArray) {
    const items = copy.elements;
    for (let i = 0; i < items.length; i++) {
      if (typeof items[i] === "object") copy.$put(i, copyOf(items[i], copies));
    }
  } else if (copy instanceof GclMap) {
    for (const [key, value] of original as GclMap) copy.set(copyOfKey(key, copies), copyOf(value, copies));
  } else {
    const object = copy as Instance;
    for (const { property } of object.$type.def.storedFields) {
      const part = (original as Instance)[property];
      if (typeof part === "object") object[property] = copyOf(part, copies);
    }
  }
}

/** A Map reads the content of a Tuple key as it takes it in, so that cannot wait. */
function copyOfKey(key: unknown, copies: Map<object, object>): unknown {
  if (!(key instanceof Tuple)) return copyOf(key, copies);
  return new Tuple({ x: copyOfKey(key.x, copies), y: copyOfKey(key.y, copies) }, key.$type);
}
