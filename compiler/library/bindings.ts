// The three kinds of file that tie a library's declarations to its TypeScript; see docs/libraries.md.
import type { CheckedProgram } from "../check/typed.ts";
import { className, classStructure } from "../emit/classes.ts";
import { type Head, signatureOf, typeParameterNames } from "../emit/functions.ts";
import { block, braces } from "../emit/layout.ts";
import { access, exportName, hasOps, propertyName, quote, variableName } from "../emit/names.ts";
import { classPiece, type GeneratedFile } from "../emit/print.ts";
import {
  type FunctionSymbol,
  has,
  isInstanceMethod,
  lineOf,
  type ModuleSymbol,
  marked,
  membersOf,
  type TypeSymbol,
} from "../names/symbols.ts";
import { instanceOf, selfType } from "../names/types.ts";
import { descriptorsPath, LibraryOutput } from "./output.ts";

export function bindingFiles(program: CheckedProgram): GeneratedFile[] {
  return program.world.modules.flatMap((module) => [
    descriptorsFile(program, module),
    entryPoint(program, module),
    ...module.trees.flatMap(({ file }) =>
      classesFile(
        program,
        file.path,
        typesOf(module).filter((symbol) => symbol.file === file),
      ),
    ),
  ]);
}

function typesOf(module: ModuleSymbol): TypeSymbol[] {
  return membersOf(module).flatMap((member) => (member.kind === "type" && !marked(member, "later") ? [member] : []));
}

function functionsOf(module: ModuleSymbol): FunctionSymbol[] {
  return membersOf(module).flatMap((member) =>
    member.kind === "function" && !marked(member, "later") ? [member] : [],
  );
}

function descriptorsFile(program: CheckedProgram, module: ModuleSymbol): GeneratedFile {
  const types = typesOf(module);
  const output = new LibraryOutput(
    program,
    descriptorsPath(module),
    types.map(({ name }) => variableName(name)),
  );
  const use = (path: string, name: string, typeOnly = false): string =>
    output.imports.use(output.sourceFor(path), name, typeOnly);
  const declarations = types.map((symbol) => {
    const builtin = marked(symbol, "builtin") && `${use("types/builtin.ts", "builtin")}${access(symbol.name)}`;
    const value = output.describer.declaration("$module", symbol, builtin);
    return `export const ${variableName(symbol.name)}: ${use("types/type.ts", "Type", true)} = ${value};`;
  });
  return output.file(`the declarations of \`${module.name}\``, [
    `export const $module = new ${use("types/module.ts", "Module")}(${quote(module.name)});`,
    ...declarations,
    output.describer.functions("$module", functionsOf(module)),
  ]);
}

function isHandWritten(symbol: TypeSymbol): boolean {
  return has(symbol, "native") && marked(symbol, "builtin") !== undefined;
}

function classesFile(program: CheckedProgram, source: string, types: readonly TypeSymbol[]): GeneratedFile[] {
  const generated = types
    .filter((symbol) => !isHandWritten(symbol))
    .sort((a, b) => lineOf(a).length - lineOf(b).length);
  if (generated.length === 0) return [];
  const output = new LibraryOutput(program, source.replace(/\.gcl$/, ".gen.ts"), generated.map(className));
  // One library module makes objects of another, which the program may not have named, and so not have bound.
  const pieces = generated.flatMap((symbol) => [
    classPiece(classStructure(output, symbol)),
    `${className(symbol)}.prototype.$type = ${output.descriptor(instanceOf(symbol))};`,
  ]);
  return [output.file(source, pieces)];
}

function entryPoint(program: CheckedProgram, module: ModuleSymbol): GeneratedFile {
  const output = new LibraryOutput(program, `libraries/${module.name}.gen.ts`);
  const types = typesOf(module).filter(hasImplementation);
  const functions = functionsOf(module);
  const variants = functions.flatMap((symbol) =>
    marked(symbol, "numeric") ? ["Int", "Float"].map((suffix) => [symbol, suffix] as const) : [],
  );
  const exported = new Map([
    ...[...types, ...functions].map((symbol) => [exportName(symbol), output.reference(symbol)] as const),
    ...variants.map(
      ([symbol, suffix]) => [`${exportName(symbol)}${suffix}`, output.reference(symbol, false, suffix)] as const,
    ),
  ]);
  const list = (separator: (name: string, local: string) => string): string =>
    braces([...exported].map(([name, local]) => (name === local ? name : separator(name, local))));
  const declared = output.imports.use(output.sourceFor(descriptorsPath(module)), "*", false, "$types");
  const checks = [
    ...functions.map((symbol) => functionCheck(output, symbol)),
    ...types.flatMap((symbol) => typeChecks(output, symbol)),
  ];
  return output.file(`the declarations of \`${module.name}\``, [
    `export { ${declared} };\nexport ${list((name, local) => `${local} as ${name}`)};`,
    `export const $module = ${declared}.$module.bind(${list((name, local) => `${name}: ${local}`)});`,
    `// Never called: it makes tsc compare the implementations with their declarations.\nfunction $check(): void ${block(checks)}`,
  ]);
}

function hasImplementation(symbol: TypeSymbol): boolean {
  if (symbol.name === "packed") return false;
  return !hasOps(symbol) || symbol.methods.length > 0 || symbol.statics.some(({ syntax }) => !syntax.value);
}

function parameterList({ typeParameters, parameters }: Head, ...before: string[]): string {
  const generic = typeParameters.length > 0 ? `<${typeParameters.join(", ")}>` : "";
  return `${generic}(${[...before, ...parameters.map(({ name, type }) => `${name}: ${type}`)].join(", ")})`;
}

function functionCheck(output: LibraryOutput, symbol: FunctionSymbol): string {
  const head = signatureOf(output, symbol);
  return `${output.reference(symbol)} satisfies ${parameterList(head)} => ${head.returnType};`;
}

/** Base classes check instance methods; these are the members that no base class has. */
function typeChecks(output: LibraryOutput, symbol: TypeSymbol): string[] {
  const self = output.type(selfType(symbol));
  const signature = (method: FunctionSymbol): string => {
    const head = signatureOf(output, method);
    const receiver = hasOps(symbol) && isInstanceMethod(method) ? [`$self: ${self}`] : [];
    return `${quote(propertyName(method))}${parameterList(head, ...receiver)}: ${head.returnType};`;
  };
  const methods = symbol.methods.filter((method) => !marked(method, "later"));
  const onClass = [
    ...methods.filter((method) => hasOps(symbol) || !isInstanceMethod(method)).map(signature),
    ...symbol.statics
      .filter(({ syntax }) => !syntax.value)
      .map((each) => `${quote(propertyName(each))}: ${output.type(each.type)};`),
  ];
  const onObjects = isHandWritten(symbol) && !hasOps(symbol) ? methods.filter(isInstanceMethod).map(signature) : [];
  const generic = symbol.parameters.length > 0 ? `<${typeParameterNames(symbol.parameters).join(", ")}>` : "";
  return [
    ...(onClass.length > 0 ? [`${output.reference(symbol)} satisfies ${block(onClass)};`] : []),
    ...(onObjects.length > 0 ? [`${generic}(value: ${self}) => value satisfies ${block(onObjects)};`] : []),
  ];
}
