// Arithmetic, ordering and `??`.
import {
  ANY,
  DURATION,
  FLOAT,
  INT,
  isDynamic,
  isNumber,
  join,
  NUMERIC,
  quoted,
  STRING,
  TIME,
  type Type,
  withNulls,
} from "../names/types.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body } from "./body.ts";
import {
  converted,
  helper,
  intLiteral,
  invalid,
  isInvalid,
  keep,
  method,
  operator,
  property,
  share,
  stringLiteral,
} from "./build.ts";
import { coerce, notNull, toAny } from "./convert.ts";
import { expression, template } from "./expressions.ts";
import type { Expression } from "./typed.ts";

export const ARITHMETIC_NAMES = { "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "^": "power" } as const;

const PRESENT = withNulls(ANY, "never");

/** By `left operator right`: the method of the left operand, and what it gives. */
const TIME_OPERATIONS: Readonly<Record<string, readonly [string, Type]>> = {
  "time + duration": ["plus", TIME],
  "time - duration": ["minus", TIME],
  "time - time": ["since", DURATION],
  "duration + duration": ["plus", DURATION],
  "duration - duration": ["minus", DURATION],
  "duration * int": ["times", DURATION],
  "duration * float": ["times", DURATION],
  "duration / int": ["dividedByInt", DURATION],
  "duration / float": ["dividedByFloat", DURATION],
};

export function arithmetic(
  body: Body,
  name: syntax.ArithmeticOperator,
  a: Expression,
  b: Expression,
  span: Span,
): Expression {
  if (isInvalid(a, b)) return invalid(span);
  if (name === "+" && [a, b].some(mayBeText)) return concatenation(body, a, b, span);
  const left = notNull(body, a);
  const right = notNull(body, b);
  if (isInvalid(left, right)) return invalid(span);
  const type = numberType(left.type, right.type);
  if (type)
    return { kind: "arithmetic", operator: name, left: coerce(left, type), right: coerce(right, type), type, span };
  if (isDynamic(left.type) || isDynamic(right.type)) {
    const numeric = [left, right].every((side) => side.type.numeric || isNumber(side.type));
    return helper(`dynamic.${ARITHMETIC_NAMES[name]}`, [toAny(left), toAny(right)], numeric ? NUMERIC : PRESENT, span);
  }
  return timeArithmetic(body, name, left, right, span) ?? refuse(body, name, left, right, span);
}

function mayBeText({ type }: Expression): boolean {
  return type.kind === "String" || (isDynamic(type) && !type.numeric);
}

/** The type that both operands are computed in, if that is known before the program runs. */
function numberType(a: Type, b: Type): Type | undefined {
  if (a.kind === "int" && b.kind === "int") return INT;
  const bothNumbers = [a, b].every((type) => isNumber(type) || type.numeric);
  return bothNumbers && (a.kind === "float" || b.kind === "float") ? FLOAT : undefined;
}

/** A String takes anything on its other side, null too; so a null is a fault only if no String is there. */
function concatenation(body: Body, left: Expression, right: Expression, span: Span): Expression {
  const isText = ({ type }: Expression): boolean => type.kind === "String" && type.nulls === "never";
  if (isText(left) || isText(right)) return template([left, right], span);
  if (!mayBeText(right) && left.type.kind === "String") return template([notNull(body, left), right], span);
  if (!mayBeText(left) && right.type.kind === "String") return template([left, notNull(body, right)], span);
  const named = [left, right].some(({ type }) => type.nulls !== "never")
    ? [stringLiteral(body.source(span), span)]
    : [];
  const sum = helper("dynamic.add", [toAny(left), toAny(right), ...named], PRESENT, span);
  // Beside a String that is null, only another String adds up.
  return [left, right].some(({ type }) => type.kind === "String") ? converted("view", sum, STRING) : sum;
}

function timeArithmetic(
  body: Body,
  name: string,
  left: Expression,
  right: Expression,
  span: Span,
): Expression | undefined {
  const direct = TIME_OPERATIONS[`${left.type.kind} ${name} ${right.type.kind}`];
  if (direct) return method(left, direct[0], [right], direct[1], span);
  const swapped = (name === "+" || name === "*") && TIME_OPERATIONS[`${right.type.kind} ${name} ${left.type.kind}`];
  if (!swapped) return undefined;
  const evaluateFirst = left.kind === "local" && body.assignedSince(left) ? keep : share;
  return evaluateFirst(left, (first) => method(right, swapped[0], [first], swapped[1], span));
}

function refuse(body: Body, name: string, left: Expression, right: Expression, span: Span): Expression {
  const sides = [left.type, right.type];
  const fix = sides.some(({ kind }) => kind === "node") ? "resolve the node with `*`" : undefined;
  body.report.error(span, `\`${name}\` cannot take ${quoted(left.type)} and ${quoted(right.type)}`, fix);
  return invalid(span);
}

export function negate(body: Body, value: Expression, node: syntax.UnaryExpression): Expression {
  const operand = notNull(body, value);
  const { type } = operand;
  if (!isNumber(type) && !isDynamic(type) && type.kind !== "duration") {
    if (!isInvalid(operand)) body.report.error(node, `\`${node.operator}\` cannot take ${quoted(type)}`);
    return invalid(node);
  }
  if (node.operator === "+") return operand;
  if (isDynamic(type)) return helper("dynamic.neg", [operand], type.numeric ? NUMERIC : PRESENT, node);
  return isNumber(type) ? { kind: "negate", operand, type, span: node } : method(operand, "negated", [], type, node);
}

/** The property that values of a kind are ordered by. */
const ORDER_KEYS: Readonly<Record<string, string>> = { time: "us", duration: "us", char: "code" };

export function order(body: Body, name: syntax.OrderOperator, a: Expression, b: Expression, span: Span): Expression {
  const left = notNull(body, a);
  const right = notNull(body, b);
  if (isInvalid(left, right)) return invalid(span);
  const bySign = (compare: string, ...args: Expression[]): Expression =>
    operator(name, helper(compare, args, INT, span), intLiteral(0, span));
  // JavaScript compares a number and a bigint exactly.
  if (isNumber(left.type) && isNumber(right.type)) return operator(name, left, right);
  if (isDynamic(left.type) || isDynamic(right.type)) return bySign("dynamic.order", toAny(left), toAny(right));
  const kind = left.type.kind === right.type.kind ? left.type.kind : "";
  if (kind === "String") return bySign("compareStrings", left, right);
  if (kind === "geo") return bySign("compare", left, right);
  const key = ORDER_KEYS[kind];
  return key
    ? operator(name, property(left, key, INT), property(right, key, INT))
    : refuse(body, name, left, right, span);
}

export function coalesce(body: Body, node: syntax.BinaryExpression, expected: Type | undefined): Expression {
  const left = expression(body, node.left, expected);
  const skipped = body.flow;
  const right = expression(body, node.right, expected ?? left.type);
  body.flow = body.flow.merge(skipped);
  if (isInvalid(left, right)) return invalid(node);
  if (left.type.nulls === "never") return left;
  if (left.type.kind === "null") return right;
  const joined = join(withNulls(left.type, "never"), right.type);
  // An int that is about to be widened anyway need not pass through an `any`.
  const type = joined.numeric && expected?.kind === "float" ? withNulls(FLOAT, joined.nulls) : joined;
  return { ...operator("??", coerce(left, type), coerce(right, type), type), span: node };
}
