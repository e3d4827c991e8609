// Compares one stored definition with the program.

import type { Program } from "../../types/program.ts";
import type { Type } from "../../types/type.ts";
import {
  type Definition,
  defineObject,
  findDef,
  findNamed,
  nameOfType,
  type ObjectDefinition,
  type TypeName,
  typeText,
} from "./definitions.ts";
import { findObjectType } from "./shape.ts";

/** What stands in the way of reading the values under a definition. Each text names the way out. */
export interface Objections {
  /** Holds if there is any such value. */
  readonly toAnyUse?: string;
  /** By stored field: holds if one of those is null. */
  readonly toNulls?: ReadonlyMap<number, string>;
}

export function objectionsTo(
  definition: Definition,
  program: Program,
  variables: ReadonlyMap<string, Type>,
): Objections {
  switch (definition.kind) {
    case "object":
      return objectionsToObject(definition, program);
    case "variable":
      return objectionsToVariable(definition.name, definition.type, variables.get(definition.name));
    case "container":
    case "keys":
      return {};
    default:
      return findNamed(program, definition) === undefined ? { toAnyUse: isGone(describe(definition, program)) } : {};
  }
}

export function isGone(what: string): string {
  return (
    `the graph holds ${what}, which the program no longer has; ` +
    "declare it again, or name it if it is a library's, and remove it once no stored value has it"
  );
}

function describe(
  definition: Extract<Definition, { kind: "entry" | "field" | "function" | "type" }>,
  program: Program,
): string {
  if (!("of" in definition)) return `the ${definition.kind} \`${definition.name}\` as a value`;
  if (findDef(program, definition.of) === undefined) return `a \`${definition.of}\` (\`${definition.name}\`)`;
  return `the ${definition.kind === "entry" ? "enum entry" : "field"} \`${definition.of}::${definition.name}\``;
}

function objectionsToVariable(name: string, stored: TypeName, type: Type | undefined): Objections {
  if (type === undefined || fits(stored, nameOfType(type))) return {};
  return {
    toAnyUse:
      `the module variable \`${name}\` is stored as \`${typeText(stored)}\` and is now \`${typeText(nameOfType(type))}\`; ` +
      "give it its old type back, and copy it into a variable with another name",
  };
}

function objectionsToObject(stored: ObjectDefinition, program: Program): Objections {
  const type = findObjectType(program, stored);
  const { name } = stored.type;
  if (type?.kind !== "object") return { toAnyUse: isGone(`objects of the type \`${name}\``) };
  if (type.def.spec.abstract)
    return { toAnyUse: `the graph holds objects of \`${name}\`, so it cannot become abstract` };
  const now = defineObject(type);
  const lostParent = stored.parents.find((parent) => !now.parents.includes(parent) && findDef(program, parent));
  const problems = lostParent
    ? [`the graph holds objects of \`${name}\`, so it must still extend \`${lostParent}\``]
    : [];
  const toNulls = new Map<number, string>();
  for (const [place, field] of now.fields.entries()) {
    const subject = `the field \`${field.name}\` of \`${name}\``;
    const index = stored.fields.findIndex((old) => old.name === field.name);
    const old = stored.fields[index]?.type;
    if (old === undefined) {
      if (field.type.nullable || type.def.storedFields[place].spec.hasDefault) continue;
      problems.push(
        `${subject} is new, and the stored objects have no value for it; make it nullable or give it a default`,
      );
    } else if (!fits(old, field.type)) {
      problems.push(
        `${subject} is stored as \`${typeText(old)}\` and is now \`${typeText(field.type)}\`; ` +
          "give it its old type back, and copy it into a field with another name",
      );
    } else if (old.nullable && !field.type.nullable) {
      toNulls.set(
        index,
        `${subject} is no longer nullable, but a stored object has null there; keep it nullable until none has`,
      );
    }
  }
  if (problems.length > 0) return { toAnyUse: problems.join("\n  ") };
  return toNulls.size > 0 ? { toNulls } : {};
}

/** Whether values that were stored as one type can be read as another, nulls in the place itself apart. */
function fits(stored: TypeName, now: TypeName): boolean {
  return (stored.name === "core::int" && now.name === "core::float") || isSameOrWider(stored, now);
}

function isSameOrWider({ name, args = [] }: TypeName, now: TypeName): boolean {
  if (name !== now.name || args.length !== (now.args?.length ?? 0)) return false;
  return args.every((arg, i) => isSameOrWider(arg, now.args![i]) && (!arg.nullable || now.args![i].nullable === true));
}
