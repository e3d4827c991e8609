// Makes a symbol for every declaration, and refuses names that are declared twice.
import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import type * as syntax from "../syntax/tree.ts";
import {
  type Declared,
  type FunctionSymbol,
  has,
  isBuiltin,
  type ModuleMember,
  type ModuleSymbol,
  type Origin,
  type TypeParameter,
  type TypeSymbol,
  type VariableSymbol,
} from "./symbols.ts";
import { ANY, type TypeKind } from "./types.ts";

const PRIMITIVES: ReadonlySet<string> = new Set<TypeKind>([
  "any",
  "null",
  "bool",
  "int",
  "float",
  "char",
  "String",
  "time",
  "duration",
  "geo",
  "function",
  "type",
  "field",
]);
const NODES: ReadonlySet<string> = new Set(["node", "nodeTime", "nodeList", "nodeIndex", "nodeGeo"]);

type Home = Pick<Declared, "module" | "file">;

export function declareModule(
  name: string,
  origin: Origin,
  trees: syntax.SyntaxTree[],
  diagnostics: Diagnostic[],
): ModuleSymbol {
  const module: ModuleSymbol = { name, origin, trees, members: new Map(), uses: new Set() };
  for (const { file, uses, declarations } of trees) {
    const report = new Reporter(file, diagnostics);
    for (const use of uses) module.uses.add(use.text);
    for (const declaration of declarations) {
      const symbol = declareMember(declaration, { module, file }, report);
      const others = module.members.get(symbol.name) ?? [];
      if (isNew(symbol, others[0], report)) module.members.set(symbol.name, [...others, symbol]);
    }
  }
  return module;
}

function declareMember(declaration: syntax.Declaration, home: Home, report: Reporter): ModuleMember {
  if (declaration.kind === "function") return declareFunction(declaration, home, undefined);
  if (declaration.kind === "variable") return declareVariable(declaration, home, undefined);
  const symbol: TypeSymbol = {
    kind: "type",
    ...named(declaration, home),
    typeKind: kindOf(declaration, home.module),
    parameters: [],
    parent: undefined,
    children: [],
    fields: [],
    statics: [],
    methods: [],
    entries: new Map(),
  };
  if (declaration.kind === "enum") declareEntries(symbol, declaration, report);
  else declareTypeMembers(symbol, declaration, report);
  return symbol;
}

function kindOf(declaration: syntax.Declaration, module: ModuleSymbol): TypeKind {
  if (declaration.kind === "enum") return "enum";
  if (module.origin !== "builtin") return "object";
  const name = declaration.name.text;
  if (PRIMITIVES.has(name)) return name as TypeKind;
  return NODES.has(name) ? "node" : "object";
}

function declareEntries(owner: TypeSymbol, declaration: syntax.EnumDeclaration, report: Reporter): void {
  for (const entry of declaration.entries) {
    const symbol = { kind: "entry", ...named(entry, owner), owner } as const;
    if (isNew(symbol, owner.entries.get(symbol.name), report)) owner.entries.set(symbol.name, symbol);
  }
}

function declareTypeMembers(owner: TypeSymbol, declaration: syntax.TypeDeclaration, report: Reporter): void {
  owner.parameters.push(...typeParameters(declaration.typeParameters, owner));
  for (const field of declaration.fields) {
    const symbol = declareVariable(field, owner, owner);
    const list = has(symbol, "static") ? owner.statics : owner.fields;
    const rival = list.find((other) => other.name === symbol.name);
    if (isNew(symbol, rival, report)) list.push(symbol);
  }
  for (const method of declaration.methods) {
    const symbol = declareFunction(method, owner, owner);
    const rival = owner.methods.find(
      (other) => other.name === symbol.name && has(other, "static") === has(symbol, "static"),
    );
    if (isNew(symbol, rival, report)) owner.methods.push(symbol);
  }
}

function declareFunction(declaration: syntax.FunctionDeclaration, home: Home, owner?: TypeSymbol): FunctionSymbol {
  // With no `this` to ask, a static function learns its type's arguments as it learns its own: from the call.
  const inherited = home.module.origin !== "builtin" && declaration.modifiers.has("static") ? owner?.parameters : [];
  return {
    kind: "function",
    ...named(declaration, home),
    owner,
    typeParameters: [...(inherited ?? []), ...typeParameters(declaration.typeParameters, undefined)],
    parameters: [],
    result: undefined,
  };
}

function declareVariable(declaration: syntax.VariableDeclaration, home: Home, owner?: TypeSymbol): VariableSymbol {
  return { kind: "variable", ...named(declaration, home), owner, type: ANY };
}

function typeParameters(names: readonly syntax.Name[], owner: TypeSymbol | undefined): TypeParameter[] {
  return names.map((name, index) => ({ name: name.text, owner, index }));
}

function named<Syntax extends syntax.Declared>(declaration: Syntax, { module, file }: Home): Declared<Syntax> {
  return { name: declaration.name.text, module, file, syntax: declaration };
}

type Kinded = Declared & { readonly kind: string };

/** Only libraries have overloads. */
function isNew(symbol: Kinded, rival: Kinded | undefined, report: Reporter): boolean {
  if (!rival || (isBuiltin(symbol) && symbol.kind === "function" && rival.kind === "function")) return true;
  const { line } = rival.file.positionAt(rival.syntax.name.start);
  report.error(symbol.syntax.name, `\`${symbol.name}\` is already declared on line ${line}`, "rename one of them");
  return false;
}
