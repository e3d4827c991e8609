// Every place where a value goes from one type to another is decided here.
import { marked } from "../names/symbols.ts";
import {
  ANY,
  isDynamic,
  isNumber,
  quoted,
  same,
  sameBase,
  show,
  type Type,
  upcast,
  withNulls,
} from "../names/types.ts";
import { type Body, isVariable, pathOfVariable } from "./body.ts";
import { converted, invalid, unconverted } from "./build.ts";
import type { Expression } from "./typed.ts";

/** How a value of one type goes where another is needed, nulls aside; from best to worst. */
export const FITS = ["same", "widens", "dynamic", "doubtful", "never"] as const;
export type Fit = (typeof FITS)[number];

export function worst(fits: readonly Fit[]): Fit {
  return FITS[Math.max(0, ...fits.map((each) => FITS.indexOf(each)))];
}

export function fit(from: Type, to: Type): Fit {
  if (from.kind === "error" || to.kind === "error" || from.kind === "null") return "same";
  if (isDynamic(to)) return sameBase(from, to) ? "same" : "widens";
  if (isDynamic(from)) return "dynamic";
  if (from.kind === "int" && to.kind === "float") return "widens";
  if (!from.symbol || !to.symbol) return from.kind === to.kind ? "same" : "never";
  const seen = upcast(from, to.symbol);
  if (seen) return worst(seen.args.map((arg, i) => argumentFit(arg, to.args[i])));
  return upcast(to, from.symbol) ? "doubtful" : "never";
}

function argumentFit(from: Type, to: Type): Fit {
  if (isDynamic(from) || isDynamic(to)) return "same";
  if (from.kind === "null" || (isNumber(from) && isNumber(to) && from.kind !== to.kind)) return "doubtful";
  const differs = (from.nulls === "maybe") !== (to.nulls === "maybe") || from.symbol !== to.symbol;
  return worst([fit(from, to), differs ? "doubtful" : "same"]);
}

/** Converts a value for a place that `what` names, with the diagnostics and the run-time checks that it takes. */
export function convert(body: Body, value: Expression, to: Type, what: string): Expression {
  const result = convertBase(body, value, to, what);
  if (to.kind === "parameter") return retype(result, to);
  if (to.nulls !== "never" || to.kind === "error") return result;
  if (value.type.kind !== "null") return notNull(body, result, isDynamic(value.type));
  body.report.error(value.span, `${what} cannot be null`, `declare it \`${show(to)}?\` if it may be`);
  return invalid(value.span);
}

/** Like `convert`, but a null passes. */
export function convertBase(body: Body, value: Expression, to: Type, what: string): Expression {
  const from = value.type;
  const how = fit(from, to);
  if (how === "never") {
    body.report.error(value.span, `${what} needs ${quoted(to)}, not ${quoted(from)}`, fixFor(from, to));
    return invalid(value.span);
  }
  if (how === "doubtful") {
    body.report.warning(
      value.span,
      `${what} needs ${quoted(to)}, and this is ${quoted(from)}`,
      `add \`as ${show(to)}\``,
    );
  }
  const result = coerce(value, to);
  // Whether an `any` is null is as much a matter for run time as what else it is.
  return isDynamic(from) && result.type.nulls === "maybe" ? retype(result, withNulls(result.type, "unsure")) : result;
}

function fixFor(from: Type, to: Type): string | undefined {
  if (from.kind === "float" && to.kind === "int") return "add `as int` to round it";
  if (from.symbol?.name === "node" && fit(from.args[0], to) === "same") return "resolve the node with `*`";
  return to.kind === "String" ? 'make it text with `"${…}"`' : undefined;
}

/** The value as `to` holds it, checked if need be. It is null if it was. */
export function coerce(value: Expression, to: Type): Expression {
  const from = value.type;
  if (from.kind === "error" || to.kind === "error") return invalid(value.span);
  if (from.kind === "null") return value;
  const type = withNulls(to, from.nulls);
  if (isDynamic(to)) {
    const held = toAny(value);
    return to.kind === "any" || sameBase(from, to) ? retype(held, type) : converted("view", held, type);
  }
  if (to.kind === "float" && (from.kind === "int" || from.numeric)) return converted("widen", value, type);
  const seen = from.symbol ? upcast(from, to.symbol) : from;
  if (seen?.kind !== to.kind) return converted("check", to.kind === "float" ? value : toAny(value), type);
  const onlyForgets = !seen.symbol || seen.args.every((arg, i) => same(arg, to.args[i]) || to.args[i].kind === "any");
  return onlyForgets ? retype(value, type) : converted("view", value, type);
}

/** The value as an `any` holds it. */
export function toAny(value: Expression): Expression {
  if (value.type.kind !== "float") return value;
  const type = withNulls(ANY, value.type.nulls);
  const needsNoBox = value.kind === "literal" && !Number.isSafeInteger(value.value);
  return converted(needsNoBox ? "none" : "box", value, type);
}

/** The same value, at a type that needs no conversion. */
export function retype(value: Expression, type: Type): Expression {
  if (same(value.type, type)) return value;
  // TypeScript's `T` has no `| null` even where ours is unsure.
  const dropsNull = type.kind === "parameter" && type.nulls !== "maybe" && value.type.nulls === "maybe";
  return converted(dropsNull ? "assert" : "none", value, type);
}

/** For a use that cannot do with null: tests the value when it runs, unless it is known not to be. */
export function notNull(body: Body, value: Expression, silent = false): Expression {
  const { type, span } = value;
  if (type.nulls === "never") return value;
  const source = `${isReachedByArrow(value) ? "*" : ""}${body.source(span)}`;
  if (type.kind === "null") {
    body.report.error(span, "null cannot be used here");
    return invalid(span);
  }
  if (type.nulls === "maybe" && !silent && !isDynamic(type) && body.world.dialect === 7) {
    body.report.warning(span, `\`${source}\` may be null`, "test it first, give a default with `??`, or add `!!`");
  } else {
    rememberTested(body, value);
  }
  return { kind: "nonNull", operand: value, source, type: withNulls(type, "never"), span };
}

/** In `n->x` the content of `n` has no text of its own. */
function isReachedByArrow(value: Expression): boolean {
  const call = unconverted(value);
  if (call.kind !== "call" || !call.receiver || !marked(call.symbol, "deref")) return false;
  return call.receiver.span.start === call.span.start && call.receiver.span.end === call.span.end;
}

/** A local that passed the test need not take it again. One that drew a warning does, so that each use has its own. */
function rememberTested(body: Body, value: Expression): void {
  if (value.kind === "convert") {
    rememberTested(body, value.operand);
  } else if (value.kind === "local" && isVariable(value.local) && !body.assignedSince(value)) {
    const path = pathOfVariable(value.local);
    body.flow = body.flow.with(path, { ...body.flow.get(path), nulls: "never", asserted: true });
  }
}
