// What has been typed into a form, and the JSON that it stands for. That is built as text, so an int keeps every digit.
import type { Member, Shape } from "../../../protocol.ts";

/** Text for a plain input; a list for the parts of a geo, an array or an object; null for such a value left out. */
export type Draft = string | null | readonly Draft[];

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

export function emptyDraft(shape: Shape, isOptional = shape.nullable): Draft {
  switch (shape.input) {
    case "geo":
      return ["", ""];
    case "array":
      return isOptional ? null : [];
    case "object":
      return isOptional ? null : shape.fields.map((field) => emptyDraft(field.shape, mayBeLeftOut(field)));
    case "bool":
      return isOptional ? "" : "false";
    case "enum":
      return isOptional ? "" : (shape.entries[0] ?? "");
    default:
      return "";
  }
}

export function mayBeLeftOut({ shape, hasDefault }: Member): boolean {
  return shape.nullable || hasDefault === true;
}

function isBlank(shape: Shape, draft: Draft): boolean {
  return draft === null || draft === "" || (shape.input === "geo" && (draft as string[]).every((part) => part === ""));
}

/** What does not fit is sent as a string all the same, since the server says best what is wrong with it. */
export function jsonOf(shape: Shape, draft: Draft): string {
  if (shape.nullable && isBlank(shape, draft)) return "null";
  const parts = draft as readonly Draft[];
  const text = draft as string;
  switch (shape.input) {
    case "array":
      return `[${parts.map((part) => jsonOf(shape.element, part)).join(",")}]`;
    case "object":
      return membersJson(shape.fields, parts);
    case "geo":
      return `{"lat":${numberJson(parts[0] as string)},"lng":${numberJson(parts[1] as string)}}`;
    case "int":
    case "float":
      return numberJson(text);
    case "time":
      return JSON.stringify(`${text}${text.length === "2025-01-01T00:00".length ? ":00" : ""}Z`);
    case "bool":
    case "json":
      return text;
    case "node":
      return JSON.stringify(text.trim().replace("#", "").padStart(16, "0"));
    default:
      return JSON.stringify(text);
  }
}

export function membersJson(members: readonly Member[], drafts: readonly Draft[]): string {
  const texts = members.flatMap(({ name, shape, hasDefault }, i) =>
    hasDefault && isBlank(shape, drafts[i]) ? [] : `${JSON.stringify(name)}:${jsonOf(shape, drafts[i])}`,
  );
  return `{${texts.join(",")}}`;
}

function numberJson(text: string): string {
  const tidy = text.trim().replace(/^(-?)\./, "$10.");
  return NUMBER.test(tidy) ? tidy : JSON.stringify(text);
}
