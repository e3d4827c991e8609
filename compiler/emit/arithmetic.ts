// Operators on ints and floats: JavaScript's own wherever they are exact.
import { ARITHMETIC_NAMES } from "../check/operators.ts";
import type { Arithmetic, Expression } from "../check/typed.ts";
import { atom, binary, type Code, prefixed } from "./code.ts";
import { argumentList, expression } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { copyMark, mark } from "./layout.ts";

const INT32_MAX = 2 ** 31 - 1;

export function arithmetic(frame: Frame, node: Expression & Arithmetic): Code {
  const { operator, left, right } = node;
  const bare = (): Code =>
    binary(expression(frame, left), operator === "^" ? "**" : operator, expression(frame, right));
  if (node.type.kind === "float") return bare();
  const helper = (): Code => helperCall(frame, node);
  const [a, b] = [frame.ranges.of(left), frame.ranges.of(right)];
  if (!a || !b || !frame.ranges.of(node)) return helper();
  if (operator === "+" || operator === "-") return bare();
  // The rest can give a negative zero, unless signs rule it out; adding zero mends that.
  if (operator === "*")
    return (a.low >= 0 && b.low >= 0) || isPositive(left, right) ? bare() : binary(bare(), "+", atom("0"));
  if (b.low <= 0) return helper();
  const isInt32 = a.high <= INT32_MAX && a.low >= -INT32_MAX;
  if (operator === "%") return a.low >= 0 ? bare() : isInt32 ? binary(bare(), "|", atom("0")) : helper();
  if (isInt32) return binary(bare(), "|", atom("0"));
  return a.low >= 0 ? atom(`Math.trunc(${bare().text})`) : helper();
}

function helperCall(frame: Frame, { operator, left, right, span }: Expression & Arithmetic): Code {
  const name = ARITHMETIC_NAMES[operator];
  const copy = operator === "^" ? "" : copyMark(name, frame.id);
  return atom(`${mark(span)}${frame.output.runtime(name)}${copy}${argumentList(frame, [left, right])}`);
}

/** A positive constant factor keeps the other's sign, and its zero. */
function isPositive(...factors: Expression[]): boolean {
  return factors.some((factor) => factor.kind === "literal" && Number(factor.value) > 0);
}

export function negate(frame: Frame, operand: Expression): Code {
  if (operand.type.kind === "float") return prefixed("-", expression(frame, operand));
  if (frame.ranges.of(operand)) return binary(atom("0"), "-", expression(frame, operand));
  return atom(`${frame.output.runtime("neg")}${argumentList(frame, [operand])}`);
}
