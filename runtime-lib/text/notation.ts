// How dialect 7 prints: GCL's own notation.
import { builtin } from "../types/builtin.ts";
import { signaturesOf } from "../types/module.ts";
import type { GclFunction } from "../types/signature.ts";
import type { Field, GclEnum, TypeDef } from "../types/type.ts";
import type { GclArray } from "../values/array.ts";
import { defOf } from "../values/cast.ts";
import type { Char } from "../values/char.ts";
import { toAny } from "../values/float.ts";
import type { Geo } from "../values/geo.ts";
import type { NodeHandle } from "../values/handle.ts";
import type { GclMap } from "../values/map.ts";
import type { Instance } from "../values/object.ts";
import type { Duration, Time } from "../values/time.ts";
import { type CustomForm, fieldValues, Group, layOut, Raw, type Styling } from "./form.ts";
import { degreesText, durationText, floatText, handleText, timeText } from "./scalars.ts";

export const notation: Styling = {
  formOf(value) {
    const scalar = scalarText(value);
    if (scalar !== undefined) return new Raw(scalar);
    return (value as Partial<CustomForm>).$form?.("notation") ?? groupOf(value);
  },
  open: ({ label = "", members }) => ({ prefix: label, members }),
  name: (name) => name,
  cycle: "…",
};

/** `module::name`, for a function, a type or a field. */
export function declarationName(value: GclFunction | TypeDef | Field): string {
  if (typeof value === "function") return signaturesOf(value)[0]?.qualifiedName ?? "fn";
  return "owner" in value ? `${value.owner.qualifiedName}::${value.name}` : value.qualifiedName;
}

function scalarText(value: unknown): string | undefined {
  switch (defOf(value).kind) {
    case "null":
    case "bool":
    case "int":
      return String(value);
    case "float":
      return floatText(Number(value));
    case "string":
      return JSON.stringify(value);
    case "char":
      return charText(value as Char);
    case "time":
      return `'${timeText(value as Time)}'`;
    case "duration":
      return durationText(value as Duration);
    case "geo":
      return `geo{${degreesText((value as Geo).lat)},${degreesText((value as Geo).lng)}}`;
    case "enum":
      return `${defOf(value).name}::${nameText((value as GclEnum).name)}`;
    case "node":
      return `"${handleText(value as NodeHandle)}"`;
    case "function":
    case "type":
    case "field":
      return declarationName(value as GclFunction);
    default:
      return undefined;
  }
}

function charText({ text }: Char): string {
  if (text === "'") return "'\\''";
  return `'${text === '"' ? text : JSON.stringify(text).slice(1, -1)}'`;
}

function nameText(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : JSON.stringify(name);
}

function groupOf(value: unknown): Group {
  const type = (value as Instance).$type;
  const [first, second] = type.args;
  if (type.kind === "array") {
    const members = (value as GclArray).elements.map((item) => [undefined, toAny(item, first)] as const);
    return new Group(String(type), members);
  }
  if (type.kind === "map") {
    const entryOf = ([key, item]: [unknown, unknown]): [string, unknown] => [
      layOut(toAny(key, first), notation),
      toAny(item, second),
    ];
    return new Group(String(type), Array.from(value as GclMap, entryOf));
  }
  const members = fieldValues(value as Instance).map(([field, item]) => [nameText(field.name), item] as const);
  // A tuple's arguments are inferred rather than written, so they are not shown either.
  return new Group(type.def === builtin.Tuple.def ? "Tuple" : String(type), members);
}
