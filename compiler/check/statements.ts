import { allFields, findField } from "../names/symbols.ts";
import { quoted, TIME, type Type, weaker } from "../names/types.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body } from "./body.ts";
import { converted, helper, nullLiteral, OPAQUE, read, temporary } from "./build.ts";
import { condition } from "./conditions.ts";
import { convert, convertBase, fit, retype, toAny } from "./convert.ts";
import { effect, expression } from "./expressions.ts";
import { forInStatement } from "./for-in.ts";
import { forStatement, jump, whileStatement } from "./loops.ts";
import { fitLocal, holdInLocal } from "./places.ts";
import type { Declare, Expression, Statement } from "./typed.ts";

export function block(body: Body, node: syntax.Block): Statement[] {
  return body.inBlock(() => statements(body, node));
}

/** A block's statements, in the scope that is open. Those that cannot be reached are checked, and left out. */
export function statements(body: Body, node: syntax.Block): Statement[] {
  return node.statements.flatMap((each) => {
    const { reachable } = body.flow;
    const checked = statement(body, each);
    return reachable ? checked : [];
  });
}

function statement(body: Body, node: syntax.Statement): Statement | Statement[] {
  switch (node.kind) {
    case "block":
      return { kind: "block", body: block(body, node), span: node };
    case "var":
      return varStatement(body, node);
    case "expression":
      return expressionStatement(body, node.expression);
    case "if":
      return ifStatement(body, node);
    case "while":
    case "doWhile":
      return whileStatement(body, node);
    case "for":
      return forStatement(body, node);
    case "forIn":
      return forInStatement(body, node);
    case "break":
    case "continue":
      return jump(body, node.kind, node);
    case "return":
      return returnStatement(body, node.value, node);
    case "throw":
      return throwStatement(body, node.value, node);
    case "try":
      return tryStatement(body, node);
    case "at":
      return atStatement(body, node);
    case "breakpoint":
      return { kind: "breakpoint", span: node };
  }
}

export function varStatement(body: Body, node: syntax.VarStatement): Declare {
  const annotation = node.type && body.scope.resolveType(node.type);
  const value = node.value ? expression(body, node.value, annotation) : nullLiteral(node.name);
  return declare(body, node.name, annotation, value, node);
}

export function declare(
  body: Body,
  name: syntax.Name,
  written: Type | undefined,
  given: Expression,
  span: Span,
): Declare {
  const annotation = written && acceptAnnotation(body, name, written, given.type);
  const value = fitLocal(body, given, annotation, name.text);
  const initial = annotation ? { ...annotation, nulls: weaker(annotation.nulls, value.type.nulls) } : value.type;
  const local = body.declare(name, "variable", initial, annotation);
  return { kind: "declare", local, value: holdInLocal(body, local, value), span };
}

/** GreyCat ignores a local's annotation, so one that names a look-alike of the value's type does no harm there. */
function acceptAnnotation(body: Body, name: syntax.Name, written: Type, actual: Type): Type | undefined {
  if (fit(actual, written) !== "never" || !looksLike(actual, written)) return written;
  body.report.warning(name, `\`${name.text}\` is ${quoted(actual)}, not ${quoted(written)}`, "correct the annotation");
  return undefined;
}

/** Whether `actual` has all the fields of `written`, or is a node or a collection of such a type. */
function looksLike(actual: Type, written: Type): boolean {
  const [wanted, found] = [written.symbol, actual.symbol];
  if (!wanted || !found) return false;
  if (wanted === found) {
    return actual.args.every((arg, i) => fit(arg, written.args[i]) !== "never" || looksLike(arg, written.args[i]));
  }
  const fields = written.kind === "object" && actual.kind === "object" ? allFields(wanted) : [];
  return fields.length > 0 && fields.every((field) => findField(found, field.name));
}

function expressionStatement(body: Body, node: syntax.Expression): Statement {
  if (node.kind === "binary" && node.operator === "==") {
    body.report.warning(node, "the result of this comparison is not used", "to assign, write `=`");
  }
  return { kind: "expression", expression: effect(body, node), span: node };
}

function ifStatement(body: Body, node: syntax.IfStatement): Statement {
  const { value, whenTrue, whenFalse } = condition(body, node.condition);
  body.flow = whenTrue;
  const consequent = block(body, node.consequent);
  const afterConsequent = body.flow;
  body.flow = whenFalse;
  const other = node.alternate;
  const alternate = other && (other.kind === "if" ? [ifStatement(body, other)] : block(body, other));
  body.flow = body.flow.merge(afterConsequent);
  return { kind: "if", condition: value, consequent, alternate, span: node };
}

function returnStatement(body: Body, node: syntax.Expression | undefined, span: Span): Statement {
  const declared = body.fn?.result;
  const given = node && expression(body, node, declared);
  if (given) body.returnsValue = true;
  const value = declared ? returned(body, given ?? nullLiteral(span), declared) : given && toAny(given);
  body.flow = body.flow.ended();
  return { kind: "return", value, span };
}

/** A null is not refused here: it makes the function's result one that callers test. */
function returned(body: Body, given: Expression, declared: Type): Expression {
  const { name } = body.symbol;
  const value = convertBase(body, given, declared, `the result of \`${name}\``);
  if (declared.kind === "parameter") return retype(value, declared);
  if (declared.nulls !== "never" || value.type.nulls === "never" || declared.kind === "error") return value;
  const warns = value.type.nulls === "maybe" && body.world.dialect === 7;
  if (warns) {
    body.report.warning(
      given.span,
      `\`${name}\` may return null, but its result is ${quoted(declared)}`,
      "add `?` to the result's type",
    );
  }
  body.resultNulls = weaker(body.resultNulls, warns ? "maybe" : "unsure");
  return converted("assert", value, value.type);
}

function throwStatement(body: Body, node: syntax.Expression, span: Span): Statement {
  const value = expression(body, node);
  const { kind, symbol, nulls } = value.type;
  body.flow = body.flow.ended();
  if (nulls === "never" && symbol === body.world.coreSymbol("Error")) return { kind: "throw", error: value, span };
  const name = nulls === "never" && kind === "String" ? "new GclError" : "dynamic.thrown";
  return { kind: "throw", error: helper(name, [toAny(value)], OPAQUE, span), span };
}

function tryStatement(body: Body, node: syntax.TryStatement): Statement {
  const start = body.flow;
  const firstWrite = body.written.length;
  const attempt = block(body, node.body);
  const afterAttempt = body.flow;
  // The handler can start from any point of the attempt.
  body.flow = body.written.slice(firstWrite).reduce((flow, path) => flow.without(path), start);
  const thrown = temporary("thrown", { kind: "invalid", type: OPAQUE, span: node });
  const error = helper("caught", [read(thrown, node.handler)], body.world.coreType("Error"), node.handler);
  const handler = body.inBlock((): Statement[] => [
    node.error
      ? declare(body, node.error, undefined, error, node.error)
      : { kind: "expression", expression: error, span: node.handler },
    ...block(body, node.handler),
  ]);
  body.flow = body.flow.merge(afterAttempt);
  return { kind: "try", body: attempt, thrown, handler, span: node };
}

function atStatement(body: Body, node: syntax.AtStatement): Statement[] {
  const value = helper("enterAt", [convert(body, expression(body, node.time), TIME, "`at`")], OPAQUE, node);
  const outer = temporary("outerTime", value);
  const cleanup = helper("leaveAt", [read(outer, node)], OPAQUE, node);
  return [
    { kind: "declare", local: outer, value, span: node },
    { kind: "finally", body: block(body, node.body), cleanup, span: node },
  ];
}
