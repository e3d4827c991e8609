// Literals that make objects and collections.
import { didYouMean } from "../names/scope.ts";
import {
  allFields,
  descendantsOf,
  findField,
  has,
  isBuiltin,
  marked,
  markedMethods,
  type TypeSymbol,
  type VariableSymbol,
  visibleFields,
} from "../names/symbols.ts";
import { ANY, instanceOf, quoted, selfType, type Type, withNulls } from "../names/types.ts";
import type { World } from "../names/world.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Body } from "./body.ts";
import { converted, helper, invalid, list, nullLiteral, record } from "./build.ts";
import { callOverloads } from "./calls.ts";
import { convert, toAny } from "./convert.ts";
import { expression } from "./expressions.ts";
import { bindingsFromPlace } from "./generics.ts";
import { fieldType } from "./members.ts";
import { toNewSlot } from "./slots.ts";
import type { Expression } from "./typed.ts";

export function arrayLiteral(
  body: Body,
  nodes: readonly syntax.Expression[],
  expected: Type | undefined,
  span: Span,
): Expression {
  const untyped = body.world.coreType("Array");
  const type = expected && expected.symbol === untyped.symbol ? withNulls(expected, "never") : untyped;
  return collection(
    body,
    type,
    nodes.map((node) => element(body, node, type.args[0], type)),
    span,
  );
}

export function tupleLiteral(
  body: Body,
  x: syntax.Expression,
  y: syntax.Expression,
  expected: Type | undefined,
  span: Span,
): Expression {
  const symbol = body.world.coreSymbol("Tuple")!;
  const place = bindingsFromPlace(selfType(symbol), symbol.parameters, expected);
  const values = [x, y].map((node, i) => expression(body, node, place.get(symbol.parameters[i])));
  const own = ({ type }: Expression): Type => (type.kind === "null" || type.kind === "error" ? ANY : type);
  const type = instanceOf(
    symbol,
    values.map((value, i) => place.get(symbol.parameters[i]) ?? own(value)),
  );
  return object(
    body,
    type,
    symbol.fields.map((field, i) => [field, fieldInitialiser(body, type, field, values[i])]),
    span,
  );
}

export function objectLiteral(body: Body, node: syntax.ObjectLiteral, expected: Type | undefined): Expression {
  const type = typeOfLiteral(body, node, expected);
  if (!type) return anonymous(body, node);
  const symbol = body.world.symbolOf(type);
  if (!symbol || !canInstantiate(body, type, symbol, node)) return skip(body, node);
  const keyed = node.entries.filter(({ key }) => key).length;
  if (keyed > 0 && keyed < node.entries.length) {
    body.report.error(node, "either every value in a literal has a name, or none has");
    return skip(body, node);
  }
  if (keyed === 0 && isPositional(symbol, node)) return positional(body, type, symbol, node, expected);
  if (marked(symbol, "entries") && keyed === node.entries.length) return entries(body, type, node);
  if (type.kind === "object" && keyed === node.entries.length) return named(body, type, symbol, node);
  const fix = type.kind === "object" ? `write \`${symbol.name} { ${symbol.fields[0]?.name ?? "key"}: … }\`` : undefined;
  body.report.error(node, `\`${symbol.name}\` cannot be made from these values`, fix);
  return skip(body, node);
}

/** Undefined for an anonymous object. */
function typeOfLiteral(body: Body, node: syntax.ObjectLiteral, expected: Type | undefined): Type | undefined {
  if (!node.type)
    return expected?.kind === "object" && !has(expected.symbol!, "abstract") ? withNulls(expected, "never") : undefined;
  const written = body.scope.resolveType(node.type);
  const { symbol } = written;
  if (!symbol || node.type.args.length > 0) return written;
  const place = bindingsFromPlace(selfType(symbol), symbol.parameters, expected);
  return instanceOf(
    symbol,
    symbol.parameters.map((parameter) => place.get(parameter) ?? ANY),
  );
}

