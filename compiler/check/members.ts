// Fields, methods, elements and the content of nodes.
import { didYouMean } from "../names/scope.ts";
import {
  descendantsOf,
  type FunctionSymbol,
  findField,
  findMethods,
  has,
  isBuiltin,
  lineOf,
  markedMethods,
  type TypeSymbol,
  type VariableSymbol,
  visibleFields,
} from "../names/symbols.ts";
import { bindingsOf, doubted, isDynamic, quoted, substitute, type Type } from "../names/types.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import { apply } from "./apply.ts";
import type { Body } from "./body.ts";
import { converted, dynamic, invalid, isInvalid, list, share, stringLiteral } from "./build.ts";
import { callOverloads, callValue, dynamicArguments } from "./calls.ts";
import { notNull, toAny } from "./convert.ts";
import { narrowPath } from "./references.ts";
import { fromSlot, readNeedsHolder } from "./slots.ts";
import type { Expression } from "./typed.ts";

export function readField(body: Body, holder: Expression, name: syntax.Name, span: Span): Expression {
  const object = notNull(body, holder);
  if (isDynamic(object.type)) return dynamic("get", [object, stringLiteral(name.text, name)], span);
  const field = fieldNamed(body, object.type, name);
  if (!field) return invalid(span);
  const needsHolder = field.type.parameter && readNeedsHolder(fieldType(object.type, field));
  return needsHolder
    ? share(object, (shared) => fieldValue(body, shared, field, span))
    : fieldValue(body, object, field, span);
}

/** The type of a field, for an object of this type. */
export function fieldType(objectType: Type, field: VariableSymbol): Type {
  return substitute(field.type, bindingsOf(objectType));
}

export function fieldValue(body: Body, object: Expression, symbol: VariableSymbol, span: Span): Expression {
  const type = fieldType(object.type, symbol);
  const raw: Expression = { kind: "field", object, symbol, type, span };
  if (symbol.type.parameter) return fromSlot(raw, object, symbol.type.parameter, type);
  const doubtful = body.surroundings.fieldsMayBeNull && !isBuiltin(symbol);
  return doubtful ? converted("none", raw, doubted(type, "unsure")) : raw;
}

/** Undefined once reported. */
export function fieldNamed(body: Body, type: Type, name: syntax.Name): VariableSymbol | undefined {
  const symbol = body.world.symbolOf(type);
  const field = symbol && findField(symbol, name.text);
  if (!field) reportMissing(body, type, name, "field");
  return field;
}

export function callMethod(
  body: Body,
  holder: Expression,
  name: syntax.Name,
  call: syntax.CallExpression,
  expected: Type | undefined,
): Expression {
  const receiver = notNull(body, holder);
  if (isDynamic(receiver.type)) return invokeDynamically(receiver, name, dynamicArguments(body, call), call);
  const symbol = body.world.symbolOf(receiver.type);
  const overloads = symbol ? findMethods(symbol, name.text, "instance") : [];
  if (overloads.length === 0 && symbol && findField(symbol, name.text)) {
    return callValue(body, readField(body, receiver, name, call.callee), call);
  }
  if (overloads.length === 0) reportMissing(body, receiver.type, name, "method");
  else if (overloads.length > 1 || body.scope.isBuilt(name, overloads[0])) {
    return callOverloads(body, { overloads, receiver }, call, expected);
  }
  dynamicArguments(body, call);
  return invalid(call);
}

export function invokeDynamically(
  receiver: Expression,
  name: { text: string },
  args: Expression[],
  span: Span,
): Expression {
  return dynamic("invoke", [toAny(receiver), stringLiteral(name.text, span), list(args, span)], span);
}

export function readElement(body: Body, holder: Expression, index: Expression, span: Span): Expression {
  const collection = notNull(body, holder);
  if (isDynamic(collection.type)) return dynamic("getAt", [collection, toAny(notNull(body, index))], span);
  const getter = indexer(body, collection, 1, span);
  return getter ? apply(body, { symbol: getter, receiver: collection }, [index], span) : invalid(span);
}

/** The method behind `x[i]`, which has one parameter, or behind `x[i] = v`, which has two. Undefined once reported. */
export function indexer(body: Body, { type }: Expression, parameters: 1 | 2, span: Span): FunctionSymbol | undefined {
  const found = markedMethods(type.symbol, "index").find((method) => method.parameters.length === parameters);
  if (found || type.kind === "error") return found;
  const symbol = body.world.symbolOf(type);
  const names = parameters === 1 ? ["get", "getAt"] : ["set", "setAt"];
  const instead = names.find((name) => symbol && findMethods(symbol, name, "instance").length > 0);
  body.report.error(span, `${quoted(type)} cannot be indexed with \`[…]\``, instead && `call \`.${instead}(…)\``);
  return undefined;
}

/** `*node`, and the first half of `node->member`, which is then `arrow`. */
export function resolveNode(
  body: Body,
  operand: Expression,
  path: string | undefined,
  span: Span,
  arrow?: syntax.MemberExpression,
): Expression {
  const node = notNull(body, operand);
  if (isInvalid(node)) return invalid(span);
  if (isDynamic(node.type)) return narrowPath(body, dynamic("resolve", [node], span), path);
  const [symbol] = markedMethods(node.type.symbol, "deref");
  if (symbol) return narrowPath(body, apply(body, { symbol, receiver: node }, [], span), path);
  const message = `\`${arrow ? "->" : "*"}\` needs a \`node\` or a \`nodeTime\`, not ${quoted(node.type)}`;
  body.report.error(arrow ?? span, message, arrow && `write \`.${arrow.name.text}\``);
  return invalid(span);
}

function reportMissing(body: Body, type: Type, name: syntax.Name, what: "field" | "method"): void {
  if (type.kind === "error") return;
  const symbol = body.world.symbolOf(type);
  const fix = symbol && fixForMissing(body, type, symbol, name.text);
  body.report.error(name, `\`${symbol?.name ?? type.kind}\` has no ${what} \`${name.text}\``, fix);
}

function fixForMissing(body: Body, type: Type, symbol: TypeSymbol, name: string): string | undefined {
  if (findMethods(symbol, name, "instance").length > 0) return `it is a method: write \`${name}()\``;
  if (findMethods(symbol, name, "static").length > 0 || symbol.statics.some((each) => each.name === name)) {
    return `it is static: write \`${symbol.name}::${name}\``;
  }
  const content = markedMethods(symbol, "deref").length > 0 ? body.world.symbolOf(type.args[0]) : undefined;
  if (content && memberNames(content).includes(name)) return `reach into the node with \`->${name}\``;
  const heir = descendantsOf(symbol).find((each) => memberNames(each).includes(name));
  return heir ? `\`${heir.name}\` has it: test with \`is ${heir.name}\` first` : didYouMean(name, memberNames(symbol));
}

function memberNames(symbol: TypeSymbol): string[] {
  const methods = lineOf(symbol).flatMap((each) => each.methods.filter((method) => !has(method, "static")));
  return [...visibleFields(symbol), ...methods].map(({ name }) => name);
}
