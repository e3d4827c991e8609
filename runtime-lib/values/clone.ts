import type { Type } from "../types/type.ts";
import { GclArray } from "./array.ts";
import { fault } from "./error.ts";
import { GclMap } from "./map.ts";
import type { Instance } from "./object.ts";

/** What the hidden type `packed` stands for. */
export type Packed = Uint8Array | Int32Array | Uint32Array | BigInt64Array | Float32Array | Float64Array;

/** A library object whose fields are not always current, such as a view of memory that it does not own. */
export interface Settling {
  /** Brings the fields up to date. Called before they are cloned or stored. */
  $settle(): void;
}

/** A deep copy that nothing owns. Node handles stay the same nodes; shared parts and cycles stay as they are. */
export function clone<T>(value: T): T {
  return typeof value === "object" ? (copy(value, new Map()) as T) : value;
}

function copy(value: unknown, copies: Map<object, object>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as Packed).slice();
  if (!("$owner" in value)) return value;
  const known = copies.get(value);
  if (known) return known;
  if (value instanceof GclArray) return copyArray(value, copies);
  if (value instanceof GclMap) return copyMap(value, copies);
  return copyObject(value as Instance, copies);
}

function copyArray(array: GclArray, copies: Map<object, object>): GclArray {
  const items = array.elements.slice();
  const result = new GclArray(array.$type, items);
  copies.set(array, result);
  for (let i = 0; i < items.length; i++) {
    if (typeof items[i] === "object") items[i] = copy(items[i], copies);
  }
  return result;
}

function copyMap(map: GclMap, copies: Map<object, object>): GclMap {
  const result = new GclMap(map.$type);
  copies.set(map, result);
  for (const [key, value] of map) result.set(copy(key, copies), copy(value, copies));
  return result;
}

function copyObject(object: Instance, copies: Map<object, object>): object {
  const { def }: Type = object.$type;
  if (def.spec.resource) throw fault(`a \`${def.name}\` cannot be cloned`);
  (object as Partial<Settling>).$settle?.();
  const values = def.unpack(object);
  // The copy exists before its parts do, so that a cycle can lead back to it.
  const result = object.$type.create(values) as Instance;
  copies.set(object, result);
  def.storedFields.forEach(({ property }, i) => {
    if (typeof values[i] === "object") result[property] = copy(values[i], copies);
  });
  return result;
}
