// Declarations as data: what the runtime knows of types and functions, for a project and for the libraries alike.
import { RUN_TIME_ANNOTATIONS } from "../check/annotations.ts";
import type { CheckedProgram } from "../check/typed.ts";
import {
  allFields,
  annotation,
  type FunctionSymbol,
  has,
  isBuiltin,
  isVolatile,
  lineOf,
  marked,
  slotIndex,
  stringArguments,
  type TypeSymbol,
  type VariableSymbol,
} from "../names/symbols.ts";
import { isSlot, type Type, takesType } from "../names/types.ts";
import { braces, brackets } from "./layout.ts";
import { access, exportName, key, propertyName, quote } from "./names.ts";

/** How one file names what descriptors refer to. */
export interface Naming {
  /** The `Type` of a declaration, with no arguments given. */
  declared(symbol: TypeSymbol): string;
  slot(index: number): string;
}

type Members = Record<string, string | false | undefined>;

function literal(members: Members, room = 100): string {
  return braces(
    Object.entries(members).flatMap(([name, value]) => (value ? [`${name}: ${value}`] : [])),
    room,
  );
}

function strings(values: readonly string[]): string {
  return brackets(values.map(quote));
}

export class Describer {
  constructor(
    private readonly program: CheckedProgram,
    private readonly naming: Naming,
  ) {}

  /** A function's own type parameters are `any?`: only a call knows them. */
  type(type: Type, hasSlots = true): string {
    const { world } = this.program;
    if (type.parameter && !(type.parameter.owner && hasSlots))
      return `${this.naming.declared(world.coreSymbol("any")!)}.orNull`;
    const base = type.parameter
      ? this.naming.slot(slotIndex(type.parameter))
      : this.naming.declared(world.symbolOf(type)!);
    const plain = !type.symbol || type.args.every((arg) => arg.kind === "any" && arg.nulls === "maybe");
    const applied = plain ? base : `${base}.of(${type.args.map((arg) => this.type(arg, hasSlots)).join(", ")})`;
    return type.nulls === "maybe" ? `${applied}.orNull` : applied;
  }

  /** The call on a `Module` that declares a type. `builtin` is its `Type` if the runtime has it already. */
  declaration(module: string, symbol: TypeSymbol, builtin?: string): string {
    const exported = exportName(symbol) === symbol.name ? "" : `, ${quote(exportName(symbol))}`;
    const members = this.members(symbol);
    if (builtin) return `${module}.builtin(${builtin}, ${members ?? "() => ({})"}${exported})`;
    const spec = literal({
      kind: symbol.typeKind === "enum" && '"enum"',
      parameters: symbol.parameters.length > 0 && strings(symbol.parameters.map(({ name }) => name)),
      abstract: has(symbol, "abstract") && "true",
      volatile: isVolatile(symbol) && "true",
      resource: lineOf(symbol).some((each) => marked(each, "resource")) && "true",
      spellings: marked(symbol, "spellings") !== undefined && "true",
      members,
    });
    return `${module}.type(${quote(symbol.name)}, ${spec}${exported})`;
  }

  functions(module: string, symbols: readonly FunctionSymbol[]): string {
    return `${module}.declareFunctions(() => ${this.signatures(symbols) ?? "[]"});`;
  }

  private members(symbol: TypeSymbol): string | undefined {
    const fields = allFields(symbol);
    const packed = fields.map(
      (field, i) => `${key(propertyName(field))}: v[${i}]${field.syntax.value ? "" : " ?? null"}`,
    );
    const isMade = fields.length > 0 && !has(symbol, "abstract");
    const members = literal(
      {
        parent: symbol.parent && this.type(symbol.parent),
        fields: symbol.fields.length > 0 && brackets(symbol.fields.map((field) => this.field(field))),
        methods: this.signatures(symbol.methods),
        pack: isMade && `(v) => (${braces(packed)})`,
        unpack: isMade && `(o) => ${brackets(fields.map((field) => `o${access(propertyName(field))}`))}`,
      },
      60,
    );
    return members === "{}" ? undefined : `() => (${members})`;
  }

  private field(symbol: VariableSymbol): string {
    const { precision, format } = this.program.fieldOptions.get(symbol) ?? {};
    const [name6] = stringArguments(marked(symbol, "name6"));
    return literal({
      name: quote(symbol.name),
      type: this.type(symbol.type),
      property: propertyName(symbol) !== symbol.name && quote(propertyName(symbol)),
      name6: name6 && quote(name6),
      hasDefault: symbol.syntax.value && "true",
      private: has(symbol, "private") && "true",
      hidden: marked(symbol, "hidden") && "true",
      precision: precision?.toString(),
      format: format && braces(Object.entries(format).map(([name, value]) => `${name}: ${quote(value)}`)),
    });
  }

  private signatures(symbols: readonly FunctionSymbol[]): string | undefined {
    const built = symbols.filter((symbol) => !marked(symbol, "later"));
    return built.length > 0 ? brackets(built.map((symbol) => this.signature(symbol))) : undefined;
  }

  private signature(symbol: FunctionSymbol): string {
    const property = symbol.owner ? propertyName(symbol) : exportName(symbol);
    const typeOf = (type: Type): string => this.type(type, type.parameter ? isSlot(symbol, type) : false);
    const parameters = symbol.parameters.map(({ name, type }) =>
      literal({ name: quote(name.text), type: typeOf(type) }),
    );
    const isExposed = annotation(symbol, "expose") !== undefined;
    return literal({
      name: quote(symbol.name),
      property: property !== symbol.name && quote(property),
      parameters: parameters.length > 0 && brackets(parameters),
      result: symbol.result && typeOf(symbol.result),
      static: has(symbol, "static") && "true",
      task: symbol.syntax.isTask && "true",
      lambda: symbol.enclosing && "true",
      takesType: takesType(symbol) && "true",
      annotations: annotationsOf(symbol),
      doc: isExposed && symbol.syntax.doc && quote(symbol.syntax.doc),
      span: !isBuiltin(symbol) && spanOf(symbol),
    });
  }
}

function annotationsOf({ syntax }: FunctionSymbol): string | undefined {
  const members = RUN_TIME_ANNOTATIONS.flatMap((name) => {
    const found = syntax.annotations.filter((each) => each.name.text === name);
    return found.length > 0 ? [`${name}: ${strings(found.flatMap(stringArguments))}`] : [];
  });
  return members.length > 0 ? braces(members) : undefined;
}

function spanOf({ file, syntax }: FunctionSymbol): string {
  const [start, end] = [file.positionAt(syntax.name.start), file.positionAt(syntax.end)];
  return `[${start.line}, ${start.column}, ${end.line}, ${end.column}]`;
}
