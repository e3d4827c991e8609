// From a call's syntax to one function and its checked arguments; `apply.ts` takes it from there.
import { type FunctionSymbol, localName, marked } from "../names/symbols.ts";
import { FUNCTION, isDynamic, quoted, same, show, substitute, type Type } from "../names/types.ts";
import type * as syntax from "../syntax/tree.ts";
import { apply } from "./apply.ts";
import type { Body } from "./body.ts";
import { dynamic, invalid, isInvalid, list } from "./build.ts";
import { coerce, FITS, type Fit, fit, notNull, toAny, worst } from "./convert.ts";
import { expression } from "./expressions.ts";
import { type Callee, knownBindings, unknownsAsAny } from "./generics.ts";
import { invokeDynamically } from "./members.ts";
import type { Meaning } from "./references.ts";
import type { Expression } from "./typed.ts";

type Overloads = Omit<Callee, "symbol"> & { readonly overloads: readonly FunctionSymbol[] };
type Call = Pick<syntax.CallExpression, "args" | "start" | "end">;

export function callFunction(
  body: Body,
  meaning: Meaning & { kind: "functions" },
  call: Call,
  expected?: Type,
): Expression {
  return callOverloads(
    body,
    { overloads: meaning.overloads, on: meaning.explicit ? meaning.on : undefined },
    call,
    expected,
  );
}

export function callValue(body: Body, value: Expression, call: syntax.CallExpression): Expression {
  const callee = notNull(body, value);
  const args = dynamicArguments(body, call);
  if (callee.type.kind === "function" || isDynamic(callee.type) || isInvalid(callee)) {
    return dynamic("call", [callee, list(args, call)], call);
  }
  const fix = callee.type.kind === "type" ? `make an object with \`${body.source(call.callee)} { … }\`` : undefined;
  body.report.error(call.callee, `${quoted(callee.type)} cannot be called`, fix);
  return invalid(call);
}

export function dynamicArguments(body: Body, call: Call): Expression[] {
  return call.args.map((arg) => toAny(expression(body, arg)));
}

export function callOverloads(body: Body, target: Overloads, call: Call, expected: Type | undefined): Expression {
  const callees = target.overloads
    .filter(({ parameters }) => parameters.length === call.args.length)
    .map((symbol): Callee => ({ symbol, receiver: target.receiver, on: target.on, expected }));
  if (callees.length === 0) {
    dynamicArguments(body, call);
    reportCount(body, target.overloads, call);
    return invalid(call);
  }
  const places = callees.map(parameterTypes);
  const before = body.flow;
  const args = call.args.map((arg, i) =>
    expression(
      body,
      arg,
      placeFor(
        arg,
        places.map((types) => types[i]),
      ),
    ),
  );
  const best = bestFitting(callees, places, args);
  const result = best.length === 1 ? apply(body, best[0], args, call) : chooseWhenRun(best, args, call);
  // A log call's argument may never be evaluated.
  if (marked(best[0].symbol, "log")) body.flow = body.flow.merge(before);
  return result;
}

function parameterTypes(callee: Callee): Type[] {
  const bindings = unknownsAsAny(callee, knownBindings(callee));
  return callee.symbol.parameters.map(({ type }) => substitute(type, bindings));
}

/** Of the overloads' types for an argument, the one that a literal should take its type arguments from. */
function placeFor(arg: syntax.Expression, types: readonly Type[]): Type | undefined {
  if (types.every((type) => same(type, types[0]))) return types[0];
  const name = arg.kind === "array" ? "Array" : arg.kind === "object" ? arg.type?.name.text : undefined;
  const matching = types.filter((type) => type.symbol && type.symbol.name === name);
  return matching.length === 1 ? matching[0] : undefined;
}

/** The one overload that fits best, or all that can fit if that depends on what an `any` holds. */
function bestFitting(callees: Callee[], places: Type[][], args: Expression[]): Callee[] {
  if (callees.length === 1 || isInvalid(...args)) return callees.slice(0, 1);
  const ranked = callees
    .map((callee, i) => ({ callee, types: places[i], fits: args.map((arg, j) => argumentFit(arg.type, places[i][j])) }))
    .filter(({ fits }) => worst(fits) !== "never")
    .sort((a, b) => cost(a.fits) - cost(b.fits));
  if (ranked.length === 0) return callees.slice(0, 1);
  const differAt = (j: number): boolean => ranked.some(({ types }) => !same(types[j], ranked[0].types[j]));
  const undecided = args.some((arg, j) => isDynamic(arg.type) && differAt(j));
  return (undecided ? ranked : ranked.slice(0, 1)).map(({ callee }) => callee);
}

function argumentFit(from: Type, to: Type): Fit {
  return from.kind === "null" && to.nulls === "never" ? "never" : fit(from, to);
}

function cost(fits: readonly Fit[]): number {
  return fits.reduce((sum, each) => sum + FITS.indexOf(each), 0);
}

function chooseWhenRun(callees: Callee[], args: Expression[], span: Call): Expression {
  const [{ symbol, receiver }] = callees;
  const held = args.map(toAny);
  const result = receiver
    ? invokeDynamically(receiver, { text: symbol.name }, held, span)
    : dynamic("call", [{ kind: "function", symbol, type: FUNCTION, span }, list(held, span)], span);
  const agree =
    symbol.result && callees.every((callee) => callee.symbol.result && same(callee.symbol.result, symbol.result!));
  return agree
    ? coerce(result, substitute(symbol.result!, unknownsAsAny(callees[0], knownBindings(callees[0]))))
    : result;
}

function reportCount(body: Body, overloads: readonly FunctionSymbol[], call: Call): void {
  const counts = [...new Set(overloads.map(({ parameters }) => parameters.length))].sort();
  const takes = `${counts.join(" or ")} argument${counts.at(-1) === 1 && counts.length === 1 ? "" : "s"}`;
  const signatures = overloads.map(({ name, parameters }) => {
    return `\`${name}(${parameters.map((each) => `${each.name.text}: ${show(each.type)}`).join(", ")})\``;
  });
  const message = `\`${localName(overloads[0])}\` takes ${takes}, not ${call.args.length}`;
  body.report.error(call, message, `it is declared ${signatures.join(" and ")}`);
}
