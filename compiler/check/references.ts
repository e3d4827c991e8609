// Names and `a::b` paths, as values.
import { plainSpelling } from "../../runtime-lib/types/names.ts";
import { didYouMean } from "../names/scope.ts";
import {
  allFields,
  type EntrySymbol,
  type FunctionSymbol,
  findField,
  findMethods,
  has,
  lineOf,
  type ModuleMember,
  marked,
  type TypeSymbol,
  type VariableSymbol,
} from "../names/symbols.ts";
import {
  doubted,
  FUNCTION,
  instanceOf,
  isDynamic,
  primitive,
  stronger,
  type Type,
  weaker,
  withNulls,
} from "../names/types.ts";
import type { World } from "../names/world.ts";
import type { Span } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import { type Body, pathOfVariable, type Variable } from "./body.ts";
import { converted, invalid, property, read } from "./build.ts";
import { coerce, retype } from "./convert.ts";
import type { Expression } from "./typed.ts";

/** What a name or a path stands for. */
export type Meaning =
  | { readonly kind: "local"; readonly variable: Variable }
  /** `on` is the type before the `::`, if any; `explicit` if its arguments were written. */
  | {
      readonly kind: "functions";
      readonly overloads: FunctionSymbol[];
      readonly on?: Type;
      readonly explicit?: boolean;
    }
  | { readonly kind: "typeValue"; readonly type: Type }
  | { readonly kind: "fieldValue"; readonly symbol: VariableSymbol }
  | VariableSymbol
  | EntrySymbol;

type Reference = syntax.NameExpression | syntax.PathExpression;

export function reference(body: Body, node: Reference): Expression {
  return valueOfMeaning(body, meaningOf(body, node, false), node);
}

/** Undefined once reported. A callee prefers a function where a name has several meanings. */
export function meaningOf(body: Body, node: Reference, isCallee: boolean): Meaning | undefined {
  return node.kind === "name" ? meaningOfName(body, node.name, isCallee) : meaningOfPath(body, node, isCallee);
}

export function valueOfMeaning(body: Body, meaning: Meaning | undefined, node: Reference): Expression {
  switch (meaning?.kind) {
    case "local":
      return readLocal(body, meaning.variable, node);
    case "variable":
      return narrowPath(body, readVariable(body.world, meaning, node), body.pathOf(node));
    case "entry":
      return { kind: "entry", symbol: meaning, type: instanceOf(meaning.owner), span: node };
    case "functions":
      return { kind: "function", symbol: meaning.overloads[0], type: FUNCTION, span: node };
    case "typeValue":
      return property(body.descriptor(meaning.type, node), "def", { ...primitive("type"), args: [meaning.type] });
    case "fieldValue": {
      const owner = meaning.symbol.owner!;
      const path = `def.storedFields[${allFields(owner).indexOf(meaning.symbol)}]`;
      return property(body.descriptor(instanceOf(owner), node), path, primitive("field"));
    }
    default:
      return invalid(node);
  }
}

export function readLocal(body: Body, variable: Variable, span: Span): Expression {
  // Its type is not known yet: there will be another pass.
  if (variable.type.kind === "null") return invalid(span);
  const value = read(variable, span);
  const fact = body.flow.get(pathOfVariable(variable));
  if (!fact) return value;
  const type = withNulls(fact.type ?? variable.type, stronger(variable.type.nulls, fact.nulls));
  if (fact.type?.kind === "float") return converted("assert", coerce(value, type), type);
  if (fact.pinned === "type") return converted("view", { ...value, type }, type);
  if (fact.type && (fact.asserted || isDynamic(variable.type))) return converted("view", value, type);
  const unseen = fact.asserted && type.nulls === "never" && variable.type.nulls !== "never" && !isDynamic(type);
  return unseen ? converted("assert", value, type) : { ...value, type };
}

/** What is known of a field or a module variable takes warnings away, but not checks: a call may have changed it. */
export function narrowPath(body: Body, value: Expression, path: string | undefined): Expression {
  const fact = body.flow.get(path);
  if (!fact) return value;
  const isCast = fact.pinned === "type" && value.kind !== "helper" && value.kind !== "call";
  const unpinned = isCast ? converted("view", value, value.type) : value;
  const narrowed = fact.type ? coerce(unpinned, fact.type) : unpinned;
  return retype(narrowed, withNulls(narrowed.type, stronger(value.type.nulls, weaker(fact.nulls, "unsure"))));
}

export function readVariable(world: World, symbol: VariableSymbol, span: Span): Expression {
  return { kind: "variable", symbol, type: heldType(world, symbol), span };
}

/** A module variable starts as null whatever its type says, unless it has an initialiser or is one of 7's nodes. */
export function heldType(world: World, symbol: VariableSymbol): Type {
  const { type } = symbol;
  const exists =
    symbol.syntax.value ||
    symbol.module.origin === "builtin" ||
    (!symbol.owner && type.kind === "node" && world.dialect === 7);
  return exists ? type : doubted(type, "unsure");
}

