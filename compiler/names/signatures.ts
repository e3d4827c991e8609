// Resolves the types that declarations name: parents, fields, parameters and results.
import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import { Scope } from "./scope.ts";
import {
  type Declared,
  type FunctionSymbol,
  has,
  isBuiltin,
  lineOf,
  membersOf,
  type TypeParameter,
  type TypeSymbol,
  type VariableSymbol,
} from "./symbols.ts";
import { ANY, primitive, type Type } from "./types.ts";
import type { World } from "./world.ts";

const MAX_ANCESTORS = 100;

export function resolveSignatures(world: World, diagnostics: Diagnostic[]): void {
  for (const member of world.modules.flatMap(membersOf)) {
    if (member.kind === "type") {
      resolveParent(member, scopeOf(world, member, diagnostics));
      for (const field of [...member.fields, ...member.statics])
        resolveVariable(field, scopeOf(world, field, diagnostics));
      for (const method of member.methods) resolveFunction(method, scopeOf(world, method, diagnostics));
    } else if (member.kind === "function") {
      resolveFunction(member, scopeOf(world, member, diagnostics));
    } else {
      resolveVariable(member, scopeOf(world, member, diagnostics));
    }
  }
}

export type ScopeOwner = Declared & Partial<Pick<FunctionSymbol, "owner" | "typeParameters" | "enclosing">>;

export function typeParametersOf(symbol: ScopeOwner | TypeSymbol): TypeParameter[] {
  if ("typeKind" in symbol) return symbol.parameters;
  const isStaticAttribute = has(symbol, "static") && !symbol.typeParameters;
  return [...(isStaticAttribute ? [] : (symbol.owner?.parameters ?? [])), ...(symbol.typeParameters ?? [])];
}

export function scopeOf(world: World, symbol: ScopeOwner | TypeSymbol, diagnostics: Diagnostic[]): Scope {
  const erased = "enclosing" in symbol ? symbol.enclosing?.typeParameters : undefined;
  return new Scope(world, symbol.module, new Reporter(symbol.file, diagnostics), typeParametersOf(symbol), erased);
}

export function resolveFunction(symbol: FunctionSymbol, scope: Scope): void {
  const { parameters, result } = symbol.syntax;
  symbol.parameters = parameters.map(({ name, type }) => ({ name, type: type ? scope.resolveType(type) : ANY }));
  symbol.result = result && scope.resolveType(result);
}

function resolveVariable(symbol: VariableSymbol, scope: Scope): void {
  const { type } = symbol.syntax;
  symbol.type = type ? scope.resolveType(type) : evidentType(symbol, scope);
}

/** Without an annotation, the type that a literal initialiser shows. */
function evidentType({ syntax: { value } }: VariableSymbol, scope: Scope): Type {
  switch (value?.kind) {
    case "bool":
    case "int":
    case "float":
    case "char":
    case "time":
    case "duration":
      return primitive(value.kind);
    case "string":
    case "template":
      return primitive("String");
    case "object":
      // The initialiser is checked later, and reports what is wrong with this type.
      return value.type
        ? new Scope(scope.world, scope.module, new Reporter(scope.report.file, [])).resolveType(value.type)
        : ANY;
    default:
      return ANY;
  }
}

function resolveParent(symbol: TypeSymbol, scope: Scope): void {
  const written = symbol.syntax.kind === "type" ? symbol.syntax.parent : undefined;
  const parent = written && scope.resolveType(written);
  if (!written || !parent || parent.kind === "error") return;
  const problem = problemWithParent(symbol, parent);
  if (problem) scope.report.error(written, ...problem);
  // A concrete parent is kept, so that what it passes on is not reported as missing too.
  if (parent.kind !== "object" || !parent.symbol || (problem && has(parent.symbol, "abstract"))) return;
  if (lineOf(parent.symbol).includes(symbol)) return;
  symbol.parent = { ...parent, nulls: "never" };
  parent.symbol.children.push(symbol);
}

function problemWithParent(symbol: TypeSymbol, { symbol: parent, kind }: Type): [string, string?] | undefined {
  if (kind !== "object" || !parent) return ["only an abstract type can be extended"];
  if (!has(parent, "abstract")) {
    const fix = isBuiltin(parent) ? undefined : `declare it \`abstract type ${parent.name}\``;
    return [`\`${parent.name}\` is not abstract, so it cannot be extended`, fix];
  }
  if (lineOf(parent).includes(symbol)) return [`\`${symbol.name}\` would be its own ancestor`];
  if (lineOf(parent).length + depthBelow(symbol) > MAX_ANCESTORS) {
    return [`a type can have up to the limit of ${MAX_ANCESTORS} ancestors`];
  }
  return undefined;
}

function depthBelow(symbol: TypeSymbol): number {
  return symbol.children.reduce((depth, child) => Math.max(depth, 1 + depthBelow(child)), 0);
}
