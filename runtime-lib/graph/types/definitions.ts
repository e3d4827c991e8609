// What the graph records of a program. Stored values refer to these definitions by number, and the definitions refer
// to the program by name, so the program can change and its old values still be read.

import { builtin } from "../../types/builtin.ts";
import { loadedModules } from "../../types/module.ts";
import type { Program } from "../../types/program.ts";
import { anything, type Field, type Type, type TypeDef } from "../../types/type.ts";
import { isAnonymous } from "../../values/object.ts";

export interface TypeName {
  /** `module::Name`; empty for an anonymous object. */
  readonly name: string;
  readonly args?: readonly TypeName[];
  readonly nullable?: true;
}

export interface StoredField {
  readonly name: string;
  readonly type: TypeName;
}

export interface ObjectDefinition {
  readonly kind: "object";
  readonly type: TypeName;
  readonly parents: readonly string[];
  /** In the order of the stored values. */
  readonly fields: readonly StoredField[];
}

export interface VariableDefinition {
  readonly kind: "variable";
  /** `module::name` */
  readonly name: string;
  readonly type: TypeName;
}

/** `retired` marks a definition that no longer fits the program, and that nothing within reach was found to use. */
export type Definition = { readonly retired?: true } & (
  | ObjectDefinition
  /** The type of an array, a map or a node. */
  | { readonly kind: "container"; readonly type: TypeName }
  | VariableDefinition
  /** The order in which an enum's entries stand in the keys of indexes. */
  | { readonly kind: "keys"; readonly name: string; readonly entries: readonly string[] }
  // Values that are stored by name.
  | { readonly kind: "entry" | "field"; readonly of: string; readonly name: string }
  | { readonly kind: "function" | "type"; readonly name: string }
);

export function nameOfDef(def: TypeDef): string {
  return isAnonymous(def) ? "" : def.qualifiedName;
}

export function nameOfType(type: Type): TypeName {
  return {
    name: nameOfDef(type.def),
    ...(type.args.length > 0 && { args: type.args.map(nameOfType) }),
    ...(type.nullable && { nullable: true }),
  };
}

/** As GCL writes it, for a message. */
export function typeText({ name, args, nullable }: TypeName): string {
  return `${name.slice(name.lastIndexOf(":") + 1)}${args ? `<${args.map(typeText).join(", ")}>` : ""}${nullable ? "?" : ""}`;
}

export function defineObject(type: Type): ObjectDefinition {
  const { def } = type;
  const parents: string[] = [];
  for (let parent = def.parent; parent !== undefined; parent = parent.def.parent) parents.push(nameOfDef(parent.def));
  const fields = def.storedFields.map((field, i) => ({
    name: storedName(field),
    type: nameOfType(type.fieldTypes[i]),
  }));
  return { kind: "object", type: nameOfType(type), parents, fields };
}

/** An anonymous type is made again from the JavaScript names of its fields. */
export function storedName(field: Field): string {
  return isAnonymous(field.owner) ? field.property : field.name;
}

export function findDef(program: Program, qualifiedName: string): TypeDef | undefined {
  const cut = qualifiedName.lastIndexOf("::");
  const module = qualifiedName.slice(0, cut);
  const name = qualifiedName.slice(cut + 2);
  if (module === "core" && Object.hasOwn(builtin, name)) return builtin[name as keyof typeof builtin].def;
  // A library may store types of a module that the program itself does not name.
  const libraries = loadedModules().filter((loaded) => loaded.name === module && loaded.file === undefined);
  return program.findType(module, name) ?? libraries.flatMap(({ types }) => types).find((def) => def.name === name);
}

/** The program's type of that name. An argument that the program no longer has becomes `any?`. */
export function findType(program: Program, { name, args = [], nullable }: TypeName): Type | undefined {
  const def = findDef(program, name);
  const type = def?.apply(def.parameters.map((_, i) => (args[i] && findType(program, args[i])) ?? anything));
  return nullable ? type?.orNull : type;
}

/** The value that a definition names, if the program still has it. */
export function findNamed(program: Program, definition: Definition): unknown {
  switch (definition.kind) {
    case "entry":
      return findDef(program, definition.of)?.entry(definition.name);
    case "field":
      return findDef(program, definition.of)?.field(definition.name);
    case "type":
      return findDef(program, definition.name);
    case "function":
      return program.findFunction(definition.name)?.value;
    default:
      return undefined;
  }
}
