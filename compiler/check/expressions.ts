import { isInstanceMethod } from "../names/symbols.ts";
import { ANY, doubted, FUNCTION, primitive, STRING, selfType, stronger, type Type, withNulls } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import { assignment, update } from "./assignments.ts";
import type { Body } from "./body.ts";
import { converted, helper, intLiteral, invalid, nullLiteral } from "./build.ts";
import { cast } from "./casts.ts";
import { chain } from "./chains.ts";
import { condition, isCondition } from "./conditions.ts";
import { retype, toAny } from "./convert.ts";
import { resolveNode } from "./members.ts";
import { arrayLiteral, objectLiteral, tupleLiteral } from "./objects.ts";
import { arithmetic, coalesce, negate, order } from "./operators.ts";
import { reference } from "./references.ts";
import type { Expression } from "./typed.ts";

/** `expected` is the type of the place, which literals take their type arguments from. Nothing is converted to it. */
export function expression(body: Body, node: syntax.Expression, expected?: Type): Expression {
  if (isCondition(node)) {
    const { value, whenTrue, whenFalse } = condition(body, node);
    body.flow = whenTrue.merge(whenFalse);
    return value;
  }
  switch (node.kind) {
    case "null":
      return nullLiteral(node);
    case "bool":
    case "int":
    case "float":
    case "char":
    case "time":
    case "duration":
      return { kind: "literal", value: node.value, type: primitive(node.kind), span: node };
    case "string":
      return { kind: "literal", value: node.value, type: STRING, span: node };
    case "handle":
      return handle(body, node.type, node.value, node);
    case "template":
      return template(
        node.parts.map((part) => (typeof part === "string" ? part : expression(body, part))),
        node,
      );
    case "name":
    case "path":
      return reference(body, node);
    case "this":
      return self(body, node);
    case "parentheses":
      return expression(body, node.inner, expected);
    case "member":
    case "index":
    case "call":
    case "nonNull":
      return chain(body, node, expected);
    case "unary":
      return unary(body, node);
    case "binary":
      return binary(body, node, expected);
    case "update":
      return update(body, node, true);
    case "assign":
      return assignment(body, node, true);
    case "as":
      return cast(body, node);
    case "array":
      return arrayLiteral(body, node.elements, expected, node);
    case "tuple":
      return tupleLiteral(body, node.x, node.y, expected, node);
    case "object":
      return objectLiteral(body, node, expected);
    case "lambda":
      return { kind: "function", symbol: body.surroundings.lambda(node, body), type: FUNCTION, span: node };
    default:
      return invalid(node);
  }
}

/** An expression whose value nobody looks at. */
export function effect(body: Body, node: syntax.Expression): Expression {
  if (node.kind === "update") return update(body, node, false);
  return node.kind === "assign" ? assignment(body, node, false) : expression(body, node);
}

export function template(parts: readonly (string | Expression)[], span: Expression["span"]): Expression {
  const textOf = (part: Expression): (string | Expression)[] => {
    const { kind, nulls } = part.type;
    if (part.kind === "template") return [...part.parts];
    if (part.kind === "literal" && kind === "String") return [part.value as string];
    if (kind === "String" || kind === "int" || kind === "bool" || kind === "null") return [part];
    if (kind === "float" && nulls === "never") return [helper("floatText", [part], STRING, part.span)];
    return [helper("text", [toAny(part)], STRING, part.span)];
  };
  return {
    kind: "template",
    parts: parts.flatMap((part) => (typeof part === "string" ? part : textOf(part))),
    type: STRING,
    span,
  };
}

/** `x!!` takes the warning away, and leaves the test. */
export function trust(value: Expression, span: Expression["span"]): Expression {
  const type = value.type.kind === "null" ? doubted(ANY, "unsure") : value.type;
  return { ...retype(value, withNulls(type, stronger(type.nulls, "unsure"))), span };
}

function handle(body: Body, suffix: string, id: bigint, span: Expression["span"]): Expression {
  const type = body.world.coreType(suffix);
  body.world.namesNodes = true;
  const node = helper("dynamic.toNode", [intLiteral(id, span), body.descriptor(type, span)], ANY, span);
  return converted("view", node, type);
}

function self(body: Body, span: Expression["span"]): Expression {
  const { fn } = body;
  if (fn?.owner && isInstanceMethod(fn)) return { kind: "this", type: selfType(fn.owner), span };
  if (fn?.enclosing)
    body.report.error(span, "a lambda captures nothing, so it cannot use `this`", "pass it as an argument");
  else body.report.error(span, "`this` exists only in a method that is not static");
  return invalid(span);
}

function unary(body: Body, node: syntax.UnaryExpression): Expression {
  const operand = expression(body, node.operand);
  if (node.operator === "*") return resolveNode(body, operand, body.pathOf(node), node);
  return negate(body, operand, node);
}

function binary(body: Body, node: syntax.BinaryExpression, expected: Type | undefined): Expression {
  const { operator } = node;
  if (operator === "??") return coalesce(body, node, expected);
  const left = expression(body, node.left);
  const right = expression(body, node.right);
  if (operator === "<" || operator === "<=" || operator === ">" || operator === ">=") {
    return order(body, operator, left, right, node);
  }
  return arithmetic(body, operator as syntax.ArithmeticOperator, left, right, node);
}
