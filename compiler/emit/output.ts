import type { CheckedProgram } from "../check/typed.ts";
import {
  type FunctionSymbol,
  isBuiltin,
  type TypeParameter,
  type TypeSymbol,
  type VariableSymbol,
} from "../names/symbols.ts";
import type { Type, TypeKind } from "../names/types.ts";
import { Imports } from "./imports.ts";
import { block } from "./layout.ts";
import { brandName, exportName, hasWitness, typeName } from "./names.ts";

export type Exported = TypeSymbol | FunctionSymbol | VariableSymbol;

const JAVASCRIPT_TYPES: Partial<Record<TypeKind, string>> = {
  bool: "boolean",
  float: "number",
  String: "string",
  null: "null",
};
const RUNTIME_TYPES: Partial<Record<TypeKind, string>> = {
  int: "int",
  char: "Char",
  time: "Time",
  duration: "Duration",
  geo: "Geo",
  function: "GclFunction",
  type: "TypeDef",
  field: "Field",
};
/** The library types that `gclc/runtime` itself exports. */
const RUNTIME_CLASSES: ReadonlySet<string> = new Set(["GclArray", "GclMap", "Tuple", "GclError", "Packed"]);

/** One generated file: how it names types and declarations, and what it imports for that. */
export abstract class Output {
  readonly imports: Imports;
  frameCount = 0;
  private readonly checks = new Map<string, { name: string; text: string }>();

  constructor(
    readonly program: CheckedProgram,
    /** What the file declares at its top level. */
    readonly ownNames: ReadonlySet<string>,
    localNames: Iterable<string> = [],
  ) {
    this.imports = new Imports([...ownNames, ...localNames]);
  }

  protected abstract readonly runtimeSource: string;

  /** Where a declaration is imported from; undefined if it is in this file. */
  protected abstract sourceOf(symbol: Exported): string | undefined;

  /** The run-time `Type` of a type without type parameters. */
  abstract descriptor(type: Type): string;

  runtime(name: string, typeOnly = false): string {
    return this.imports.use(this.runtimeSource, name, typeOnly);
  }

  reference(symbol: Exported, typeOnly = false, suffix = ""): string {
    const name = `${exportName(symbol)}${suffix}`;
    if (isBuiltin(symbol) && RUNTIME_CLASSES.has(name)) return this.runtime(name, typeOnly);
    const source = this.sourceOf(symbol);
    return source === undefined ? name : this.imports.use(source, name, typeOnly);
  }

  /** The class that a type's values are instances of. */
  classOf(type: Type, typeOnly = false): string {
    return type.symbol ? this.reference(type.symbol, typeOnly) : this.runtime(RUNTIME_TYPES[type.kind]!, typeOnly);
  }

  /** The name of this file's function that checks a value against a class. */
  checkFor(type: Type): string {
    const className = this.classOf(type);
    if (!this.checks.has(className)) {
      const name = this.imports.freeName(`as${className.replace(/^Gcl/, "")}`);
      this.checks.set(className, { name, text: this.checkFunction(name, className, type.symbol) });
    }
    return this.checks.get(className)!.name;
  }

  /** The functions that `checkFor` has promised. */
  checkFunctions(): string[] {
    return [...this.checks.values()].map(({ text }) => text);
  }

  /** `erased` type parameters are written as `unknown`. */
  type(type: Type, erased: readonly TypeParameter[] = []): string {
    if (type.kind === "any" || type.kind === "error" || (type.parameter && erased.includes(type.parameter)))
      return "unknown";
    const base = type.parameter
      ? typeName(type.parameter.name)
      : (JAVASCRIPT_TYPES[type.kind] ?? this.classType(type, erased));
    const takesNull = type.parameter ? type.nulls === "maybe" : type.nulls !== "never" && type.kind !== "null";
    return takesNull ? `${base} | null` : base;
  }

  typeArguments(args: readonly Type[], erased: readonly TypeParameter[] = []): string {
    return args.length === 0 ? "" : `<${args.map((arg) => this.type(arg, erased)).join(", ")}>`;
  }

  /**
   * `asA` alone would do, but `instanceof` walks the prototype chain. A property that only this class's objects have,
   * read at a place that sees no others, costs V8 one comparison.
   */
  private checkFunction(name: string, className: string, symbol: TypeSymbol | undefined): string {
    const parameters = symbol?.parameters.map(({ name }) => `$${name}`) ?? [];
    const generic = parameters.length > 0 ? `<${parameters.join(", ")}>` : "";
    const witness = symbol && hasWitness(symbol) ? brandName(symbol) : "constructor";
    const type = `${className}${generic}`;
    const fullCheck = `${this.runtime("asA")}${generic && `<${type}>`}($value, ${className})`;
    const body = [
      `const $object = $value as ${type} | null;`,
      `return $object !== null && $object.${witness} === ${className} ? $object : ${fullCheck};`,
    ];
    return `function ${name}${generic}($value: unknown): ${type} | null ${block(body)}`;
  }

  private classType(type: Type, erased: readonly TypeParameter[]): string {
    return `${this.classOf(type, true)}${type.symbol ? this.typeArguments(type.args, erased) : ""}`;
  }
}
