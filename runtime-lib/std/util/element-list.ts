// The `values` array of a Queue, a Stack or a SlidingWindow. A literal may give one of another element type.
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { type Ownable, replace } from "../../values/ownership.ts";
import { convert } from "./quantity.ts";

interface ElementList<T> extends Ownable {
  readonly $type: Type;
  values: GclArray<T> | null;
}

export function sizeOf<T>({ values }: ElementList<T>): number {
  return values === null ? 0 : values.size();
}

/** Null outside the list. */
export function elementAt<T>(list: ElementList<T>, index: number): T | null {
  const { values } = list;
  if (values === null || index < 0 || index >= values.size()) return null;
  return convert(values.get(index), values.$type.args[0], list.$type.args[0]);
}

export function append<T>(list: ElementList<T>, value: T): void {
  const type = list.$type.args[0];
  list.values ??= replace(list, new GclArray<T>(builtin.Array.of(type), []), null);
  list.values.add(convert(value, type, list.values.$type.args[0]));
}

/** Null outside the list. */
export function takeAt<T>(list: ElementList<T>, index: number): T | null {
  if (index < 0 || index >= sizeOf(list)) return null;
  const value = elementAt(list, index);
  list.values!.remove(index);
  return value;
}

export function removeAll<T>(list: ElementList<T>): void {
  if (list.values !== null) list.values = replace(list, new GclArray<T>(list.values.$type, []), list.values);
}
