// `x as T`
import { ANY, INT, isDynamic, type Nulls, quoted, type Type, withNulls } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body } from "./body.ts";
import { converted, helper, invalid, isInvalid, property } from "./build.ts";
import { coerce, fit, retype, toAny } from "./convert.ts";
import { expression } from "./expressions.ts";
import type { Expression } from "./typed.ts";

export function cast(body: Body, node: syntax.TypeTest): Expression {
  const target = body.scope.resolveType(node.type);
  const operand = expression(body, node.operand, target);
  if (isInvalid(operand) || target.kind === "error") return invalid(node);
  const type = withNulls(target, nullsAfter(operand.type, target));
  const value =
    operand.type.kind === "null"
      ? converted("view", operand, type)
      : (changed(body, operand, type) ?? kept(body, operand, type, node));
  return { ...retype(value, type), span: node };
}

/** Null passes through a cast, which then only takes the warning away. */
function nullsAfter(from: Type, to: Type): Nulls {
  if (from.nulls === "never") return "never";
  return to.nulls === "maybe" ? "maybe" : "unsure";
}

/** The casts that make another value. */
function changed(body: Body, operand: Expression, type: Type): Expression | undefined {
  const { span, type: from } = operand;
  const mayBe = (...kinds: string[]): boolean => isDynamic(from) || kinds.includes(from.kind);
  const whenRun = (name: string, ...more: Expression[]): Expression =>
    converted("view", helper(`dynamic.${name}`, [toAny(operand), ...more], ANY, span), type);
  const present = from.nulls === "never";
  if (type.kind === "int") {
    if (present && from.kind === "float") return helper("roundToInt", [operand], INT, span);
    if (present && (from.kind === "char" || from.kind === "node"))
      return property(operand, from.kind === "char" ? "code" : "id", INT);
    return mayBe("float", "char", "node") ? whenRun("toInt") : undefined;
  }
  if (!mayBe("int")) return undefined;
  if (type.kind === "char")
    return present && from.kind === "int" ? helper("charOf", [operand], type, span) : whenRun("toChar");
  return type.kind === "node" ? whenRun("toNode", body.descriptor(type, span)) : undefined;
}

function kept(body: Body, operand: Expression, type: Type, node: syntax.TypeTest): Expression {
  const from = operand.type;
  if (fit(from, type) === "never" && (from.symbol === undefined || from.symbol !== type.symbol)) {
    body.report.warning(node, `${quoted(from)} is never ${quoted(type)}, so this cast fails`);
  }
  return coerce(operand, type);
}
