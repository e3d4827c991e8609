// Types and enums, as ts-morph structures of classes.
import type {
  ClassDeclarationStructure,
  ConstructorDeclarationStructure,
  GetAccessorDeclarationStructure,
  MethodDeclarationStructure,
  OptionalKind,
  PropertyDeclarationStructure,
  Scope,
} from "ts-morph";
import { fieldType } from "../check/members.ts";
import { annotatedTypes, isRequired } from "../check/objects.ts";
import { heldType } from "../check/references.ts";
import type { Expression } from "../check/typed.ts";
import {
  allFields,
  has,
  isBuiltin,
  isVolatile,
  marked,
  type TypeSymbol,
  type VariableSymbol,
} from "../names/symbols.ts";
import { instanceOf, selfType } from "../names/types.ts";
import { hasOwnType } from "./calls.ts";
import { Frame } from "./frame.ts";
import { docsOf, functionStructure, signatureOf, typeParameterNames } from "./functions.ts";
import { block, brackets, mark } from "./layout.ts";
import { access, brandName, exportName, hasWitness, key, propertyName, quote } from "./names.ts";
import type { Output } from "./output.ts";
import { standalone } from "./statements.ts";

export type ClassStructure = OptionalKind<ClassDeclarationStructure>;
type Getter = OptionalKind<GetAccessorDeclarationStructure>;
type Property = OptionalKind<PropertyDeclarationStructure>;

/** A library's native type gets an abstract base, which its hand-written class extends. */
export function className(symbol: TypeSymbol): string {
  return `${exportName(symbol)}${isBase(symbol) ? "Base" : ""}`;
}

function isBase(symbol: TypeSymbol): boolean {
  return isBuiltin(symbol) && has(symbol, "native");
}

export function classStructure(output: Output, symbol: TypeSymbol): ClassStructure {
  const common = { name: className(symbol), isExported: true, docs: docsOf(symbol) };
  if (symbol.typeKind === "enum") {
    return { ...common, extends: output.runtime("GclEnum"), properties: [brand(symbol), ...entries(output, symbol)] };
  }
  const { parent } = symbol;
  const fields = fieldsType(output, symbol);
  const generic = output.typeArguments(selfType(symbol).args);
  const alias = fields.includes("\n")
    ? `${output.imports.freeName(`${className(symbol)}Fields`)}${generic}`
    : undefined;
  const attributes = symbol.statics
    .filter((each) => !isBuiltin(each) || each.syntax.value)
    .map((each) => attribute(output, each));
  return {
    ...common,
    isAbstract: has(symbol, "abstract") || isBase(symbol),
    typeParameters: typeParameterNames(symbol.parameters).map((name) => `${name} = unknown`),
    extends: parent ? `${output.classOf(parent)}${output.typeArguments(parent.args)}` : output.runtime("GclObject"),
    properties: [
      ...(parent && !hasWitness(symbol) ? [brand(symbol)] : []),
      ...attributes.map(({ property }) => property),
      ...symbol.fields.map((each) => field(output, each)),
    ],
    leadingTrivia: alias && `type ${alias} = ${fields};\n\n`,
    ctors: [constructorOf(output, symbol, alias ?? fields)],
    getAccessors: [...witness(symbol), ...attributes.flatMap(({ getter }) => getter ?? [])],
    methods: methods(output, symbol),
  };
}

/** TypeScript compares classes by their members, and would take two with the same fields for one. */
function brand(symbol: TypeSymbol): Property {
  return {
    name: brandName(symbol),
    type: "never",
    scope: "private" as Scope,
    hasDeclareKeyword: true,
    isReadonly: true,
  };
}

function witness(symbol: TypeSymbol): Getter[] {
  const getter = { name: brandName(symbol), returnType: "unknown", statements: `return ${className(symbol)};` };
  return hasWitness(symbol) ? [getter] : [];
}

const MANY_ENTRIES = 100;

function entries(output: Output, symbol: TypeSymbol): Property[] {
  const name = className(symbol);
  const all = [...symbol.entries.values()];
  const properties = all.map((entry, offset): Property => {
    const value = output.program.values.get(entry);
    const text = value && standalone(new Frame(output), value);
    const args = [quote(entry.name), offset, ...(value ? [isLiteral(value) ? text : `null, () => ${text}`] : [])];
    return {
      name: key(propertyName(entry)),
      isStatic: true,
      isReadonly: true,
      docs: docsOf(entry),
      initializer: `new ${name}(${args.join(", ")})`,
    };
  });
  const initializer = brackets(
    all.map((entry) => `${name}${access(propertyName(entry))}`),
    60,
  );
  return [
    ...(all.length > MANY_ENTRIES ? [{ name: "$large", isStatic: true, initializer: `${name}.$expectMany()` }] : []),
    ...properties,
    { name: "$entries", type: `readonly ${name}[]`, isStatic: true, isReadonly: true, initializer },
  ];
}

/** A check does not count: it could throw while the module loads. */
function isLiteral(value: Expression): boolean {
  return value.kind === "convert" ? value.how !== "check" && isLiteral(value.operand) : value.kind === "literal";
}

