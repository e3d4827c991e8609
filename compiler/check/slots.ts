// Values at a type parameter of a generic object. The object holds them as its own type argument does, and a cast
// may have given it a static type with other arguments: so reads are checked, and writes that could differ ask it.
import { slotIndex, type TypeParameter } from "../names/symbols.ts";
import { ANY, doubted, isDynamic, type Type, withNulls } from "../names/types.ts";
import type { Body } from "./body.ts";
import { converted, helper, intLiteral, isInvalid } from "./build.ts";
import { coerce, convert } from "./convert.ts";
import type { Expression } from "./typed.ts";

/** Whether reading a slot of this static type mentions its holder. */
export function readNeedsHolder(type: Type): boolean {
  return isDynamic(type);
}

export function writeNeedsHolder(type: Type): boolean {
  return isDynamic(type) || type.kind === "float";
}

/** `raw` came out of `holder` at `parameter`, which is `type` as far as the checker knows. */
export function fromSlot(raw: Expression, holder: Expression, parameter: TypeParameter, type: Type): Expression {
  const result = doubted(type, "unsure");
  if (type.kind === "null" || !readNeedsHolder(type)) return converted("check", raw, result);
  const index = intLiteral(slotIndex(parameter), raw.span);
  return coerce(helper("fromSlot", [holder, index, raw], withNulls(ANY, result.nulls), raw.span), result);
}

/** `value` is of the slot's static type already. */
export function toSlot(value: Expression, holder: Expression, parameter: TypeParameter): Expression {
  const { type, span } = value;
  if (!writeNeedsHolder(type)) return value;
  const args = [holder, intLiteral(slotIndex(parameter), span), value];
  if (type.kind === "float") return helper("floatToSlot", args, type, span);
  return coerce(helper("toSlot", args, withNulls(ANY, type.nulls), span), type);
}

/** Converts a value for a slot of an object that is being made, whose type argument is `type` exactly. */
export function toNewSlot(body: Body, value: Expression, type: Type, what: string): Expression {
  const result = convert(body, value, type, what);
  if (type.kind !== "parameter" || isInvalid(result)) return result;
  return coerce(
    helper("fromAny", [result, body.descriptor(type, value.span)], withNulls(ANY, type.nulls), value.span),
    type,
  );
}
