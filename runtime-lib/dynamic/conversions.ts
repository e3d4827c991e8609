// `as` and `throw` on an `any`.
import { text } from "../text/text.ts";
import type { Type } from "../types/type.ts";
import { asA, asInt, fromAny, isFloat, isInt } from "../values/cast.ts";
import { Char, charOf } from "../values/char.ts";
import { GclError } from "../values/error.ts";
import { NodeHandle } from "../values/handle.ts";
import { type int, roundToInt } from "../values/int.ts";

export function toInt(value: unknown): int | null {
  if (isFloat(value)) return roundToInt(Number(value));
  if (value instanceof Char) return value.code;
  return value instanceof NodeHandle ? value.id : asInt(value);
}

export function toChar(value: unknown): Char | null {
  return isInt(value) ? charOf(value) : asA(value, Char);
}

/** An int becomes the handle with that id, which is checked when it is used. */
export function toNode<N extends NodeHandle>(value: unknown, type: Type): N | null {
  if (!isInt(value)) return fromAny(value, type) as N | null;
  return new (type.def.implementation as new (id: int) => N)(value);
}

/** The error that `throw value` raises. One that was caught keeps its stack. */
export function thrown(value: unknown): GclError {
  return value instanceof GclError ? value : new GclError({ message: text(value), value });
}
