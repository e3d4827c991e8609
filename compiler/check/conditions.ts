// Expressions that tell something about other values: tests, and the logic that combines them.
import { BOOL, isDynamic, isNumber, quoted, same, type Type, upcast, withNulls } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import { type Body, isVariable, pathOfVariable } from "./body.ts";
import {
  boolLiteral,
  converted,
  helper,
  invalid,
  isInvalid,
  not,
  OPAQUE,
  operator,
  property,
  unconverted,
} from "./build.ts";
import { coerce, fit, toAny } from "./convert.ts";
import { expression } from "./expressions.ts";
import type { Fact, Flow } from "./flow.ts";
import type { Expression } from "./typed.ts";

export interface Condition {
  /** A bool that is never null. */
  readonly value: Expression;
  readonly whenTrue: Flow;
  readonly whenFalse: Flow;
}

const LOGIC: ReadonlySet<string> = new Set(["&&", "||", "==", "!=", "!"]);

export function isCondition(node: syntax.Expression): boolean {
  return node.kind === "is" || ((node.kind === "binary" || node.kind === "unary") && LOGIC.has(node.operator));
}

export function condition(body: Body, node: syntax.Expression): Condition {
  if (node.kind === "parentheses") return condition(body, node.inner);
  if (node.kind === "is") return typeTest(body, node);
  if (node.kind === "unary" && node.operator === "!") return negated(notConstant(condition(body, node.operand)));
  if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||"))
    return logic(body, node, node.operator);
  if (node.kind === "binary" && (node.operator === "==" || node.operator === "!=")) return equality(body, node);
  const value = truth(body, expression(body, node));
  return {
    value,
    whenTrue: node.kind === "bool" && !node.value ? body.flow.ended() : body.flow,
    whenFalse: node.kind === "bool" && node.value ? body.flow.ended() : body.flow,
  };
}

/** A null counts as false. */
function truth(body: Body, value: Expression): Expression {
  const { type, span } = value;
  if (type.kind === "null") return boolLiteral(false, span);
  if (fit(type, BOOL) === "never") {
    const fix = isNumber(type) ? "compare it, as in `!= 0`" : type.nulls === "maybe" ? "write `!= null`" : undefined;
    body.report.error(span, `a condition needs \`bool\`, not ${quoted(type)}`, fix);
    return invalid(span);
  }
  const checked = coerce(value, BOOL);
  return checked.type.nulls === "never" ? checked : operator("??", checked, boolLiteral(false, span));
}

function negated({ value, whenTrue, whenFalse }: Condition): Condition {
  return { value: not(value), whenTrue: whenFalse, whenFalse: whenTrue };
}

/** TypeScript does not see that `!false` is constant, and would miss a `return` after `while (!false)`. */
function notConstant({ value, whenTrue, whenFalse }: Condition): Condition {
  return {
    value,
    whenTrue: whenTrue.reachable ? whenTrue : whenFalse,
    whenFalse: whenFalse.reachable ? whenFalse : whenTrue,
  };
}

function logic(body: Body, node: syntax.BinaryExpression, name: "&&" | "||"): Condition {
  const left = condition(body, node.left);
  body.flow = name === "&&" ? left.whenTrue : left.whenFalse;
  const right = condition(body, node.right);
  return {
    value: operator(name, left.value, right.value),
    whenTrue: name === "&&" ? right.whenTrue : left.whenTrue.merge(right.whenTrue),
    whenFalse: name === "&&" ? left.whenFalse.merge(right.whenFalse) : right.whenFalse,
  };
}

function equality(body: Body, node: syntax.BinaryExpression): Condition {
  const left = unpinned(body, node.left);
  const right = unpinned(body, node.right);
  const tested = node.right.kind === "null" ? node.left : node.left.kind === "null" ? node.right : undefined;
  const equal = {
    value: isInvalid(left, right) ? boolLiteral(false, node) : equals(body, left, right, node),
    whenTrue: pin(body, node.right, right, left, pin(body, node.left, left, right, body.flow)),
    whenFalse: tested ? assumePresent(body, tested) : body.flow,
  };
  return node.operator === "==" ? equal : negated(equal);
}

function unpinned(body: Body, node: syntax.Expression): Expression {
  const value = expression(body, node);
  return body.flow.get(body.pathOf(node))?.pinned === "value" ? converted("view", value, value.type) : value;
}

/** The flow in which `value`, which `node` gives, has been found equal to `other`. */
function pin(body: Body, node: syntax.Expression, value: Expression, other: Expression, flow: Flow): Flow {
  if (other.kind !== "literal") return flow;
  const path = body.pathOf(node) ?? pathOfValue(unconverted(value));
  const known = flow.get(path);
  const pinned = other.value === null ? "type" : (known?.pinned ?? "value");
  return flow.with(path, { nulls: value.type.nulls, ...known, pinned });
}

/** What needs no code leaves TypeScript a bare local, as `a ?? b` does where `a` is never null. */
function pathOfValue(value: Expression): string | undefined {
  return value.kind === "local" && isVariable(value.local) ? pathOfVariable(value.local) : undefined;
}

