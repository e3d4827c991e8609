// A call of one known function with checked arguments: what each argument and the result go through.
//
// A function's own `T`, and any `T` in a project's function, travels as an `any` does. The `T` of a library type
// travels as its object holds it (`slots.ts`).
import {
  has,
  isBuiltin,
  isInstanceMethod,
  localName,
  marked,
  stringArguments,
  visibleFields,
} from "../names/symbols.ts";
import {
  ANY,
  type Bindings,
  BOOL,
  doubted,
  isDynamic,
  isSlot,
  mentions,
  NUMERIC,
  selfType,
  substitute,
  type Type,
  takesType,
  withNulls,
} from "../names/types.ts";
import type { Span } from "../source/source-file.ts";
import type { Body } from "./body.ts";
import { converted, helper, invalid, isInvalid, share, stringLiteral } from "./build.ts";
import { coerce, convert, toAny } from "./convert.ts";
import { type Callee, inferBindings } from "./generics.ts";
import { fromSlot, readNeedsHolder, toNewSlot, toSlot, writeNeedsHolder } from "./slots.ts";
import type { Call, Expression } from "./typed.ts";

export function apply(body: Body, callee: Callee, args: readonly Expression[], span: Span): Expression {
  const { symbol, receiver } = callee;
  body.surroundings.called(symbol);
  const site = new CallSite(body, callee, inferBindings(callee, args), span);
  const call =
    receiver && site.needsHolder() ? share(receiver, (shared) => site.build(shared, args)) : site.build(receiver, args);
  const [level] = stringArguments(marked(symbol, "log"));
  if (level === undefined || isInvalid(call)) return call;
  return {
    kind: "when",
    condition: helper("logs", [stringLiteral(level, span)], BOOL, span),
    body: call,
    type: call.type,
    span,
  };
}

class CallSite {
  private readonly variant: Call["variant"];

  constructor(
    private readonly body: Body,
    private readonly callee: Callee,
    private readonly bindings: Bindings,
    private readonly span: Span,
  ) {
    const { symbol } = callee;
    const parameter = marked(symbol, "specialized")
      ? symbol.owner?.parameters[0]
      : marked(symbol, "numeric") && symbol.typeParameters[0];
    const kind = parameter ? bindings.get(parameter)?.kind : undefined;
    this.variant = kind === "int" ? "Int" : kind === "float" ? "Float" : undefined;
  }

  needsHolder(): boolean {
    const { symbol } = this.callee;
    const asks = (declared: Type | undefined, needs: (type: Type) => boolean): boolean =>
      declared !== undefined && isSlot(symbol, declared) && needs(this.actual(declared));
    const asked =
      symbol.parameters.some(({ type }) => asks(type, writeNeedsHolder)) || asks(symbol.result, readNeedsHolder);
    return asked && !this.variant;
  }

  build(receiver: Expression | undefined, given: readonly Expression[]): Expression {
    const { body, span } = this;
    const { symbol } = this.callee;
    const args = given.map((arg, i) => this.argument(receiver, arg, i));
    if (isInvalid(...args)) return invalid(span);
    if (takesType(symbol)) args.unshift(body.descriptor(this.actual(selfType(symbol.owner!)), span));
    if (marked(symbol, "log")) args.push(stringLiteral(callerName(body), span));
    const typeArguments = isBuiltin(symbol) ? [] : symbol.typeParameters.map((each) => this.bindings.get(each) ?? ANY);
    body.noteTypesNeeded(typeArguments);
    const type = symbol.result ? this.actual(symbol.result) : withNulls(ANY, "unsure");
    return this.result(receiver, {
      kind: "call",
      symbol,
      receiver,
      args,
      typeArguments,
      variant: this.variant,
      type,
      span,
    });
  }

  private actual(declared: Type): Type {
    return substitute(declared, this.bindings);
  }

  private argument(receiver: Expression | undefined, value: Expression, index: number): Expression {
    const { body } = this;
    const { symbol } = this.callee;
    const { name, type: declared } = symbol.parameters[index];
    const what = `parameter \`${name.text}\` of \`${localName(symbol)}\``;
    const type = this.actual(declared);
    if (marked(symbol, "numeric") && declared.parameter) {
      const number = convert(body, value, withNulls(type, "never"), what);
      return this.variant ? number : toAny(number);
    }
    if (isSlot(symbol, declared) && !receiver) return toNewSlot(body, value, type, what);
    const result = convert(body, value, type, what);
    if (this.variant || !declared.parameter) return result;
    if (isSlot(symbol, declared)) return toSlot(result, receiver!, declared.parameter);
    const held = toAny(result);
    return held === result || isBuiltin(symbol) ? held : converted("view", held, type);
  }

  private result(receiver: Expression | undefined, call: Expression): Expression {
    const { symbol } = this.callee;
    const declared = symbol.result;
    if (!declared) return call;
    if (marked(symbol, "cell")) return { ...call, type: NUMERIC };
    if (marked(symbol, "row")) return rowResult(call);
    if (marked(symbol, "numeric") && declared.parameter) return this.numericResult(call, declared);
    if (this.variant) return { ...call, type: doubted(call.type, "unsure") };
    if (isSlot(symbol, declared) && receiver && isInstanceMethod(symbol)) {
      return fromSlot(call, receiver, declared.parameter!, call.type);
    }
    if (isBuiltin(symbol)) return this.libraryResult(call, declared);
    const nulls = declared.parameter || this.body.surroundings.resultNulls(symbol) !== "never" ? "unsure" : "never";
    const type = doubted(call.type, nulls);
    return declared.parameter && !isDynamic(type) ? converted("check", call, type) : { ...call, type };
  }

  private numericResult(call: Expression, declared: Type): Expression {
    const typed = { ...call, type: withNulls(call.type, "never") };
    return this.variant ? typed : this.libraryResult(typed, declared);
  }

  /** TypeScript sees `unknown` for a library function's own `T`. */
  private libraryResult(call: Expression, declared: Type): Expression {
    const { type } = call;
    if (declared.parameter) {
      const checked = coerce({ ...call, type: withNulls(ANY, type.nulls) }, type);
      return type.nulls === "never" && !isDynamic(type) ? converted("assert", checked, type) : checked;
    }
    return mentions(declared, this.callee.symbol.typeParameters)
      ? converted("view", { ...call, type: ANY }, type)
      : call;
  }
}

/** Where `T` has no fields to fill, the row is an Array instead. */
function rowResult(call: Expression): Expression {
  const { kind, symbol } = call.type;
  const hasFields = kind === "object" && symbol && !has(symbol, "abstract") && visibleFields(symbol).length > 0;
  const row = { ...call, type: withNulls(ANY, "never") };
  return hasFields ? coerce(row, withNulls(call.type, "never")) : row;
}

/** `module.name` or `module.Type.name`, for a log line. */
function callerName({ symbol }: Body): string {
  return [symbol.module.name, symbol.owner?.name, symbol.name].filter(Boolean).join(".");
}
