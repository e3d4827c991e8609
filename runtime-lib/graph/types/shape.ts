// How the stored fields of an object map onto the program's type.

import type { Program } from "../../types/program.ts";
import type { Type } from "../../types/type.ts";
import { anonymousType } from "../../values/object.ts";
import { findType, type ObjectDefinition, storedName } from "./definitions.ts";

export class Shape {
  /** For each stored field: whether the program holds it as a bare float, and the step that it is rounded to, or 0. */
  readonly floats: readonly boolean[];
  readonly precisions: readonly number[];
  /** For each stored field, its index in the program's type, or -1; null if all are where they were. */
  readonly places: readonly number[] | null;
  /** A null for each stored field. Copying this is the fastest way to an array for their values. */
  readonly blank: unknown[];

  constructor(
    readonly type: Type,
    { fields }: ObjectDefinition,
  ) {
    const { storedFields } = type.def;
    const places = fields.map(({ name }) => storedFields.findIndex((field) => storedName(field) === name));
    this.blank = Array.from(places, () => null);
    this.floats = places.map((place) => type.fieldTypes[place]?.kind === "float");
    this.precisions = places.map((place) => storedFields[place]?.spec.precision ?? 0);
    this.places = places.length === storedFields.length && places.every((place, i) => place === i) ? null : places;
  }
}

export function findObjectType(program: Program, definition: ObjectDefinition): Type | undefined {
  if (definition.type.name === "") return anonymousType(definition.fields.map(({ name }) => name));
  return findType(program, definition.type);
}
