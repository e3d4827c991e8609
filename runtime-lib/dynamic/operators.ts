// Operators on an `any`. Operands and results are as an `any` holds them.
import { text } from "../text/text.ts";
import { isFloat, isInt, typeName } from "../values/cast.ts";
import { Char } from "../values/char.ts";
import { fault, type GclError } from "../values/error.ts";
import { box, numberOf, unbox, WholeFloat } from "../values/float.ts";
import { Geo } from "../values/geo.ts";
import * as ints from "../values/int.ts";
import { compare } from "../values/order.ts";
import { Duration, Time } from "../values/time.ts";

function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat;
}

function unsupported(operator: string, a: unknown, b: unknown, source?: string): GclError {
  const place = source === undefined ? "" : ` in \`${source}\``;
  return fault(`\`${operator}\` cannot take \`${typeName(a)}\` and \`${typeName(b)}\`${place}`);
}

/** A null operand is fine beside a String, so this one is tested here, and `source` names the expression. */
export function add(a: unknown, b: unknown, source?: string): unknown {
  if (isInt(a) && isInt(b)) return ints.add(a, b);
  if (isNumeric(a) && isNumeric(b)) return box(numberOf(a) + numberOf(b));
  if (typeof a === "string" || typeof b === "string") return text(a) + text(b);
  if ((a instanceof Time || a instanceof Duration) && b instanceof Duration) return a.plus(b);
  if (a instanceof Duration && b instanceof Time) return b.plus(a);
  throw unsupported("+", a, b, source);
}

export function sub(a: unknown, b: unknown): unknown {
  if (isInt(a) && isInt(b)) return ints.sub(a, b);
  if (isNumeric(a) && isNumeric(b)) return box(numberOf(a) - numberOf(b));
  if ((a instanceof Time || a instanceof Duration) && b instanceof Duration) return a.minus(b);
  if (a instanceof Time && b instanceof Time) return a.since(b);
  throw unsupported("-", a, b);
}

export function mul(a: unknown, b: unknown): unknown {
  if (isInt(a) && isInt(b)) return ints.mul(a, b);
  if (isNumeric(a) && isNumeric(b)) return box(numberOf(a) * numberOf(b));
  if (a instanceof Duration && isNumeric(b)) return a.times(unbox(b) as ints.int);
  if (isNumeric(a) && b instanceof Duration) return b.times(unbox(a) as ints.int);
  throw unsupported("*", a, b);
}

export function div(a: unknown, b: unknown): unknown {
  if (isInt(a) && isInt(b)) return ints.div(a, b);
  if (isNumeric(a) && isNumeric(b)) return box(numberOf(a) / numberOf(b));
  if (a instanceof Duration && isNumeric(b)) return isInt(b) ? a.dividedByInt(b) : a.dividedByFloat(numberOf(b));
  throw unsupported("/", a, b);
}

export function mod(a: unknown, b: unknown): unknown {
  if (isInt(a) && isInt(b)) return ints.mod(a, b);
  if (isNumeric(a) && isNumeric(b)) return box(numberOf(a) % numberOf(b));
  throw unsupported("%", a, b);
}

export function power(a: unknown, b: unknown): unknown {
  if (isInt(a) && isInt(b)) return ints.power(a, b);
  if (isNumeric(a) && isNumeric(b)) return box(numberOf(a) ** numberOf(b));
  throw unsupported("^", a, b);
}

export function neg(a: unknown): unknown {
  if (isInt(a)) return ints.neg(a);
  if (isFloat(a)) return box(-numberOf(a));
  if (a instanceof Duration) return a.negated();
  throw fault(`\`-\` cannot take \`${typeName(a)}\``);
}

const ORDERED_CLASSES = [Time, Duration, Char, Geo];

/** For `<` and its kin: below, at or above zero, or NaN, with which every comparison fails. */
export function order(a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") return a === b ? 0 : a - b;
  if (isNumeric(a) && isNumeric(b)) return Number.isNaN(a) || Number.isNaN(b) ? NaN : compare(a, b);
  const alike =
    (typeof a === "string" && typeof b === "string") ||
    ORDERED_CLASSES.some((Class) => a instanceof Class && b instanceof Class);
  if (!alike) throw fault(`\`${typeName(a)}\` and \`${typeName(b)}\` cannot be ordered`);
  return compare(a, b);
}