function canInstantiate(body: Body, type: Type, symbol: TypeSymbol, node: syntax.ObjectLiteral): boolean {
  const place = node.type ?? node;
  if (has(symbol, "abstract")) {
    const heir = descendantsOf(symbol).find((each) => !has(each, "abstract"));
    body.report.error(
      place,
      `\`${symbol.name}\` is abstract, so it has no objects of its own`,
      heir && `make a \`${heir.name}\``,
    );
  } else if (type.kind === "enum") {
    body.report.error(place, `\`${symbol.name}\` is an enum`, `name an entry: \`${symbol.name}::…\``);
  } else if (marked(symbol, "opaque")) {
    const maker = symbol.methods.find((method) => has(method, "static") && method.result?.symbol === symbol);
    body.report.error(place, `\`${symbol.name}\` has no literal`, maker && `call \`${symbol.name}::${maker.name}\``);
  } else {
    return true;
  }
  return false;
}

/** Checks the values of a literal that is wrong as a whole, since they may have faults of their own. */
function skip(body: Body, node: syntax.ObjectLiteral): Expression {
  if (node.type && body.scope.typeParameter(node.type.name.text)) {
    body.report.error(node.type, `\`${node.type.name.text}\` is a type parameter, so its fields are not known`);
  }
  for (const { value } of node.entries) expression(body, value);
  return invalid(node);
}

function isPositional(symbol: TypeSymbol, node: syntax.ObjectLiteral): boolean {
  const makers = markedMethods(symbol, "positional");
  if (node.entries.length > 0 || symbol.typeKind !== "object")
    return makers.length > 0 || marked(symbol, "elements") !== undefined;
  const isBuiltinCollection = marked(symbol, "elements") && marked(symbol, "builtin");
  return Boolean(isBuiltinCollection) || makers.some(({ parameters }) => parameters.length === 0);
}

function positional(
  body: Body,
  type: Type,
  symbol: TypeSymbol,
  node: syntax.ObjectLiteral,
  expected?: Type,
): Expression {
  const args = node.entries.map(({ value }) => value);
  if (marked(symbol, "elements")) {
    const [elementType] = annotatedTypes(body.world, type, "elements");
    return collection(
      body,
      type,
      args.map((arg) => element(body, arg, elementType, type)),
      node,
    );
  }
  const target = { overloads: markedMethods(symbol, "positional"), on: type };
  // Like a nullable field, the content of a `node<T?>` may be left out.
  const holdsNull = args.length === 0 && symbol.name === "node" && type.args[0].nulls === "maybe";
  if (holdsNull) args.push({ kind: "null", start: node.start, end: node.end });
  return callOverloads(body, target, { args, start: node.start, end: node.end }, expected);
}

function entries(body: Body, type: Type, node: syntax.ObjectLiteral): Expression {
  const [keyType, valueType] = annotatedTypes(body.world, type, "entries");
  const pairs = node.entries.map(({ key, value }) =>
    list([element(body, key!, keyType, type), element(body, value, valueType, type)], value),
  );
  return collection(body, type, pairs, node);
}

/** The types that `@elements(T)`, `@entries(K, V)` or `@iterable(K, V)` name, for an object of this type. */
export function annotatedTypes(world: World, { symbol, args }: Type, annotation: string): Type[] {
  return marked(symbol!, annotation)!.args.map((arg) => {
    const name = arg.kind === "name" ? arg.name.text : "any";
    const index = symbol!.parameters.findIndex((parameter) => parameter.name === name);
    return index >= 0 ? args[index] : name === "any" ? ANY : world.coreType(name);
  });
}

function element(body: Body, node: syntax.Expression, type: Type, holder: Type): Expression {
  return toNewSlot(body, expression(body, node, type), type, `an element of ${quoted(holder)}`);
}

function collection(body: Body, type: Type, items: Expression[], span: Span): Expression {
  body.noteTypesNeeded([type]);
  return { kind: "collection", items: list(items, span), type, span };
}

