import { readField, writeField } from "../../dynamic/members.ts";
import { builtin } from "../../types/builtin.ts";
import { currentProgram } from "../../types/program.ts";
import type { Field, GclEnum, TypeDef } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { defOf } from "../../values/cast.ts";
import { clone } from "../../values/clone.ts";
import { outOfBounds } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { GclMap } from "../../values/map.ts";
import type { Instance } from "../../values/object.ts";
import { asEntry } from "./functions.ts";

export const TypeOps = {
  of(value: unknown): TypeDef {
    return defOf(value);
  },

  all(): GclArray<TypeDef> {
    return GclArray.from(currentProgram().namedTypes, builtin.type);
  },

  enum_by_name(kind: TypeDef, name: string): GclEnum | null {
    return kind.entry(name) ?? null;
  },

  enum_by_offset(kind: TypeDef, offset: int): GclEnum | null {
    return kind.entries[Number(offset)] ?? null;
  },

  enum_name(entry: unknown): string {
    return asEntry(entry).name;
  },

  enum_offset(entry: unknown): number {
    return asEntry(entry).offset;
  },

  field_get(object: unknown, offset: int): unknown {
    return readField(object as Instance, fieldAt(object, offset));
  },

  field_set(object: unknown, offset: int, value: unknown): void {
    writeField(object as Instance, fieldAt(object, offset), value);
  },

  fields_set_from(target: unknown, source: unknown, deeply: boolean): void {
    for (const field of defOf(target).fields) {
      const from = visibleField(defOf(source), field.name);
      if (from === null) continue;
      const value = readField(source as Instance, from);
      writeField(target as Instance, field, deeply ? clone(value) : value);
    }
  },

  nb_fields(def: TypeDef): number {
    return def.fields.length;
  },

  fields(def: TypeDef): GclArray<Field> {
    return GclArray.from(def.fields, builtin.field);
  },

  field_by_name(def: TypeDef, name: string): Field | null {
    return visibleField(def, name);
  },

  field_offset_by_name(def: TypeDef, name: string): number | null {
    return visibleField(def, name)?.offset ?? null;
  },

  has_parent(def: TypeDef, ancestor: TypeDef): boolean {
    return def !== ancestor && def.extends(ancestor);
  },

  create_instance(def: TypeDef): unknown {
    if (def.kind === "array") return GclArray.new(def.type);
    if (def.kind === "map") return GclMap.new(def.type);
    if (def.kind !== "object" || def.spec.abstract || def.spec.resource) return null;
    return def.type.create(def.storedFields.map(({ spec }) => (spec.hasDefault ? undefined : null)));
  },

  nb_enum_values(def: TypeDef): number {
    return def.entries.length;
  },

  enum_values(def: TypeDef): GclArray {
    return GclArray.from(def.entries);
  },
};

export const FieldOps = {
  name(field: Field): string {
    return field.name;
  },

  type(field: Field): TypeDef {
    return field.owner.type.resolve(field.type).def;
  },

  is_nullable(field: Field): boolean {
    return field.type.nullable;
  },

  offset(field: Field): number {
    return field.offset;
  },
};

export function visibleField(def: TypeDef, name: string): Field | null {
  const field = def.field(name);
  return field === undefined || field.spec.hidden ? null : field;
}

function fieldAt(object: unknown, offset: int): Field {
  const { fields } = defOf(object);
  if (offset < 0 || offset >= fields.length) throw outOfBounds("field offset", offset, fields.length);
  return fields[Number(offset)];
}
