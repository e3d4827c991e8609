// Checks one function, or one initialiser.
import { type ScopeOwner, scopeOf } from "../names/signatures.ts";
import { type EntrySymbol, type FunctionSymbol, localName, type VariableSymbol } from "../names/symbols.ts";
import { NULL, quoted, weaker } from "../names/types.ts";
import type { World } from "../names/world.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import type * as syntax from "../syntax/tree.ts";
import { Body, pathOfVariable, type Surroundings } from "./body.ts";
import { converted, helper, nullLiteral, OPAQUE, stringLiteral } from "./build.ts";
import { convert, retype, toAny } from "./convert.ts";
import { expression } from "./expressions.ts";
import { Inference } from "./inference.ts";
import { toNewSlot } from "./slots.ts";
import { statements } from "./statements.ts";
import type { Expression, Local, Statement, TypedFunction } from "./typed.ts";

export interface Checked<T> {
  readonly result: T;
  readonly diagnostics: readonly Diagnostic[];
}

export function checkFunction(
  world: World,
  symbol: FunctionSymbol,
  surroundings: Surroundings,
): Checked<TypedFunction> {
  return untilSettled(world, symbol, symbol, surroundings, (body) => {
    const parameters = symbol.parameters.map(({ name, type }): Local => {
      const local = body.declare(name, "parameter", type, type);
      if (local.type.nulls !== type.nulls) body.write(pathOfVariable(local), { nulls: type.nulls });
      return local;
    });
    const block = symbol.syntax.body;
    const code = block ? [...statements(body, block), ...ending(body, symbol, block)] : [missingBody(symbol)];
    const { resultNulls, needsTypes } = body;
    return {
      symbol,
      parameters,
      body: code,
      resultNulls,
      needsTypes,
      returnsValue: body.returnsValue || !!symbol.result,
    };
  });
}

export function checkValue(
  world: World,
  symbol: VariableSymbol | EntrySymbol,
  node: syntax.Expression,
  surroundings: Surroundings,
): Checked<Expression> {
  return untilSettled(world, symbol, undefined, surroundings, (body) => {
    if (symbol.kind === "entry") return toAny(expression(body, node));
    const value = expression(body, node, symbol.type);
    return (symbol.type.parameter ? toNewSlot : convert)(body, value, symbol.type, `\`${localName(symbol)}\``);
  });
}

/** Only the last pass counts, for its diagnostics too. */
function untilSettled<T>(
  world: World,
  symbol: ScopeOwner,
  fn: FunctionSymbol | undefined,
  surroundings: Surroundings,
  pass: (body: Body) => T,
): Checked<T> {
  const inference = new Inference();
  let last: Checked<T> | undefined;
  while (inference.nextPass()) {
    const diagnostics: Diagnostic[] = [];
    last = {
      result: pass(new Body(scopeOf(world, symbol, diagnostics), symbol, fn, inference, surroundings)),
      diagnostics,
    };
  }
  return last!;
}

/** A function that reaches its end returns null. */
function ending(body: Body, { name, result }: FunctionSymbol, block: syntax.Block): Statement[] {
  if (!body.flow.reachable || !(result || body.returnsValue)) return [];
  const span = { start: block.end - 1, end: block.end };
  if (result?.nulls !== "never" || result.kind === "error")
    return [{ kind: "return", value: retype(nullLiteral(span), result ?? NULL), span }];
  body.warnOfNull(span, `\`${name}\` can end without a \`return\` and give null, but its result is ${quoted(result)}`);
  body.resultNulls = weaker(body.resultNulls, body.world.dialect === 7 ? "maybe" : "unsure");
  return [{ kind: "return", value: converted("assert", nullLiteral(span), result), span }];
}

function missingBody(symbol: FunctionSymbol): Statement {
  const span = symbol.syntax.name;
  const message = stringLiteral(`\`${localName(symbol)}\` has no body`, span);
  return { kind: "throw", error: helper("fault", [message], OPAQUE, span), span };
}
