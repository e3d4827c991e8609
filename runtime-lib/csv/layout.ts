// Which cells a type takes. The reader and the writer both follow this, so that one takes back what the other wrote.
import { builtin } from "../types/builtin.ts";
import type { Field, FieldFormat, Type, TypeDef } from "../types/type.ts";

/** A value in one cell. What has no other form there, such as a Map, is its JSON. */
export interface Cell {
  readonly kind: "cell";
  readonly type: Type;
  /** The fields that lead to it. */
  readonly path: readonly string[];
  readonly format: FieldFormat | undefined;
}

/** An object's fields in turn, or a geo's latitude and longitude. */
export interface Group {
  readonly kind: "object" | "geo";
  readonly type: Type;
  readonly fields: readonly Field[];
  readonly parts: readonly Part[];
}

/** An array that takes all the cells that are left. */
export interface Rest {
  readonly kind: "rest";
  readonly type: Type;
  readonly element: Part;
}

export type Part = Cell | Group | Rest;

interface Place {
  readonly path: readonly string[];
  readonly format?: FieldFormat;
  /** Nothing comes after it in the row. */
  readonly last: boolean;
  readonly inside: readonly TypeDef[];
}

export function layoutOf(type: Type, last = true): Part {
  return partOf(type, { path: [], last, inside: [] });
}

function partOf(type: Type, place: Place): Part {
  const { path, format, last, inside } = place;
  if (type.kind === "geo") {
    const parts = ["lat", "lng"].map((axis) => partOf(builtin.float, { path: [...path, axis], last: false, inside }));
    return { kind: "geo", type, fields: [], parts };
  }
  if (type.kind === "array" && last)
    return { kind: "rest", type, element: partOf(type.args[0], { ...place, last: false }) };
  if (!isSpread(type.def) || inside.includes(type.def)) return { kind: "cell", type, path, format };

  const { fields } = type.def;
  const parts = fields.map((field, index) =>
    partOf(type.resolve(field.type), {
      path: [...path, field.name],
      format: field.spec.format,
      last: last && index === fields.length - 1,
      inside: [...inside, type.def],
    }),
  );
  return { kind: "object", type, fields, parts };
}

/** Whether its visible fields are all there is to it. */
function isSpread(def: TypeDef): boolean {
  if (def.kind !== "object" || def.spec.abstract || def.spec.resource) return false;
  return def.fields.length > 0 && def.fields.length === def.storedFields.length;
}

/** The cells that it always takes. */
export function cellsOf(part: Part): Cell[] {
  if (part.kind === "cell") return [part];
  return part.kind === "rest" ? [] : part.parts.flatMap(cellsOf);
}

/** The array that it ends in, if any. */
export function restOf(part: Part): Rest | undefined {
  if (part.kind === "rest") return part;
  return part.kind === "object" ? restOf(part.parts[part.parts.length - 1]) : undefined;
}
