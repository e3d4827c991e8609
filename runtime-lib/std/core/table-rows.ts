// Between a Table's cells and the values that they come from or become. Cells are as an `any` holds them.
import { readField, resolve } from "../../dynamic/members.ts";
import { fieldValues } from "../../text/form.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { defOf, fromAny, fromSlot, is, isInt, toSlot } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { toAny } from "../../values/float.ts";
import { GclMap } from "../../values/map.ts";
import { isInstance } from "../../values/object.ts";
import { visibleField } from "./reflection.ts";

export function cellsOf(row: unknown): readonly unknown[] {
  if (row instanceof GclArray) return row.elements.map((item) => toAny(item, row.$type.args[0]));
  return isInstance(row) && row.$type.def.fields.length > 0 ? fieldValues(row).map(([, value]) => value) : [row];
}

export function rowOf(cells: unknown[], type: Type): unknown {
  if (type.kind === "array")
    return new GclArray(
      type.nonNull,
      cells.map((cell) => fromAny(cell, type.args[0])),
    );
  const { def } = type;
  if (type.kind !== "object" || def.fields.length === 0 || def.spec.abstract) return new GclArray(builtin.Array, cells);
  const values = def.storedFields.map(({ name, offset, spec }, i) => {
    const cell = cells[offset] ?? null;
    if (cell !== null) return fromAny(cell, type.fieldTypes[i]);
    if (spec.hidden) return undefined;
    if (type.fieldTypes[i].nullable) return null;
    if (spec.hasDefault) return undefined;
    throw fault(`column ${offset} of the row is null, and \`${def.name}::${name}\` cannot be`);
  });
  return type.create(values);
}

/** One step of a `TableColumnMapping`; null if it does not fit. */
export function extract(value: unknown, extractor: unknown): unknown {
  if (is(value, builtin.node) || is(value, builtin.nodeTime)) {
    return extractor === "*" ? resolve(value) : extract(resolve(value), extractor);
  }
  if (value instanceof GclMap) return entryOf(value, extractor);
  if (value instanceof GclArray) {
    const fits = isInt(extractor) && extractor >= 0 && extractor < value.size();
    return fits ? fromSlot(value, 0, value.get(extractor)) : null;
  }
  if (typeof extractor !== "string" || !isInstance(value)) return null;
  const field = visibleField(defOf(value), extractor);
  return field && readField(value, field);
}

function entryOf(map: GclMap, key: unknown): unknown {
  return is(key, map.$type.args[0]) ? fromSlot(map, 1, map.get(toSlot(map, 0, key))) : null;
}
