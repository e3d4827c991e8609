// `=`, `?=`, `++` and `--`. Each is told whether its value is used, since a statement needs far less.
import { isDynamic, isNumber, join, quoted, withNulls } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body } from "./body.ts";
import { intLiteral, invalid, isInvalid, keep, nullLiteral, operator } from "./build.ts";
import { coerce, notNull } from "./convert.ts";
import { expression } from "./expressions.ts";
import { arithmetic } from "./operators.ts";
import { type Place, withPlace } from "./places.ts";
import type { Expression } from "./typed.ts";

export function assignment(body: Body, node: syntax.AssignExpression, used: boolean): Expression {
  if (node.operator === "?=")
    return withPlace(body, node.target, true, (place) => assignIfNull(body, place, node, used));
  return withPlace(body, node.target, false, (place) => write(place, expression(body, node.value, place.type), used));
}

function write(place: Place, value: Expression, used: boolean): Expression {
  return !used || place.givesValue ? place.write(value) : keep(value, (kept) => sequence(place.write(kept), kept));
}

function sequence(first: Expression, last: Expression): Expression {
  return { kind: "sequence", first, last, type: last.type, span: first.span };
}

function assignIfNull(body: Body, place: Place, node: syntax.AssignExpression, used: boolean): Expression {
  const current = place.read();
  const path = body.pathOf(node.target);
  const known = body.flow.get(path);
  const skipped = body.flow.with(path, { ...known, nulls: "never", asserted: known?.asserted || !!known?.pinned });
  body.flow = body.flow.with(path, { nulls: current.type.nulls, pinned: "type" });
  const written = write(place, expression(body, node.value, place.type), used);
  body.flow = body.flow.merge(skipped);
  if (isInvalid(current, written)) return invalid(node);
  if (!used) {
    return {
      kind: "when",
      condition: operator("===", current, nullLiteral(node)),
      body: written,
      type: written.type,
      span: node,
    };
  }
  const type = join(withNulls(current.type, "never"), written.type);
  return operator("??", coerce(current, type), coerce(written, type), type);
}

export function update(body: Body, node: syntax.UpdateExpression, used: boolean): Expression {
  return withPlace(body, node.target, true, (place) => {
    const current = notNull(body, place.read());
    if (!isNumber(current.type) && !isDynamic(current.type) && !isInvalid(current)) {
      body.report.error(node, `\`${node.operator}\` needs a number, not ${quoted(current.type)}`);
      return invalid(node);
    }
    const stepped = (value: Expression): Expression =>
      arithmetic(body, node.operator === "++" ? "+" : "-", value, intLiteral(1, node), node);
    if (!used || node.prefix) return write(place, stepped(current), used);
    return keep(current, (old) => sequence(place.write(stepped(old)), old));
  });
}