/** The property that values of a kind are equal by, where `===` on the values themselves would not do. */
const IDENTITY_KEYS: Readonly<Record<string, string>> = { time: "us", duration: "us", node: "id" };
const COMPARED_DIRECTLY: ReadonlySet<string> = new Set([
  "int",
  "float",
  "String",
  "char",
  "enum",
  "object",
  "function",
  "type",
  "field",
]);

function equals(body: Body, left: Expression, right: Expression, node: syntax.BinaryExpression): Expression {
  const [a, b] = [withNulls(left.type, "never"), withNulls(right.type, "never")];
  if (a.kind === "null" || b.kind === "null") return operator("===", unchecked(left), unchecked(right));
  const present = left.type.nulls === "never" && right.type.nulls === "never";
  if (present && a.kind === "bool" && right.kind === "literal" && b.kind === "bool")
    return right.value ? left : not(left);
  const key = a.kind === b.kind ? IDENTITY_KEYS[a.kind] : undefined;
  if (key && present) return operator("===", property(left, key, OPAQUE), property(right, key, OPAQUE));
  // TypeScript refuses `===` between two literals that differ.
  const bothLiterals = [left, right].map(unconverted).every(({ kind }) => kind === "literal" || kind === "template");
  const comparable = same(a, b) || (isNumber(a) && isNumber(b) && [left, right].some(isSmallLiteral));
  if (comparable && COMPARED_DIRECTLY.has(a.kind) && !bothLiterals) return operator("===", left, right);
  if (neverEqual(a, b)) {
    body.report.warning(
      node,
      `${quoted(a)} and ${quoted(b)} are never equal`,
      a.kind === "char" || b.kind === "char" ? "a char is in single quotes, a String in double" : undefined,
    );
  }
  return helper("equals", [left, right], BOOL, node);
}

/** Whether an entry is there does not depend on its type. */
function unchecked(value: Expression): Expression {
  return value.kind === "convert" && value.how === "check" && value.operand.kind === "call" ? value.operand : value;
}

/** Such a number equals no bigint, so `===` is exact. */
function isSmallLiteral(value: Expression): boolean {
  return value.kind === "literal" && Math.abs(Number(value.value)) <= Number.MAX_SAFE_INTEGER;
}

function neverEqual(a: Type, b: Type): boolean {
  return fit(a, b) === "never" && fit(b, a) === "never" && (a.symbol === undefined || a.symbol !== b.symbol);
}

/** The flow in which `node` is not null; nor then is any object on the way to it. */
function assumePresent(body: Body, node: syntax.Expression): Flow {
  let flow = body.flow;
  let direct = true;
  for (let each: syntax.Expression | undefined = node; each; each = objectOf(each)) {
    const path = body.pathOf(each);
    const known = flow.get(path);
    const asserted = !direct || known?.pinned === "type" || (known?.type && known.asserted);
    flow = flow.with(path, { ...known, nulls: "never", asserted });
    direct &&= each.kind === "parentheses" || each.kind === "nonNull";
  }
  return flow;
}

function objectOf(node: syntax.Expression): syntax.Expression | undefined {
  if (node.kind === "member" || node.kind === "index") return node.object;
  if (node.kind === "call") return node.callee.kind === "member" ? node.callee.object : undefined;
  if (node.kind === "parentheses") return node.inner;
  return node.kind === "nonNull" ? node.operand : undefined;
}

function typeTest(body: Body, node: syntax.TypeTest): Condition {
  const operand = withoutAssertion(expression(body, node.operand));
  const tested = body.scope.resolveType(node.type);
  const { flow } = body;
  if (isInvalid(operand) || tested.kind === "error")
    return { value: boolLiteral(false, node), whenTrue: flow, whenFalse: flow };
  const narrower = narrowerType(operand.type, tested);
  const path = body.pathOf(node.operand);
  const known = flow.get(path);
  if (!narrower || tested.nulls === "maybe") {
    const value = helper("is", [toAny(operand), body.descriptor(tested, node)], BOOL, node);
    // A test that can never pass is no fault, and nor is what its branch then does with the value.
    const fact: Fact = neverEqual(operand.type, tested)
      ? { nulls: "never", type: tested, pinned: "type" }
      : { ...known, nulls: "never", asserted: true };
    return { value, whenTrue: tested.nulls === "maybe" ? flow : flow.with(path, fact), whenFalse: flow };
  }
  // TypeScript narrows by `instanceof` too, but knows nothing of type arguments, nor of a value that it sees cast.
  const asserted = narrower.args.length > 0 || operand.kind !== "local";
  const fact: Fact = { nulls: "never", type: narrower, asserted, pinned: known?.pinned };
  const whenTrue = assumePresent(body, node.operand).with(path, fact);
  return { value: { kind: "is", operand, tested, type: BOOL, span: node }, whenTrue, whenFalse: flow };
}

function withoutAssertion(value: Expression): Expression {
  return value.kind === "convert" && value.how === "assert" && value.operand.kind === "local" ? value.operand : value;
}

/** What a value of type `known` is once it passes the test, if that says more than `known` does. */
function narrowerType(known: Type, tested: Type): Type | undefined {
  if (isDynamic(tested) || tested.kind === "null") return undefined;
  const isHeir = known.symbol && known.symbol !== tested.symbol && upcast(tested, known.symbol);
  return isDynamic(known) || isHeir ? withNulls(tested, "never") : undefined;
}
