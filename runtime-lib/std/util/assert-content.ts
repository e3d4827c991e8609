// Deep equality, on values as an `any` holds them.
import { type CustomForm, fieldValues, Group, Raw } from "../../text/form.ts";
import { GclArray } from "../../values/array.ts";
import { defOf, fromSlot, is, toSlot } from "../../values/cast.ts";
import { toAny } from "../../values/float.ts";
import { GclMap } from "../../values/map.ts";
import { type Instance, isInstance } from "../../values/object.ts";
import { equals } from "../../values/order.ts";

type Pair = readonly [unknown, unknown];

/** Works through a list rather than by recursion, so that a long chain of objects is no trouble. */
export function sameContent(a: unknown, b: unknown): boolean {
  const pending: Pair[] = [[a, b]];
  const met = new Map<unknown, Set<unknown>>();
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [left, right] = pair;
    if (equals(left, right) || met.get(left)?.has(right)) continue;
    const parts = pairsOf(left, right);
    if (parts === undefined) return false;
    met.set(left, (met.get(left) ?? new Set()).add(right));
    for (const part of parts) pending.push(part);
  }
  return true;
}

/** The parts that must be the same in their turn; `undefined` if the two differ already. */
function pairsOf(a: unknown, b: unknown): Pair[] | undefined {
  if (a instanceof GclMap && b instanceof GclMap) return entryPairs(a, b);
  if (isInstance(a) && isInstance(b) && defOf(a) !== defOf(b)) return undefined;
  const [left, right] = [partsOf(a), partsOf(b)];
  if (left === undefined || left.length !== right?.length || isInstance(a) !== isInstance(b)) return undefined;
  return left.map((part, i) => [part, right[i]]);
}

function partsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (ArrayBuffer.isView(value)) return [...(value as Float64Array)];
  if (value instanceof Group) return value.members;
  if (value instanceof Raw) return [value.text];
  if (value instanceof GclArray) return value.elements.map((item) => fromSlot(value, 0, item));
  return isInstance(value) && !value.$type.def.spec.resource ? contentOf(value) : undefined;
}

/** What an object shows of itself, which leaves out such things as the room that a Table has reserved. */
function contentOf(object: Instance): unknown[] {
  const form = (object as Partial<CustomForm>).$form?.("json7");
  if (form !== undefined) return [form];
  const { def, fieldTypes } = object.$type;
  if (def.fields.length > 0) return fieldValues(object).map(([, value]) => value);
  return def.unpack(object).map((value, i) => toAny(value, fieldTypes[i]));
}

/** The order of entries does not count. */
function entryPairs(a: GclMap, b: GclMap): Pair[] | undefined {
  if (a.size() !== b.size()) return undefined;
  const pairs: Pair[] = [];
  for (const [heldKey, value] of a) {
    const key = fromSlot(a, 0, heldKey);
    if (key !== null && !is(key, b.$type.args[0])) return undefined;
    const keyInB = toSlot(b, 0, key);
    if (!b.contains(keyInB)) return undefined;
    pairs.push([fromSlot(a, 1, value), fromSlot(b, 1, b.get(keyInB))]);
  }
  return pairs;
}
