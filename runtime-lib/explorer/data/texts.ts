// How the Explorer writes types and keys: as in source code, whatever the dialect.
import { degreesText, exactFloatText } from "../../text/scalars.ts";
import { text } from "../../text/text.ts";
import type { Type } from "../../types/type.ts";
import { isFloat } from "../../values/cast.ts";
import { toAny } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import { NodeHandle } from "../../values/handle.ts";
import { Tuple } from "../../values/object.ts";

export function typeText(type: Type): string {
  return String(type).replaceAll(",", ", ");
}

/** Without quotes, and with every digit. */
export function keyText(value: unknown): string {
  if (value instanceof Geo) return `${degreesText(value.lat)}, ${degreesText(value.lng)}`;
  if (value instanceof NodeHandle) return `#${value.id.toString(16)}`;
  if (value instanceof Tuple)
    return `(${[value.x, value.y].map((part, i) => quotedText(toAny(part, value.$type.args[i]))).join(", ")})`;
  return isFloat(value) ? exactFloatText(Number(value)) : text(value, 7);
}

/** For where a string stands among other values, and `"1"` must not pass for `1`. */
export function quotedText(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : keyText(value);
}

export function shortened(whole: string, length: number): string {
  return whole.length <= length ? whole : `${whole.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
}
