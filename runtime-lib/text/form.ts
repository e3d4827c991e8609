// A value's form is what a printer lays out: each style maps a value to a form, one level at a time.
import type { Field } from "../types/type.ts";
import { fault } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import type { Instance } from "../values/object.ts";

export type Style = "notation" | "json6" | "json7";

/** A library object that is not shown as its fields. */
export interface CustomForm {
  /** A `Group`, a JavaScript array (shown in brackets), or another value; `undefined` for the usual form. */
  $form(style: Style): unknown;
}

/** Members in braces. The label goes before them in GCL notation, and is the `_type` in JSON. */
export class Group {
  constructor(
    readonly label: string | undefined,
    /** A name, or none for a positional member, and a value as an `any` holds it, or another form. */
    readonly members: readonly (readonly [string | undefined, unknown])[],
  ) {}
}

/** Text that is laid out as it is. */
export class Raw {
  constructor(readonly text: string) {}
}

/** The visible fields of an object, with their values as an `any` holds them. */
export function fieldValues(object: Instance): [Field, unknown][] {
  const type = object.$type;
  return type.def.fields.map((field) => [field, toAny(object[field.property], type.resolve(field.type))]);
}

export interface Styling {
  /** The form of a GCL value: `Raw`, a `Group`, an array, or another value to be formed in its turn. */
  formOf(value: unknown): unknown;
  /** The text before a group's members, and the members that it adds. */
  open(group: Group): { prefix: string; members: Group["members"] };
  name(name: string): string;
  /** What stands for a value inside itself; without it, a cycle is an error. */
  readonly cycle?: string;
}

/** Lays a value out on one line, or with `indented` on one for each member. */
export function layOut(value: unknown, styling: Styling, indented = false): string {
  const inside = new Set<unknown>();

  function show(part: unknown, margin: string): string {
    if (part instanceof Raw) return part.text;
    if (Array.isArray(part))
      return enclose(
        "[",
        part.map((item) => show(item, `${margin}  `)),
        "]",
        margin,
      );
    if (part instanceof Group) return showGroup(part, margin);
    const form = styling.formOf(part);
    if (form instanceof Raw) return form.text;
    if (inside.has(part)) return styling.cycle ?? refuseCycle(part);
    inside.add(part);
    const text = show(form, margin);
    inside.delete(part);
    return text;
  }

  function showGroup(group: Group, margin: string): string {
    const { prefix, members } = styling.open(group);
    const parts = members.map(([name, member]) => {
      const key = name === undefined ? "" : `${styling.name(name)}:${indented ? " " : ""}`;
      return key + show(member, `${margin}  `);
    });
    return enclose(`${prefix}${indented && prefix ? " " : ""}{`, parts, "}", margin);
  }

  function enclose(open: string, parts: string[], close: string, margin: string): string {
    if (!indented || parts.length === 0) return `${open}${parts.join(",")}${close}`;
    return `${open}\n${parts.map((part) => `${margin}  ${part}`).join(",\n")}\n${margin}${close}`;
  }

  return show(value, "");
}

function refuseCycle(value: unknown): never {
  throw fault(`a \`${(value as Instance).$type}\` that contains itself (a cycle) has no JSON form`);
}
