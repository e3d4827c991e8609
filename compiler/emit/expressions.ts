import type { Expression, Operator } from "../check/typed.ts";
import { isBuiltin, marked, type VariableSymbol } from "../names/symbols.ts";
import { arithmetic, negate } from "./arithmetic.ts";
import { call, collection, construction, functionValue } from "./calls.ts";
import { asType, at, atom, binary, type Code, Level, numberCode, prefixed } from "./code.ts";
import { conversion, typeTest } from "./conversions.ts";
import type { Frame } from "./frame.ts";
import { braces, brackets, mark, parentheses } from "./layout.ts";
import { access, fieldName, key, propertyName, quote, readableQuote } from "./names.ts";

/** For a place that takes anything but a comma: an argument, an element, an initialiser. */
export function operand(frame: Frame, node: Expression): string {
  return at(Level.assignment, expression(frame, node));
}

export function argumentList(frame: Frame, args: readonly Expression[]): string {
  return parentheses(args.map((arg) => operand(frame, arg)));
}

/** For the place before a `.`, where a number needs parentheses. */
export function receiver(frame: Frame, node: Expression): string {
  const code = expression(frame, node);
  return /^\d/.test(code.text) ? `(${code.text})` : at(Level.postfix, code);
}

export function expression(frame: Frame, node: Expression): Code {
  const { output } = frame;
  switch (node.kind) {
    case "invalid":
      throw new Error("a program with errors reached the emitter");
    case "this":
      return atom("this");
    case "literal":
      return literal(frame, node);
    case "template":
      return atom(`\`${node.parts.map((part) => templatePart(frame, part)).join("")}\``);
    case "local":
      return atom(frame.nameOf(node.local));
    case "variable":
      return variable(frame, node.symbol, node);
    case "entry":
      return atom(`${output.reference(node.symbol.owner)}${access(propertyName(node.symbol))}`);
    case "function":
      return atom(functionValue(frame, node.symbol));
    case "descriptor":
      return atom(frame.descriptor(node.of));
    case "field":
      return atom(`${receiver(frame, node.object)}${access(propertyName(node.symbol))}`);
    case "call":
      return call(frame, node, "value");
    case "object":
      return construction(frame, node);
    case "collection":
      return collection(frame, node);
    case "arithmetic":
      return arithmetic(frame, node);
    case "negate":
      return negate(frame, node.operand);
    case "not":
      return opposite(frame, node.operand);
    case "operator":
      return operation(frame, node);
    case "convert":
      return conversion(frame, node);
    case "nonNull":
      return binary(
        nullable(frame, node.operand),
        "??",
        atom(`${mark(node.span)}${output.runtime("isNull")}(${readableQuote(node.source)})`),
      );
    case "is":
      return typeTest(frame, node.operand, node.tested);
    case "assign":
      return {
        text: `${expression(frame, node.target).text} = ${operand(frame, node.value)}`,
        level: Level.assignment,
      };
    case "with":
      return optionalAccess(frame, node) ?? withTemporary(frame, node);
    case "sequence":
      return { text: `${effect(frame, node.first).text}, ${expression(frame, node.last).text}`, level: Level.comma };
    case "when":
      return optionalAccess(frame, node) ?? conditional(frame, node.condition, node.body);
    case "helper":
      return atom(`${mark(node.span)}${helperName(frame, node.name)}${argumentList(frame, node.args)}`);
    case "property":
      return atom(`${receiver(frame, node.object)}.${frame.escapes.isGlance(node) ? "$glance" : node.name}`);
    case "method":
      return atom(`${receiver(frame, node.object)}.${mark(node.span)}${node.name}${argumentList(frame, node.args)}`);
    case "list":
      return atom(brackets(node.items.map((item) => operand(frame, item))));
    case "record":
      return atom(braces(node.members.map(([name, value]) => member(fieldName(name), operand(frame, value)))));
  }
}

/** An expression whose value is dropped, so that what only converts the value can go. */
export function effect(frame: Frame, node: Expression): Code {
  const inner = withoutConversions(node);
  if (inner.kind === "call") return call(frame, inner, "effect");
  return (inner.kind === "assign" && increment(frame, inner.target, inner.value)) || expression(frame, inner);
}

/** Without the conversions of a result, which cannot fail unless somebody looks at it. A cast is kept. */
export function withoutConversions(node: Expression): Expression {
  if (node.kind === "helper" && node.name === "fromSlot") return node.args[2];
  const dropped = node.kind === "convert" && (node.how !== "check" || node.operand.kind === "call");
  return dropped ? withoutConversions(node.operand) : node;
}

function increment(frame: Frame, target: Expression, value: Expression): Code | undefined {
  if (value.kind !== "arithmetic" || (value.operator !== "+" && value.operator !== "-")) return undefined;
  const stepsItself = target.kind === "local" && value.left.kind === "local" && value.left.local === target.local;
  if (!stepsItself || !frame.ranges.ofLocal(target.local)) return undefined;
  const name = frame.nameOf(target.local);
  if (value.right.kind === "literal" && value.right.value === 1n) return atom(`${name}${value.operator.repeat(2)}`);
  return { text: `${name} ${value.operator}= ${operand(frame, value.right)}`, level: Level.assignment };
}

