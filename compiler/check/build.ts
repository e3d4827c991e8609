// Short ways to make typed nodes.
import { ANY, BOOL, ERROR, INT, NULL, primitive, STRING, type Type, withNulls } from "../names/types.ts";
import type { Span } from "../source/source-file.ts";
import type { Conversion, Expression, Local, Operator } from "./typed.ts";

/** Of the runtime's own objects, which GCL never sees. */
export const OPAQUE = primitive("any");

export function invalid(span: Span): Expression {
  return { kind: "invalid", type: ERROR, span };
}

export function isInvalid(...expressions: Expression[]): boolean {
  return expressions.some(({ type }) => type.kind === "error");
}

export function nullLiteral(span: Span): Expression {
  return { kind: "literal", value: null, type: NULL, span };
}

export function boolLiteral(value: boolean, span: Span): Expression {
  return { kind: "literal", value, type: BOOL, span };
}

export function intLiteral(value: number | bigint, span: Span): Expression {
  return { kind: "literal", value: BigInt(value), type: INT, span };
}

export function stringLiteral(value: string, span: Span): Expression {
  return { kind: "literal", value, type: STRING, span };
}

export function read(local: Local, span: Span): Expression {
  return { kind: "local", local, type: local.type, span };
}

export function helper(name: string, args: readonly Expression[], type: Type, span: Span): Expression {
  return { kind: "helper", name, args, type, span };
}

export function property(object: Expression, name: string, type: Type): Expression {
  return { kind: "property", object, name, type, span: object.span };
}

export function method(
  object: Expression,
  name: string,
  args: readonly Expression[],
  type: Type,
  span: Span,
): Expression {
  return { kind: "method", object, name, args, type, span };
}

export function list(items: readonly Expression[], span: Span): Expression {
  return { kind: "list", items, type: OPAQUE, span };
}

export function record(members: readonly (readonly [string, Expression])[], span: Span): Expression {
  return { kind: "record", members, type: OPAQUE, span };
}

export function operator(
  name: Operator["operator"],
  left: Expression,
  right: Expression,
  type: Type = BOOL,
): Expression {
  return { kind: "operator", operator: name, left, right, type, span: { start: left.span.start, end: right.span.end } };
}

export function not(operand: Expression): Expression {
  return { kind: "not", operand, type: BOOL, span: operand.span };
}

export function converted(how: Conversion["how"], operand: Expression, type: Type): Expression {
  return { kind: "convert", how, operand, type, span: operand.span };
}

export function unconverted(value: Expression): Expression {
  return value.kind === "convert" ? unconverted(value.operand) : value;
}

export function temporary(name: string, value: Expression): Local {
  return { name, role: "temporary", type: value.type, shadows: false, values: [value] };
}

/** What a value is called in the source, as a name for a temporary. */
export function nameFor(value: Expression): string {
  switch (value.kind) {
    case "local":
      return value.local.name;
    case "field":
    case "variable":
      return value.symbol.name;
    case "convert":
    case "nonNull":
      return nameFor(value.operand);
    default:
      return value.type.symbol?.name.replace(/^./, (first) => first.toLowerCase()) ?? "value";
  }
}

function isRepeatable(value: Expression): boolean {
  if (value.kind !== "convert") return value.kind === "local" || value.kind === "this" || value.kind === "literal";
  return (value.how === "none" || value.how === "view" || value.how === "assert") && isRepeatable(value.operand);
}

/** Lets `body` mention a value several times while it is evaluated once, before anything else in `body`. */
export function share(value: Expression, body: (shared: Expression) => Expression): Expression {
  return isRepeatable(value) || isInvalid(value) ? body(value) : keep(value, body);
}

/** Like `share`, but safe from assignments in `body`. */
export function keep(value: Expression, body: (kept: Expression) => Expression): Expression {
  const local = temporary(nameFor(value), value);
  const result = body(read(local, value.span));
  return { kind: "with", temporary: local, value, body: result, type: result.type, span: result.span };
}

/** An operation that looks at its operands when it runs, and can give anything. */
export function dynamic(name: string, args: readonly Expression[], span: Span): Expression {
  return isInvalid(...args) ? invalid(span) : helper(`dynamic.${name}`, args, withNulls(ANY, "unsure"), span);
}