function meaningOfName(body: Body, name: syntax.Name, isCallee: boolean): Meaning | undefined {
  const variable = body.findLocal(name.text);
  if (variable && !(isCallee && yieldsToFunction(body, variable))) return { kind: "local", variable };
  if (body.fn?.enclosing?.locals.has(name.text) && !(isCallee && body.scope.candidates(name.text, "name").length > 0)) {
    body.report.error(name, `a lambda captures nothing, so it cannot use \`${name.text}\``, "pass it as an argument");
    return undefined;
  }
  const parameter = body.scope.typeParameter(name.text);
  if (parameter) return { kind: "typeValue", type: parameter };
  const owner = body.symbol.owner;
  if (owner && body.scope.candidates(name.text, "name").length === 0 && reportMissingThis(body, owner, name))
    return undefined;
  return meaningOfMembers(body.scope.lookup(name, "name", body.localNames()));
}

/** `var max = 0; max = max(max, x);` can only mean the function. */
function yieldsToFunction(body: Body, { type, name }: Variable): boolean {
  const mayBeFunction = type.kind === "function" || (isDynamic(type) && !type.numeric);
  return !mayBeFunction && body.scope.candidates(name, "name")[0]?.kind === "function";
}

function reportMissingThis(body: Body, owner: TypeSymbol, name: syntax.Name): boolean {
  const isInstanceMember = findField(owner, name.text) ?? findMethods(owner, name.text, "instance")[0];
  const isStaticMember = findStatic(owner, name.text) ?? findMethods(owner, name.text, "static")[0];
  if (!isInstanceMember && !isStaticMember) return false;
  const prefix = isInstanceMember ? "this." : `${owner.name}::`;
  body.report.error(name, `unknown name \`${name.text}\``, `write \`${prefix}${name.text}\``);
  return true;
}

function meaningOfMembers(members: ModuleMember[]): Meaning | undefined {
  const [first] = members;
  if (first?.kind === "function") return { kind: "functions", overloads: members as FunctionSymbol[] };
  return first?.kind === "type" ? { kind: "typeValue", type: instanceOf(first) } : first;
}

function meaningOfPath(body: Body, { qualifier, name }: syntax.PathExpression, isCallee: boolean): Meaning | undefined {
  if (namesModule(body, qualifier, name)) return meaningOfMembers(body.scope.lookupIn(qualifier.name, name, "name"));
  const on = body.scope.resolveType(qualifier);
  if (on.kind === "error") return undefined;
  const owner = body.world.symbolOf(on);
  const meaning = owner && staticMember(owner, name.text, isCallee);
  if (meaning?.kind === "functions") {
    const built = meaning.overloads.length > 1 || body.scope.isBuilt(name, meaning.overloads[0]);
    return built ? { ...meaning, on, explicit: qualifier.args.length > 0 } : undefined;
  }
  if (!meaning) reportMissingStatic(body, owner, qualifier, name);
  return meaning;
}

/** A type and a module can share a name; the one that has the member wins, and the type if both do. */
function namesModule({ scope, world }: Body, qualifier: syntax.TypeSyntax, member: syntax.Name): boolean {
  const { text } = qualifier.name;
  if (qualifier.module || qualifier.args.length > 0 || scope.typeParameter(text)) return false;
  const [type] = scope.candidates(text, "type");
  if (type?.kind !== "type") return world.modulesNamed(text).length > 0 || world.declarationsOf(text).length === 0;
  return (
    !staticMember(type, member.text, false) && world.modulesNamed(text).some(({ members }) => members.has(member.text))
  );
}

function staticMember(owner: TypeSymbol, name: string, isCallee: boolean): Meaning | undefined {
  const overloads = findMethods(owner, name, "static");
  const functions: Meaning | undefined = overloads.length > 0 ? { kind: "functions", overloads } : undefined;
  const field = findField(owner, name);
  const value: Meaning | undefined = findEntry(owner, name) ?? findStatic(owner, name);
  return (isCallee ? (functions ?? value) : (value ?? functions)) ?? (field && { kind: "fieldValue", symbol: field });
}

function findStatic(owner: TypeSymbol, name: string): VariableSymbol | undefined {
  return lineOf(owner)
    .flatMap((each) => each.statics)
    .find((attribute) => attribute.name === name);
}

function findEntry(owner: TypeSymbol, name: string): EntrySymbol | undefined {
  const exact = owner.entries.get(name);
  if (exact || !marked(owner, "spellings")) return exact;
  return [...owner.entries.values()].find((entry) => plainSpelling(entry.name) === name);
}

function reportMissingStatic(
  body: Body,
  owner: TypeSymbol | undefined,
  qualifier: syntax.TypeSyntax,
  name: syntax.Name,
): void {
  const line = owner ? lineOf(owner) : [];
  const members = line.flatMap((each) => [
    ...each.entries.values(),
    ...each.statics,
    ...each.methods.filter((method) => has(method, "static")),
  ]);
  const isMethod = owner && findMethods(owner, name.text, "instance").length > 0;
  const fix = isMethod
    ? `\`${name.text}\` is not static: call it on a value, with \`.\``
    : didYouMean(
        name.text,
        members.map((member) => member.name),
      );
  const what = owner?.typeKind === "enum" ? "entry" : "static member";
  body.report.error(name, `\`${qualifier.name.text}\` has no ${what} \`${name.text}\``, fix);
}