export function member(property: string, value: string): string {
  return key(property) === value ? value : `${key(property)}: ${value}`;
}

/** `name`, `namespace.name` or `new Class` */
function helperName({ output }: Frame, name: string): string {
  return name.replace(/^(new )?(\w+)/, (_, before = "", first) => `${before}${output.runtime(first)}`);
}

function literal({ output }: Frame, { type, value }: Expression & { kind: "literal" }): Code {
  if (type.kind === "char") return atom(`${output.runtime("char")}(${quote(value as string)})`);
  if (typeof value === "string") return atom(readableQuote(value));
  if (value === null || typeof value === "boolean") return atom(String(value));
  const isBare = type.kind === "int" || type.kind === "float";
  return isBare ? numberCode(value) : atom(`new ${output.classOf(type)}(${numberCode(value).text})`);
}

function templatePart(frame: Frame, part: string | Expression): string {
  if (typeof part !== "string") return `\${${expression(frame, part).text}}`;
  return quote(part)
    .slice(1, -1)
    .replace(/\\.|`|\$(?=\{|$)|\/\*?$/g, escapeInTemplate);
}

/** The ends of a part are escaped too, since the next part may go on where it stops. */
function escapeInTemplate(text: string): string {
  if (text === '\\"') return '"';
  if (text.startsWith("/")) return text === "/" ? text : "/\\x2a";
  return text.startsWith("\\") ? text : `\\${text}`;
}

function variable(frame: Frame, symbol: VariableSymbol, node: Expression): Code {
  const { output } = frame;
  if (!symbol.owner) return atom(`${output.reference(symbol)}.${mark(node.span)}value`);
  const value = isBuiltin(symbol) && marked(symbol.owner, "builtin") ? symbol.syntax.value : undefined;
  // A built-in type has no generated class to hold its constants.
  if (value && "value" in value && typeof value.value !== "object") {
    return literal(frame, { kind: "literal", value: value.value, type: symbol.type, span: node.span });
  }
  return atom(`${output.reference(symbol.owner)}${access(propertyName(symbol))}`);
}

function opposite(frame: Frame, node: Expression): Code {
  if (node.kind === "operator" && node.operator === "===") return operation(frame, { ...node, operator: "!==" });
  return prefixed("!", test(frame, node));
}

/** A bool for a place where JavaScript takes null as false by itself. */
export function test(frame: Frame, node: Expression): Code {
  const isDefaulted =
    node.kind === "operator" && node.operator === "??" && node.right.kind === "literal" && node.right.value === false;
  return expression(frame, isDefaulted ? node.left : node);
}

function operation(frame: Frame, { operator, left, right }: Operator): Code {
  return binary(
    operator === "??" ? nullable(frame, left) : expression(frame, left),
    operator,
    expression(frame, right),
  );
}

const OR_NULL = " ?? null";

/** The left side of a `??`, which may as well be undefined. */
function nullable(frame: Frame, node: Expression): Code {
  const code = expression(frame, node);
  // TypeScript refuses a `??` whose left side it can see is always null.
  if (isNullLiteral(node)) return asType(atom(`${frame.output.runtime("orNull")}(null)`), frame.output.type(node.type));
  return code.level === Level.coalesce && code.text.endsWith(OR_NULL)
    ? { ...code, text: code.text.slice(0, -OR_NULL.length) }
    : code;
}

function isNullLiteral(node: Expression): boolean {
  if (node.kind !== "convert") return node.kind === "literal" && node.value === null;
  return (node.how === "none" || node.how === "view" || node.how === "assert") && isNullLiteral(node.operand);
}

function withTemporary(frame: Frame, { temporary, value, body }: Expression & { kind: "with" }): Code {
  frame.hoisted.push(temporary);
  return {
    text: `(${frame.nameOf(temporary)} = ${operand(frame, value)}), ${expression(frame, body).text}`,
    level: Level.comma,
  };
}

function conditional(frame: Frame, condition: Expression, body: Expression): Code {
  return {
    text: `${at(Level.or, expression(frame, condition))} ? ${operand(frame, body)} : null`,
    level: Level.conditional,
  };
}

/** `a?.b ?? null`, where all that is guarded is a path of fields. */
function optionalAccess(frame: Frame, node: Expression & { kind: "with" | "when" }): Code | undefined {
  const guard = node.kind === "with" ? node.body : node;
  if (guard.kind !== "when" || guard.condition.kind !== "operator" || guard.condition.operator !== "!==")
    return undefined;
  const tested = guard.condition.left;
  if (node.kind === "with" && (tested.kind !== "local" || tested.local !== node.temporary)) return undefined;
  let path = "";
  let inner = guard.body;
  while (inner !== tested) {
    if (inner.kind === "field") path = `${access(propertyName(inner.symbol))}${path}`;
    else if (inner.kind !== "convert" || (inner.how !== "none" && inner.how !== "assert")) return undefined;
    inner = inner.kind === "field" ? inner.object : inner.operand;
  }
  const object = receiver(frame, node.kind === "with" ? node.value : tested);
  return { text: `${object}?.${path.replace(/^\./, "")}${OR_NULL}`, level: Level.coalesce };
}
