// The things that can be assigned to.
import { has, isBuiltin, isVolatile, lineOf, localName, type VariableSymbol } from "../names/symbols.ts";
import { ANY, isDynamic, sameBase, stronger, type Type, withNulls } from "../names/types.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import { apply } from "./apply.ts";
import { type Body, pathOfVariable, type Variable } from "./body.ts";
import { converted, dynamic, helper, invalid, isInvalid, read, share, stringLiteral } from "./build.ts";
import { chain } from "./chains.ts";
import { coerce, convert, convertBase, notNull, retype, toAny } from "./convert.ts";
import { expression, trust } from "./expressions.ts";
import type { Fact } from "./flow.ts";
import { fieldNamed, fieldType, fieldValue, indexer, readElement } from "./members.ts";
import { heldType, meaningOf, narrowPath, readLocal, readVariable } from "./references.ts";
import { toSlot, writeNeedsHolder } from "./slots.ts";
import type { Expression } from "./typed.ts";

export interface Place {
  /** The declared type, if there is one. */
  readonly type: Type | undefined;
  /** Whether the value of `write` is the value as GCL sees it, rather than as the place holds it. */
  readonly givesValue: boolean;
  read(): Expression;
  write(value: Expression): Expression;
}

type Use = (place: Place) => Expression;

/** Evaluates the parts of a target once, before whatever `use` makes of it. It may read only if `reads`. */
export function withPlace(body: Body, target: syntax.Expression, reads: boolean, use: Use): Expression {
  switch (target.kind) {
    case "parentheses":
      return withPlace(body, target.inner, reads, use);
    case "nonNull":
      return withPlace(body, target.operand, reads, (place) =>
        use({ ...place, read: () => trust(place.read(), target) }),
      );
    case "name":
    case "path":
      return use(namedPlace(body, target));
    case "member":
      return chain(body, target, undefined, (object) => withField(body, notNull(body, object), target, reads, use));
    case "index":
      return chain(body, target, undefined, (object) => withElement(body, notNull(body, object), target, reads, use));
    default: {
      const isNode = target.kind === "unary" && target.operator === "*";
      if (!isInvalid(expression(body, target))) {
        body.report.error(target, "this cannot be assigned to", isNode ? "call `.set(…)` on the node" : undefined);
      }
      return use(nowhere(target));
    }
  }
}

function nowhere(span: Span): Place {
  return { type: undefined, givesValue: true, read: () => invalid(span), write: () => invalid(span) };
}

function assign(target: Expression, value: Expression): Expression {
  return { kind: "assign", target, value, type: value.type, span: target.span };
}

/** What is known of a place that has been given a value, and holds it as `held`. */
function factAfter(held: Expression, given: Expression): Fact {
  return { nulls: held.type.nulls, pinned: given.type.kind === "null" ? "type" : undefined };
}

function namedPlace(body: Body, target: syntax.NameExpression | syntax.PathExpression): Place {
  const meaning = meaningOf(body, target, false);
  if (meaning?.kind === "local") return localPlace(body, meaning.variable, target);
  if (meaning?.kind === "variable" && !meaning.owner) return moduleVariablePlace(body, meaning, target);
  if (meaning?.kind === "variable") {
    body.report.error(target, `\`${localName(meaning)}\` is static, so it is a constant`, "use a module variable");
  } else if (meaning) {
    body.report.error(target, `\`${body.source(target)}\` is not a variable, so it cannot be assigned to`);
  }
  return nowhere(target);
}

function localPlace(body: Body, variable: Variable, span: Span): Place {
  return {
    type: variable.annotation,
    givesValue: true,
    read: () => readLocal(body, variable, span),
    write(given) {
      const value = fitLocal(body, given, variable.annotation, variable.name);
      body.inference.assign(variable.declaration, variable.type, value.type);
      const held = holdInLocal(body, variable, value);
      if (given.type.kind === "null") body.write(pathOfVariable(variable), factAfter(value, given));
      // A parameter keeps its declared type in TypeScript, where callers see it.
      const hidesNull =
        variable.role === "parameter" && variable.annotation?.nulls === "never" && held.type.nulls !== "never";
      return assign(read(variable, span), hidesNull ? converted("assert", held, held.type) : held);
    },
  };
}

/** A local may hold null whatever its annotation says; the annotation then only spares its uses the warning. */
export function fitLocal(body: Body, value: Expression, annotation: Type | undefined, name: string): Expression {
  if (!annotation) return value;
  const result = convertBase(body, value, annotation, `\`${name}\``);
  const nulls = annotation.nulls === "maybe" ? result.type.nulls : stronger(result.type.nulls, "unsure");
  return retype(result, withNulls(result.type.kind === "null" ? annotation : result.type, nulls));
}

