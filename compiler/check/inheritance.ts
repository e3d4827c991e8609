// The rules between a type and its ancestors.
import {
  allFields,
  type FunctionSymbol,
  findMethods,
  has,
  isInstanceMethod,
  lineOf,
  type TypeSymbol,
} from "../names/symbols.ts";
import {
  ANY,
  type Bindings,
  bindingsOf,
  isSlot,
  parameterType,
  same,
  sameBase,
  selfType,
  substitute,
  type Type,
  withNulls,
} from "../names/types.ts";
import type { Reporter } from "../source/diagnostic.ts";
import { converted, read } from "./build.ts";
import { coerce, fit, toAny } from "./convert.ts";
import { invokeDynamically } from "./members.ts";
import type { Local, TypedFunction } from "./typed.ts";

export function checkInheritance(symbol: TypeSymbol, report: Reporter): void {
  const parent = symbol.parent?.symbol;
  for (const field of symbol.fields) {
    const rival = parent && allFields(parent).find(({ name }) => name === field.name);
    if (rival) report.error(field.syntax.name, `\`${field.name}\` is already a field of \`${rival.owner!.name}\``);
  }
  for (const method of symbol.methods.filter(isInstanceMethod)) {
    const [inherited] = parent ? findMethods(parent, method.name, "instance") : [];
    if (inherited) checkOverride(method, inherited, report);
    if (has(method, "abstract") && !has(symbol, "abstract")) {
      report.error(
        method.syntax.name,
        `\`${method.name}\` is abstract, but \`${symbol.name}\` is not`,
        `declare it \`abstract type ${symbol.name}\``,
      );
    }
  }
  if (parent && !has(symbol, "abstract")) checkImplemented(symbol, parent, report);
}

function checkImplemented(symbol: TypeSymbol, parent: TypeSymbol, report: Reporter): void {
  const missing = lineOf(parent)
    .flatMap(({ methods }) => methods)
    .filter((method) => has(method, "abstract") && findMethods(symbol, method.name, "instance")[0] === method);
  if (missing.length === 0) return;
  const names = missing.map(({ name }) => `\`${name}\``).join(", ");
  report.error(
    symbol.syntax.name,
    `\`${symbol.name}\` does not implement ${names}`,
    "add it, or make the type abstract",
  );
}

function checkOverride(method: FunctionSymbol, inherited: FunctionSymbol, report: Reporter): void {
  const where = method.syntax.name;
  const home = inherited.owner!.name;
  if (!has(inherited, "abstract")) {
    report.error(
      where,
      `\`${method.name}\` of \`${home}\` cannot be overridden`,
      `declare it \`abstract fn\` in \`${home}\``,
    );
    return;
  }
  const target = rootOf(inherited);
  const bindings = bindingsFor(method, target);
  const wanted = target.parameters.map(({ type }) => substitute(type, bindings));
  const result = target.result && substitute(target.result, bindings);
  const sameParameters =
    wanted.length === method.parameters.length && method.parameters.every(({ type }, i) => accepts(type, wanted[i]));
  const resultFits = !result || (method.result !== undefined && gives(method.result, result));
  const fits = sameParameters && resultFits && holdsAlike(method, target);
  if (!fits && has(method, "abstract")) {
    report.error(where, `\`${method.name}\` is declared again, and not as in \`${home}\``, "remove it here");
  } else if (!sameParameters || !resultFits) {
    const difference = sameParameters ? "another result" : "other parameters";
    report.warning(where, `\`${method.name}\` has ${difference} than in \`${home}\``, "declare them alike");
  }
  method.implemented = { target, fits };
}

/** The first declaration of an abstract function that is declared again further down. */
function rootOf(method: FunctionSymbol): FunctionSymbol {
  const above = method.owner!.parent && findMethods(method.owner!.parent.symbol!, method.name, "instance")[0];
  return above ? rootOf(above) : method;
}

function bindingsFor(method: FunctionSymbol, target: FunctionSymbol): Bindings {
  const bindings = bindingsOf(selfType(method.owner!));
  target.typeParameters.forEach((parameter, i) => {
    bindings.set(parameter, method.typeParameters[i] ? parameterType(method.typeParameters[i]) : ANY);
  });
  return bindings;
}

function accepts(own: Type, wanted: Type): boolean {
  return own.kind === "error" || same(own, wanted) || (sameBase(own, wanted) && own.nulls === "maybe");
}

function gives(own: Type, wanted: Type): boolean {
  if (own.nulls === "maybe" && wanted.nulls !== "maybe") return false;
  return wanted.kind === "any" || fit(own, wanted) === "same";
}

/** A float is bare where it is declared, and boxed where the abstract function has `any`, `T` or no result. */
function holdsAlike(method: FunctionSymbol, target: FunctionSymbol): boolean {
  const alike = (own: Type | undefined, declared: Type | undefined): boolean =>
    own?.kind !== "float" || declared?.kind === "float" || (declared !== undefined && isSlot(target, declared));
  const generic = method.typeParameters.length === target.typeParameters.length;
  return (
    generic &&
    alike(method.result, target.result) &&
    method.parameters.every(({ type }, i) => alike(type, target.parameters[i].type))
  );
}

/** A method with the abstract function's signature, which calls the implementation as if through an `any`. */
export function bridgeTo(method: FunctionSymbol): TypedFunction {
  const { target } = method.implemented!;
  const span = method.syntax.name;
  const bindings = new Map([
    ...bindingsFor(method, target),
    ...target.typeParameters.map((each) => [each, parameterType(each)] as const),
  ]);
  const isBoxed = (declared: Type): boolean => declared.parameter !== undefined && !isSlot(target, declared);
  const parameters = target.parameters.map(({ name, type }): Local => {
    return {
      name: name.text,
      role: "parameter",
      type: substitute(type, bindings),
      shadows: name.text === "_",
      values: [],
    };
  });
  const args = parameters.map((local, i) =>
    isBoxed(target.parameters[i].type) ? read(local, span) : toAny(read(local, span)),
  );
  const call = invokeDynamically(
    { kind: "this", type: selfType(method.owner!), span },
    { text: method.name },
    args,
    span,
  );
  const result = target.result && substitute(target.result, bindings);
  const held = result && (isBoxed(target.result!) ? converted("view", call, result) : coerce(call, result));
  const value = held ? converted("assert", held, withNulls(result, "never")) : call;
  const symbol = {
    ...target,
    owner: method.owner,
    result,
    parameters: target.parameters.map(({ name }, i) => ({ name, type: parameters[i].type })),
  };
  return {
    symbol,
    parameters,
    body: [{ kind: "return", value, span }],
    resultNulls: "unsure",
    needsTypes: false,
    returnsValue: true,
  };
}
