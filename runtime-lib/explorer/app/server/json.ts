// GCL values as the server writes them, in either dialect.

/** A number with the digits that it was sent with: an int may have more than a double holds, and `2.0` is no int. */
export class Numeral {
  constructor(readonly text: string) {}

  valueOf(): number {
    return Number(this.text);
  }
}

export type Json = null | boolean | string | Numeral | Json[] | JsonObject;
export type JsonObject = { readonly [name: string]: Json };

export function parseJson(text: string): Json {
  const revive = (_: string, value: unknown, context?: { source?: string }): unknown =>
    typeof value === "number" ? new Numeral(context?.source ?? String(value)) : value;
  return JSON.parse(text, revive);
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Numeral);
}

export function entryName(value: Json): string {
  return String(isObject(value) ? value.field : value);
}

export function functionName(value: Json): string {
  return String(isObject(value) ? value.fqn : value).replaceAll(".", "::");
}

/** In milliseconds; null if it is no time. */
export function timeOf(value: Json | undefined): number | null {
  if (isObject(value)) return value._type === "core.time" ? Number(value.epoch) * 1000 + Number(value.us) / 1000 : null;
  const time = typeof value === "string" && /^\d{4}-\d\d-\d\dT.*Z$/.test(value) ? Date.parse(value) : Number.NaN;
  return Number.isNaN(time) ? null : time;
}

/** In milliseconds. */
export function durationOf(value: Json | undefined): number | null {
  if (isObject(value)) return Number(value.s) * 1000 + Number(value.us) / 1000;
  return value instanceof Numeral ? Number(value) / 1000 : null;
}

/** The id, if this is how a node handle is written. */
export function nodeIdOf(value: Json): string | null {
  const id = isObject(value) && /^core\.node/.test(String(value._type)) ? value.ref : value;
  return typeof id === "string" && /^0000[0-9a-f]{12}$/.test(id) ? id : null;
}
