// The one text form that printing, templates and `+` share. Values are taken as an `any` holds them.
import { currentDialect, type Dialect } from "../types/program.ts";
import { Char } from "../values/char.ts";
import { Time } from "../values/time.ts";
import { layOut, type Styling } from "./form.ts";
import { dataJson } from "./json-data.ts";
import { JsonStyling } from "./json-form.ts";
import { declarationName, notation } from "./notation.ts";
import { floatText, timeText } from "./scalars.ts";

/** As `print` shows it. */
export function text(value: unknown, dialect: Dialect = currentDialect()): string {
  return bareText(value, dialect) ?? layOut(value, stylingOf(dialect));
}

/** As `pprint` shows it. */
export function indentedText(value: unknown, dialect: Dialect = currentDialect()): string {
  return bareText(value, dialect) ?? layOut(value, stylingOf(dialect), true);
}

/** As it shows inside another value: strings are quoted. */
export function nestedText(value: unknown, dialect: Dialect = currentDialect()): string {
  return layOut(value, stylingOf(dialect));
}

/** As JSON, with every digit. */
export function jsonText(value: unknown, dialect: Dialect = currentDialect()): string {
  return dataJson(value, dialect);
}

function stylingOf(dialect: Dialect): Styling {
  return dialect === 7 ? notation : new JsonStyling(6, "print");
}

function bareText(value: unknown, dialect: Dialect): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : floatText(value);
  if (typeof value === "function") return declarationName(value as () => unknown);
  if (value instanceof Char) return value.text;
  return value instanceof Time && dialect === 7 ? timeText(value) : undefined;
}
