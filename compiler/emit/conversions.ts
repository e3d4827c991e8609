import type { Conversion, Expression } from "../check/typed.ts";
import { isDynamic, same, type Type, type TypeKind, upcast, withNulls } from "../names/types.ts";
import { cellCall } from "./cells.ts";
import { asType, at, atom, binary, type Code, Level, numberCode } from "./code.ts";
import { expression, operand } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { mark } from "./layout.ts";

const CHECKS: Partial<Record<TypeKind, string>> = {
  int: "asInt",
  float: "asFloat",
  bool: "asBool",
  String: "asString",
  function: "asFunction",
};
const TYPEOF: Partial<Record<TypeKind, string>> = { bool: "boolean", String: "string", function: "function" };

export function conversion(frame: Frame, node: Expression & Conversion): Code {
  switch (node.how) {
    case "none":
      return expression(frame, node.operand);
    case "assert":
      return asserted(expression(frame, node.operand));
    case "box":
      return atom(`${frame.output.runtime("box")}(${operand(frame, node.operand)})`);
    case "widen":
      return widen(frame, node);
    case "check":
      return check(frame, node);
    case "view":
      return view(frame, node.operand, node.type);
  }
}

function asserted(code: Code): Code {
  return code.level === Level.postfix && code.text.endsWith("!") ? code : atom(`${at(Level.postfix, code)}!`);
}

function widen(frame: Frame, node: Expression & Conversion): Code {
  const value = node.operand;
  if (value.kind === "literal") return numberCode(Number(value.value));
  if (frame.ranges.of(value)) return expression(frame, value);
  return value.type.kind === "int" && value.type.nulls === "never"
    ? atom(`Number(${operand(frame, value)})`)
    : check(frame, node);
}

function check(frame: Frame, { type, operand: value, span }: Expression & Conversion): Code {
  const { output } = frame;
  if (type.kind === "null" || isDynamic(type)) return view(frame, value, type);
  const cell = type.kind === "float" && cellCall(frame, value, "float");
  if (cell) return cell;
  const simple = CHECKS[type.kind];

  const callee = simple
    ? output.runtime(simple)
    : `${output.checkFor(type)}${type.symbol ? output.typeArguments(type.args) : ""}`;
  return atom(`${mark(span)}${callee}(${operand(frame, value)})${type.nulls === "never" ? "!" : ""}`);
}

function view(frame: Frame, value: Expression, type: Type): Code {
  const code = expression(frame, value);
  if (type.kind === "any") return code;
  const target = frame.output.type(type);
  return asType(code, overlaps(value, type) ? target : `unknown as ${target}`);
}

/** Whether TypeScript takes a cast at its word. Where in doubt, no: going through `unknown` is only longer. */
function overlaps(value: Expression, to: Type): boolean {
  const from = value.type;
  // TypeScript may have narrowed it to something else.
  if (value.kind === "local" && !same(value.type, value.local.type)) return false;
  if (value.kind === "convert")
    return (value.how === "box" && to.kind === "float") || (value.how === "none" && overlaps(value.operand, to));
  if (from.kind === "null") return to.nulls !== "never";
  if (!from.symbol && same(from, to)) return true;
  if (from.kind === "any") return value.kind !== "helper" || value.name !== "anonymous";
  const seen = from.symbol && upcast(to, from.symbol);
  return (
    seen?.args.every(
      (arg, i) => from.args[i].kind === "any" || same(withNulls(arg, "never"), withNulls(from.args[i], "never")),
    ) ?? false
  );
}

export function typeTest(frame: Frame, value: Expression, tested: Type): Code {
  const { output } = frame;
  if (tested.kind === "int" || tested.kind === "float") {
    return atom(`${output.runtime(tested.kind === "int" ? "isInt" : "isFloat")}(${operand(frame, value)})`);
  }
  const name = TYPEOF[tested.kind];
  if (name)
    return binary(
      { text: `typeof ${at(Level.prefix, expression(frame, value))}`, level: Level.prefix },
      "===",
      atom(`"${name}"`),
    );
  // An `any` that is known to be an int, say, is no object to TypeScript.
  const subject =
    value.kind === "convert" && isDynamic(value.type)
      ? asType(expression(frame, value), "unknown")
      : expression(frame, value);
  return binary(subject, "instanceof", atom(output.classOf(tested)));
}