function field(output: Output, symbol: VariableSymbol): Property {
  return { name: key(propertyName(symbol)), type: output.type(symbol.type), docs: docsOf(symbol) };
}

/** A literal is a constant. Anything else may need another module, and waits for its first use. */
function attribute(output: Output, symbol: VariableSymbol): { property: Property; getter?: Getter } {
  const value = output.program.values.get(symbol);

  const common = { name: key(propertyName(symbol)), isStatic: true, docs: docsOf(symbol) };
  const type = output.type(heldType(output.program.world, symbol));
  const text = value ? standalone(new Frame(output), value) : "null";
  if (!value || isLiteral(value)) return { property: { ...common, type, isReadonly: true, initializer: text } };
  const cell = `#${exportName(symbol)}`;
  const initializer = `${output.runtime("once")}(() => ${mark(value.span)}${text})`;
  return {
    property: { name: cell, type: `() => ${type}`, isStatic: true, isReadonly: true, initializer },
    getter: { ...common, returnType: type, statements: `return ${className(symbol.owner!)}.${cell}();` },
  };
}

/** The type of the constructor's argument. */
function fieldsType(output: Output, symbol: TypeSymbol): string {
  const members = allFields(symbol).map((each) => {
    const optional = isOptional(each) ? "?" : "";
    return `${key(propertyName(each))}${optional}: ${output.type(fieldType(selfType(symbol), each))}`;
  });
  const line = `{ ${members.join("; ")} }`;
  if (members.length === 0) return "object";
  return line.length <= 70 ? line : block(members.map((member) => `${member};`));
}

function constructorOf(
  output: Output,
  symbol: TypeSymbol,
  type: string,
): OptionalKind<ConstructorDeclarationStructure> {
  const parameters = [{ name: "fields", type, initializer: allFields(symbol).every(isOptional) ? "{}" : undefined }];
  if (hasOwnType(symbol)) {
    parameters.push({
      name: "type",
      type: output.runtime("Type", true),
      initializer: output.descriptor(instanceOf(symbol)),
    });
  }
  const lines = [
    ...constructorStart(output, symbol),
    ...symbol.fields.map((each) => `this${access(propertyName(each))} = ${initialValue(output, each)};`),
  ];
  return { parameters, statements: lines.join("\n") };
}

function isOptional(symbol: VariableSymbol): boolean {
  return !isRequired(symbol, symbol.type);
}

function constructorStart(output: Output, symbol: TypeSymbol): string[] {
  const parent = symbol.parent?.symbol;
  const parentHasType = parent !== undefined && hasOwnType(parent);
  const lines = [parent ? `super(fields${parentHasType ? ", type" : ""});` : "super();"];
  if (hasOwnType(symbol) && !parentHasType) lines.push("this.$type = type;");
  // Giving the object its `$owner` now, and not when it is stored, keeps all objects of the class in one shape.
  const mayBeStored = (isBuiltin(symbol) || output.program.usesGraph) && !isVolatile(symbol);
  return !parent && mayBeStored ? [...lines, "this.$owner = null;"] : lines;
}

function initialValue(output: Output, symbol: VariableSymbol): string {
  const given = `fields${access(propertyName(symbol))}`;
  const value = output.program.values.get(symbol);
  if (!value) return isOptional(symbol) ? `${given} ?? null${symbol.type.nulls === "maybe" ? "" : "!"}` : given;
  const text = `${mark(value.span)}${standalone(new Frame(output), value)}`;
  return symbol.type.nulls === "never" && value.kind !== "operator" && value.kind !== "when"
    ? `${given} ?? ${text}`
    : `${given} === undefined ? ${text} : ${given}`;
}

function methods(output: Output, symbol: TypeSymbol): OptionalKind<MethodDeclarationStructure>[] {
  const { functions, bridges } = output.program;
  const declared = symbol.methods.flatMap((method): OptionalKind<MethodDeclarationStructure>[] => {
    const name = key(propertyName(method));
    const typed = functions.get(method);
    if (!typed) {
      if (has(method, "static") || marked(method, "later") || (method.implemented && !isBuiltin(method))) return [];

      return [
        {
          name,
          isAbstract: true,
          ...signatureOf(output, method),
        },
      ];
    }
    const own = { name, isStatic: has(method, "static"), ...functionStructure(output, typed) };
    const bridge = bridges.get(method);
    return bridge
      ? [own, { name: key(propertyName(method.implemented!.target)), ...functionStructure(output, bridge), docs: [] }]
      : [own];
  });
  // TypeScript wants the overloads of a method side by side.
  const names = [...new Set(declared.map(({ name }) => name))];
  declared.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  return marked(symbol, "iterable") ? [...declared, walkMethod(output, symbol)] : declared;
}

function walkMethod(output: Output, symbol: TypeSymbol): OptionalKind<MethodDeclarationStructure> {
  const types = annotatedTypes(output.program.world, selfType(symbol), "iterable");
  return {
    name: "$walk",
    isAbstract: true,
    parameters: [{ name: "range", hasQuestionToken: true, type: output.runtime("Range", true) }],
    returnType: `${output.runtime("Walk", true)}${output.typeArguments(types)}`,
  };
}
