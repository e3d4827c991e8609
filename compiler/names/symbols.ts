// What declarations mean. `declare.ts` makes the symbols, and `signatures.ts` fills in their types.
import type { SourceFile } from "../source/source-file.ts";
import type * as syntax from "../syntax/tree.ts";
import type { Type, TypeKind } from "./types.ts";

/** Where a module comes from, in the order that names are looked up: the project, its `lib/`, gclc itself. */
export type Origin = "project" | "vendor" | "builtin";

export interface ModuleSymbol {
  readonly name: string;
  readonly origin: Origin;
  /** One for a project's module; a built-in one may have several. */
  readonly trees: syntax.SyntaxTree[];
  /** Several under one name are a library's overloads. */
  readonly members: Map<string, ModuleMember[]>;
  readonly uses: Set<string>;
}

export type ModuleMember = TypeSymbol | FunctionSymbol | VariableSymbol;

export interface Declared<Syntax extends syntax.Declared = syntax.Declared> {
  readonly name: string;
  readonly module: ModuleSymbol;
  readonly file: SourceFile;
  readonly syntax: Syntax;
}

export interface TypeParameter {
  readonly name: string;
  /** The type that declares it, or none for a function's. */
  readonly owner: TypeSymbol | undefined;
  readonly index: number;
}

export interface TypeSymbol extends Declared<syntax.TypeDeclaration | syntax.EnumDeclaration> {
  readonly kind: "type";
  readonly typeKind: TypeKind;
  readonly parameters: TypeParameter[];
  parent: Type | undefined;
  readonly children: TypeSymbol[];
  /** These four hold the type's own members. */
  readonly fields: VariableSymbol[];
  readonly statics: VariableSymbol[];
  readonly methods: FunctionSymbol[];
  readonly entries: Map<string, EntrySymbol>;
}

/** A module variable, a field or a static attribute. */
export interface VariableSymbol extends Declared<syntax.VariableDeclaration> {
  readonly kind: "variable";
  readonly owner: TypeSymbol | undefined;
  type: Type;
}

export interface EntrySymbol extends Declared<syntax.EnumEntry> {
  readonly kind: "entry";
  readonly owner: TypeSymbol;
}

export interface Parameter {
  readonly name: syntax.Name;
  readonly type: Type;
}

export interface FunctionSymbol extends Declared<syntax.FunctionDeclaration> {
  readonly kind: "function";
  readonly owner: TypeSymbol | undefined;
  /** For a static function of a project's generic type, these start with the type's. */
  readonly typeParameters: readonly TypeParameter[];
  parameters: readonly Parameter[];
  /** As declared. */
  result: Type | undefined;
  /** The abstract function that this one implements, and whether it can stand in for it as it is. */
  implemented?: { readonly target: FunctionSymbol; readonly fits: boolean };
  /** For a lambda: what is declared around it, and out of its reach. */
  readonly enclosing?: { readonly locals: ReadonlySet<string>; readonly typeParameters: readonly TypeParameter[] };
}

export function has(symbol: Declared, modifier: syntax.Modifier): boolean {
  return symbol.syntax.modifiers.has(modifier);
}

export function annotation(symbol: Declared, name: string): syntax.Annotation | undefined {
  return symbol.syntax.annotations.find((each) => each.name.text === name);
}

/** The annotations that bind libraries mean nothing in a project. */
export function marked(symbol: Declared, name: string): syntax.Annotation | undefined {
  return isBuiltin(symbol) ? annotation(symbol, name) : undefined;
}

export function stringArguments(found: syntax.Annotation | undefined): string[] {
  return found?.args.flatMap((arg) => (arg.kind === "string" ? [arg.value] : [])) ?? [];
}

export function isBuiltin(symbol: Declared): boolean {
  return symbol.module.origin === "builtin";
}

export function isVolatile(symbol: TypeSymbol): boolean {
  return lineOf(symbol).some((each) => annotation(each, "volatile") ?? annotation(each, "unserializable"));
}

export function isInstanceMethod(symbol: FunctionSymbol): boolean {
  return symbol.owner !== undefined && !has(symbol, "static");
}

/** `name`, or `Type::name` for a member. */
export function localName(symbol: Declared & { readonly owner?: TypeSymbol }): string {
  return symbol.owner ? `${symbol.owner.name}::${symbol.name}` : symbol.name;
}

/** A type and its ancestors, the nearest first. */
export function lineOf(symbol: TypeSymbol): TypeSymbol[] {
  const line: TypeSymbol[] = [];
  for (let each: TypeSymbol | undefined = symbol; each; each = each.parent?.symbol) line.push(each);
  return line;
}

export function descendantsOf(symbol: TypeSymbol): TypeSymbol[] {
  return symbol.children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Inherited ones first. */
export function allFields(symbol: TypeSymbol): VariableSymbol[] {
  return lineOf(symbol)
    .reverse()
    .flatMap((each) => each.fields);
}

/** The fields that a project can name. */
export function visibleFields(symbol: TypeSymbol): VariableSymbol[] {
  return allFields(symbol).filter((field) => !(marked(field, "hidden") && has(field, "private")));
}

export function findField(symbol: TypeSymbol, name: string): VariableSymbol | undefined {
  return visibleFields(symbol).find(
    (field) => field.name === name || stringArguments(marked(field, "name6"))[0] === name,
  );
}

/** The overloads from the nearest type that has any. */
export function findMethods(symbol: TypeSymbol, name: string, kind: "instance" | "static"): FunctionSymbol[] {
  for (const each of lineOf(symbol)) {
    const found = each.methods.filter(
      (method) => method.name === name && has(method, "static") === (kind === "static"),
    );
    if (found.length > 0) return found;
  }
  return [];
}

/** The methods that a library type marks for a piece of syntax, such as `@index`. */
export function markedMethods(symbol: TypeSymbol | undefined, name: string): FunctionSymbol[] {
  return symbol?.methods.filter((method) => marked(method, name)) ?? [];
}

export function membersOf(module: ModuleSymbol): ModuleMember[] {
  return [...module.members.values()].flat();
}

/** A parameter's place among the arguments of its type's whole line, the root's first. */
export function slotIndex({ owner, index }: TypeParameter): number {
  const ancestors = owner ? lineOf(owner).slice(1) : [];
  return ancestors.reduce((sum, ancestor) => sum + ancestor.parameters.length, index);
}
