// Functions and methods, as ts-morph structures.
import type { OptionalKind, ParameterDeclarationStructure } from "ts-morph";
import type { TypedFunction } from "../check/typed.ts";
import { type Declared, type FunctionSymbol, has, isBuiltin, marked, type TypeParameter } from "../names/symbols.ts";
import { doubted, takesType } from "../names/types.ts";
import { Comments } from "./comments.ts";
import { Escapes } from "./escapes.ts";
import { Frame } from "./frame.ts";
import { typeName, variableName } from "./names.ts";
import type { Output } from "./output.ts";
import { functionBody } from "./statements.ts";

export interface Head {
  readonly docs: string[];
  readonly typeParameters: string[];
  readonly parameters: OptionalKind<ParameterDeclarationStructure>[];
  readonly returnType: string;
}

/** A `///` comment as TSDoc, with nothing in it that could end the comment or pass for a position mark. */
export function docsOf({ syntax }: Declared): string[] {
  return syntax.doc ? [syntax.doc.replaceAll("*/", "*\\/").replaceAll("/*@", "/* @")] : [];
}

export function typeParameterNames(parameters: readonly TypeParameter[]): string[] {
  return parameters.map(({ name }) => typeName(name));
}

export function functionStructure(output: Output, typed: TypedFunction): Head & { statements: string } {
  const { symbol } = typed;
  // An implementation keeps to the abstract function's type.
  const admitsNull = typed.resultNulls === "maybe" && !symbol.implemented;
  const frame = new Frame(output, symbol.typeParameters, admitsNull, typed.returnsValue);
  const { body } = symbol.syntax;
  frame.comments = body && new Comments(symbol.module.trees[0], body.start);
  if (output.program.usesGraph) frame.escapes = new Escapes(typed.body);
  const parameters = typed.parameters.map((local, i) => ({
    name: frame.nameOf(local),
    type: output.type(symbol.parameters[i].type),
  }));
  const result = symbol.result && output.type(doubted(symbol.result, admitsNull ? "maybe" : "never"));
  return {
    docs: docsOf(symbol),
    typeParameters: typeParameterNames(symbol.typeParameters),
    parameters: typed.needsTypes ? [...parameters, ...frame.hiddenParameters()] : parameters,
    returnType: result ?? (typed.returnsValue ? "unknown" : "void"),
    statements: functionBody(frame, typed.body).join("\n"),
  };
}

/** The TypeScript signature of a function without code here: an abstract one, or a library's. */
export function signatureOf(output: Output, symbol: FunctionSymbol): Head {
  const erased = isBuiltin(symbol) ? symbol.typeParameters : [];
  const parameters = symbol.parameters.map(({ name, type }, i) => ({
    name: name.text === "_" ? `_${i}` : variableName(name.text),
    type: output.type(type, erased),
  }));
  if (takesType(symbol)) parameters.unshift({ name: "$type", type: output.runtime("Type", true) });
  if (marked(symbol, "log")) parameters.push({ name: "$caller", type: "string" });
  const result = marked(symbol, "small") ? "number" : symbol.result && output.type(symbol.result, erased);
  const own = isBuiltin(symbol) ? (takesType(symbol) ? symbol.owner!.parameters : []) : symbol.typeParameters;
  const mayReturn = has(symbol, "abstract") && !isBuiltin(symbol);
  return {
    docs: docsOf(symbol),
    typeParameters: typeParameterNames(own),
    parameters,
    returnType: result ?? (mayReturn ? "unknown" : "void"),
  };
}