/** Notes what a local now holds, and gives the value as it holds it. */
export function holdInLocal(body: Body, variable: Variable, value: Expression): Expression {
  const { type } = variable;
  const isHeir = !variable.annotation && type.symbol && value.type.symbol && !sameBase(type, value.type);
  const fact: Fact = isHeir
    ? { nulls: value.type.nulls, type: value.type, asserted: true }
    : { nulls: value.type.nulls };
  const held = coerce(value, type);
  variable.values.push(held);
  body.write(pathOfVariable(variable), isHeir || fact.nulls !== type.nulls ? fact : undefined);
  return held;
}

function moduleVariablePlace(body: Body, symbol: VariableSymbol, node: syntax.Expression): Place {
  const path = body.pathOf(node);
  return {
    type: symbol.type,
    givesValue: true,
    read: () => narrowPath(body, readVariable(body.world, symbol, node), path),
    write(given) {
      const value = convert(body, given, heldType(body.world, symbol), `\`${symbol.name}\``);
      body.write(path, factAfter(value, given));
      return assign(readVariable(body.world, symbol, node), value);
    },
  };
}

function shareIf(needed: boolean, value: Expression, use: (value: Expression) => Expression): Expression {
  return needed ? share(value, use) : use(value);
}

function withField(
  body: Body,
  holder: Expression,
  node: syntax.MemberExpression,
  reads: boolean,
  use: Use,
): Expression {
  if (isDynamic(holder.type)) {
    const name = stringLiteral(node.name.text, node.name);
    return shareIf(reads, holder, (object) => use(dynamicPlace(body, ["get", "set"], [object, name], node)));
  }
  const field = fieldNamed(body, holder.type, node.name);
  if (!field) return use(nowhere(node));
  checkWritable(body, field, node.name);
  const type = fieldType(holder.type, field);
  const mayBeStored = body.surroundings.usesGraph && !isVolatile(holder.type.symbol!);
  const asksHolder = field.type.parameter !== undefined && writeNeedsHolder(type);
  return shareIf(reads || mayBeStored || asksHolder, holder, (object) =>
    use({
      type,
      givesValue: !field.type.parameter,
      read: () => narrowPath(body, fieldValue(body, object, field, node), body.pathOf(node)),
      write(given) {
        const value = convert(body, given, type, `field \`${field.name}\` of \`${field.owner!.name}\``);
        body.write(body.pathOf(node), factAfter(value, given));
        const target: Expression = { kind: "field", object, symbol: field, type, span: node };
        const held = field.type.parameter ? toSlot(value, object, field.type.parameter) : value;
        return assign(target, mayBeStored ? tellOwner(object, target, held) : held);
      },
    }),
  );
}

/** The owner is told after the value is computed, since computing it may save the object and mark it clean. */
function tellOwner(object: Expression, previous: Expression, value: Expression): Expression {
  const movesObjects = previous.type.kind === "object" || isDynamic(previous.type);
  const args = movesObjects ? [object, value, previous] : [object, value];
  return helper(movesObjects ? "replace" : "edit", args, value.type, previous.span);
}

function checkWritable(body: Body, field: VariableSymbol, name: Span): void {
  const writer = body.fn?.owner;
  if (!has(field, "private") || (writer && lineOf(writer).includes(field.owner!))) return;
  const fix = isBuiltin(field) ? undefined : `write it in a method of \`${field.owner!.name}\``;
  body.report.error(name, `\`${localName(field)}\` is private`, fix);
}

function dynamicPlace(
  body: Body,
  [getter, setter]: [string, string],
  address: Expression[],
  node: syntax.Expression,
): Place {
  return {
    type: ANY,
    givesValue: true,
    read: () => dynamic(getter, address, node),
    write(value) {
      body.write(body.pathOf(node), undefined);
      return dynamic(setter, [...address, toAny(value)], node);
    },
  };
}

function withElement(
  body: Body,
  holder: Expression,
  node: syntax.IndexExpression,
  reads: boolean,
  use: Use,
): Expression {
  const position = notNull(body, expression(body, node.index));
  const setter = isDynamic(holder.type) ? undefined : indexer(body, holder, 2, node);
  const placeAt = (collection: Expression, index: Expression): Place => {
    if (isDynamic(holder.type)) return dynamicPlace(body, ["getAt", "setAt"], [collection, toAny(index)], node);
    if (!setter) return nowhere(node);
    return {
      type: holder.type.args[0],
      givesValue: true,
      read: () => readElement(body, collection, index, node),
      write: (value) => apply(body, { symbol: setter, receiver: collection }, [index, value], node),
    };
  };
  return shareIf(reads, holder, (collection) => shareIf(reads, position, (index) => use(placeAt(collection, index))));
}
