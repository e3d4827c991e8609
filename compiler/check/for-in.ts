// `for (key, value in collection)` becomes a counting loop over an array, and a loop over a cursor for all else.
import { findMethods, marked, markedMethods } from "../names/symbols.ts";
import { ANY, BOOL, INT, isDynamic, quoted, type Type, withNulls } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import { apply } from "./apply.ts";
import { type Body, isVariable } from "./body.ts";
import {
  boolLiteral,
  converted,
  helper,
  intLiteral,
  invalid,
  method,
  nameFor,
  nullLiteral,
  OPAQUE,
  operator,
  property,
  read,
  record,
  temporary,
} from "./build.ts";
import { convert, notNull, retype, toAny } from "./convert.ts";
import { expression } from "./expressions.ts";
import { inLoop, loopBody } from "./loops.ts";
import { readElement } from "./members.ts";
import { annotatedTypes } from "./objects.ts";
import { fromSlot } from "./slots.ts";
import { declare } from "./statements.ts";
import type { Declare, Expression, Statement } from "./typed.ts";

/** How a loop advances, and where each round finds its entry. */
interface Iteration {
  readonly initial: Declare;
  readonly condition: Expression;
  readonly step?: Expression;
  /** Absent if `initial` declares the key itself. */
  readonly key?: Expression;
  readonly value: Expression;
}

export function forInStatement(body: Body, node: syntax.ForInStatement): Statement[] {
  const given = expression(body, node.collection);
  const skips = node.optional && given.type.nulls !== "never" && given.type.kind !== "null";
  const [setup, held] = hold(body, skips ? given : notNull(body, given));
  const skipped = body.flow;
  const present = withNulls(held.type, "never");
  const collection = held.kind === "local" ? retype(held, present) : converted("assert", held, present);
  const loop = body.inBlock(() => walk(body, node, skips ? collection : held));
  if (!skips) return [...setup, loop];
  body.flow = body.flow.merge(skipped);
  const condition = operator("!==", held, nullLiteral(node));
  return [...setup, { kind: "if", condition, consequent: [loop], alternate: undefined, span: node }];
}

/** The collection in a local that no round can change. */
function hold(body: Body, value: Expression): [Statement[], Expression] {
  if (value.kind === "local" && isVariable(value.local) && body.inference.isConstant(value.local.declaration)) {
    return [[], value];
  }
  const local = temporary(nameFor(value), value);
  return [[{ kind: "declare", local, value, span: value.span }], read(local, value.span)];
}

function walk(body: Body, node: syntax.ForInStatement, collection: Expression): Statement {
  const isPlain = !node.range && node.clauses.length === 0;
  const counts = isPlain && markedMethods(collection.type.symbol, "index").length > 0;
  const iteration = counts ? byIndex(body, node, collection) : byCursor(body, node, collection);
  return inLoop(body, node, (loop): Statement => {
    loop.breaks = body.flow;
    const bindings = [...bind(body, node.key, iteration.key), ...bind(body, node.value, iteration.value)];
    const { initial, condition, step } = iteration;
    return {
      kind: "for",
      initial,
      condition,
      step,
      body: [...bindings, ...loopBody(body, node.body, loop)],
      span: node,
    };
  });
}

function bind(body: Body, { name, type }: syntax.Parameter, value: Expression | undefined): Statement[] {
  if (!value) return [];
  const annotation = type && body.scope.resolveType(type);
  return name.text === "_" ? [] : [declare(body, name, annotation, { ...value, span: name }, name)];
}

function byIndex(body: Body, node: syntax.ForInStatement, array: Expression): Iteration {
  const { name, type } = node.key;
  const zero = intLiteral(0, name);
  const keyCounts = name.text !== "_" && !type && body.inference.isConstant(name);
  const initial: Declare = keyCounts
    ? declare(body, name, undefined, zero, name)
    : { kind: "declare", local: temporary("i", zero), value: zero, span: name };
  const index = read(initial.local, name);
  const next: Expression = {
    kind: "arithmetic",
    operator: "+",
    left: index,
    right: intLiteral(1, name),
    type: INT,
    span: name,
  };
  const [symbol] = findMethods(array.type.symbol!, "size", "instance");
  const size = apply(body, { symbol, receiver: array }, [], array.span);
  initial.local.values.push(next);
  initial.local.bound = { side: "upper", value: size };
  return {
    initial,
    condition: operator("<", index, size),
    step: { kind: "assign", target: index, value: next, type: INT, span: name },
    key: keyCounts ? undefined : index,
    value: readElement(body, array, index, node.value),
  };
}

function byCursor(body: Body, node: syntax.ForInStatement, collection: Expression): Iteration {
  const { type, span } = collection;
  const annotation = type.symbol && marked(type.symbol, "iterable");
  const isWalkable = annotation !== undefined || isDynamic(type);
  if (!isWalkable && type.kind !== "error") {
    const fix = type.symbol?.name === "node" ? "resolve the node with `*`" : undefined;
    body.report.error(span, `a loop cannot walk ${quoted(type)}`, fix);
  }
  const types = annotation ? annotatedTypes(body.world, type, "iterable") : [ANY, ANY];
  const value = cursor(body, node, collection, types[0]);
  const local = temporary("entry", value);
  const part = (name: string, index: number): Expression => {
    const raw = property(read(local, span), name, withNulls(types[index], annotation ? "never" : "unsure"));
    const written = annotation?.args[index];
    const parameter = type.symbol?.parameters.find(
      (each) => written?.kind === "name" && each.name === written.name.text,
    );
    if (parameter) return fromSlot(raw, collection, parameter, types[index]);
    return isWalkable ? raw : invalid(span);
  };
  const condition = method(read(local, span), "next", [], BOOL, span);
  return { initial: { kind: "declare", local, value, span }, condition, key: part("key", 0), value: part("value", 1) };
}

function cursor(body: Body, node: syntax.ForInStatement, collection: Expression, keyType: Type): Expression {
  const { span } = collection;
  const range = node.range ? bounds(body, node.range, keyType) : [];
  const pace: [string, Expression][] = [];
  for (const { kind, value } of node.clauses) {
    const given = expression(body, value);
    if (kind === "sampling") range.push([kind, toAny(given)]);
    else pace.push([kind, convert(body, given, withNulls(INT, "maybe"), `\`${kind}\``)]);
  }
  const args = range.length > 0 ? [record(range, span)] : [];
  const plain = isDynamic(collection.type)
    ? helper("dynamic.walk", [collection, ...args], OPAQUE, span)
    : method(collection, "$walk", args, OPAQUE, span);
  return pace.length > 0 ? helper("paced", [plain, record(pace, span)], OPAQUE, span) : plain;
}

function bounds(body: Body, range: syntax.Range, keyType: Type): [string, Expression][] {
  const members: [string, Expression][] = [];
  for (const name of ["from", "to"] as const) {
    const node = range[name];
    if (node)
      members.push([
        name,
        toAny(convert(body, expression(body, node), withNulls(keyType, "maybe"), "a bound of this range")),
      ]);
  }
  for (const name of ["excludeFrom", "excludeTo"] as const) {
    if (range[name]) members.push([name, boolLiteral(true, range)]);
  }
  return members;
}