function object(body: Body, type: Type, fields: [VariableSymbol, Expression][], span: Span): Expression {
  body.noteTypesNeeded([type]);
  return { kind: "object", fields, type, span };
}

function named(body: Body, type: Type, symbol: TypeSymbol, node: syntax.ObjectLiteral): Expression {
  const given = new Map<VariableSymbol, Expression>();
  let complete = true;
  for (const { key, value } of node.entries) {
    const field = fieldFor(body, symbol, key!);
    const checked = expression(body, value, field && fieldType(type, field));
    if (!field) complete = false;
    else if (given.has(field)) body.report.error(key!, `\`${field.name}\` is given twice`);
    else given.set(field, fieldInitialiser(body, type, field, checked));
  }
  const missing = allFields(symbol).filter((field) => !given.has(field) && isRequired(field, fieldType(type, field)));
  // A misspelt name has been reported, and is most likely the missing one.
  if (complete && missing.length > 0) reportMissing(body, symbol, missing, node);
  for (const field of allFields(symbol).filter((each) => !given.has(each) && isRequired(each, each.type))) {
    given.set(field, converted("assert", nullLiteral(node), field.type));
  }
  return object(body, type, [...given], node);
}

function fieldInitialiser(body: Body, type: Type, field: VariableSymbol, value: Expression): Expression {
  const what = `field \`${field.name}\` of \`${type.symbol!.name}\``;
  return (field.type.parameter ? toNewSlot : convert)(body, value, fieldType(type, field), what);
}

/** Whether a literal has to give a field, which is of this type. */
export function isRequired(field: VariableSymbol, type: Type): boolean {
  return (
    (type.nulls === "never" || (type.kind === "parameter" && type.nulls === "unsure")) &&
    type.kind !== "error" &&
    !field.syntax.value &&
    !marked(field, "optional") &&
    !marked(field, "hidden")
  );
}

function reportMissing(body: Body, symbol: TypeSymbol, missing: VariableSymbol[], node: syntax.ObjectLiteral): void {
  const names = missing.map(({ name }) => `\`${name}\``).join(", ");
  const message = `\`${symbol.name}\` needs the field${missing.length > 1 ? "s" : ""} ${names}`;
  if (isBuiltin(symbol)) body.report.error(node.type ?? node, message);
  else
    body.report[body.world.dialect === 6 ? "warning" : "error"](
      node.type ?? node,
      message,
      "give a value, or declare the field with `?` or a default",
    );
}

function fieldFor(body: Body, symbol: TypeSymbol, key: syntax.Expression): VariableSymbol | undefined {
  const name = keyName(body, key);
  const field = name === undefined ? undefined : findField(symbol, name);
  if (field || name === undefined) return field;
  const fix = didYouMean(
    name,
    visibleFields(symbol).map((each) => each.name),
  );
  body.report.error(key, `\`${symbol.name}\` has no field \`${name}\``, fix);
  return undefined;
}

function keyName(body: Body, key: syntax.Expression): string | undefined {
  if (key.kind === "name") return key.name.text;
  if (key.kind === "string") return key.value;
  if (key.kind === "null" || key.kind === "bool" || key.kind === "this") return body.source(key);
  if (key.kind !== "invalid") body.report.error(key, "expected the name of a field");
  return undefined;
}

function anonymous(body: Body, node: syntax.ObjectLiteral): Expression {
  const members = new Map<string, Expression>();
  for (const entry of node.entries) {
    const name = entry.key && keyName(body, entry.key);
    const value = toAny(expression(body, entry.value));
    if (!entry.key) body.report.error(entry, "a value of an anonymous object needs a name", "write `{ name: value }`");
    else if (name !== undefined && members.has(name)) body.report.error(entry.key, `\`${name}\` is given twice`);
    else if (name !== undefined) members.set(name, value);
  }
  return helper("anonymous", [record([...members], node)], withNulls(ANY, "never"), node);
}
