import { GclEnum } from "../../types/type.ts";
import { mismatch } from "../../values/cast.ts";
import { fault, type GclError } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import { INT_MAX, INT_MIN, type int, wrapToInt } from "../../values/int.ts";

export { clone } from "../../values/clone.ts";

// biome-ignore lint/suspicious/noShadowRestrictedNames: GCL gives it this name
export function valueOf(entry: unknown): unknown {
  return asEntry(entry).value;
}

export function asEntry(value: unknown): GclEnum {
  if (value instanceof GclEnum) return value;
  throw mismatch(value, "enum");
}

export function parseNumber(text: string): unknown {
  const trimmed = text.trim();
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(trimmed)) throw unreadable(text, "a number");
  const value = Number(trimmed);
  if (/[.e]/i.test(trimmed) || Math.abs(value) > 2 ** 63) return box(value);
  if (Number.isSafeInteger(value)) return value + 0;
  const exact = BigInt(trimmed);
  return exact >= INT_MIN && exact <= INT_MAX ? exact : value;
}

export function parseHex(text: string): int {
  const digits = /^(?:0x)?([\da-f]{1,16})$/i.exec(text)?.[1];
  if (digits === undefined) throw unreadable(text, "1 to 16 hexadecimal digits");
  return digits.length <= 13 ? Number.parseInt(digits, 16) : wrapToInt(BigInt(`0x${digits}`));
}

function unreadable(text: string, expected: string): GclError {
  return fault(`cannot read "${text.length > 80 ? `${text.slice(0, 80)}…` : text}" as ${expected}`);
}
