// What type parameters stand for in a call or a literal.
import { type FunctionSymbol, isInstanceMethod, type TypeParameter } from "../names/symbols.ts";
import { ANY, bindingsOf, join, type Type, upcast, withNulls } from "../names/types.ts";
import type { Expression } from "./typed.ts";

export interface Callee {
  readonly symbol: FunctionSymbol;
  readonly receiver?: Expression;
  /** The type before `::`, if its arguments were written. */
  readonly on?: Type;
  /** The type of the place that the result goes to. */
  readonly expected?: Type;
}

type Bindings = Map<TypeParameter, Type>;

/** The parameters that a call has to find. */
function unknownsOf({ symbol }: Callee): readonly TypeParameter[] {
  return [...(isInstanceMethod(symbol) ? [] : (symbol.owner?.parameters ?? [])), ...symbol.typeParameters];
}

/** What is known before the arguments are: from the receiver, the type that is written, or a new object's place. */
export function knownBindings(callee: Callee): Bindings {
  const { symbol, receiver, on, expected } = callee;
  const source = receiver?.type ?? on;
  if (source) return bindingsOf(source);
  const makesOwner = symbol.owner && symbol.result?.symbol === symbol.owner;
  return makesOwner ? bindingsFromPlace(symbol.result!, unknownsOf(callee), expected) : new Map();
}

/** What `unknowns` must be for `type` to go into a place. A bare `any?` in the place says nothing. */
export function bindingsFromPlace(type: Type, unknowns: readonly TypeParameter[], place: Type | undefined): Bindings {
  const bindings: Bindings = new Map();
  const seen = place?.symbol && upcast(type, place.symbol);
  if (seen) matchArguments(seen, place, unknowns, bindings);
  for (const [parameter, bound] of bindings) {
    if (bound.kind === "any" && bound.nulls === "maybe") bindings.delete(parameter);
  }
  return bindings;
}

export function inferBindings(callee: Callee, args: readonly Expression[]): Bindings {
  const bindings = knownBindings(callee);
  const unknowns = unknownsOf(callee).filter((parameter) => !bindings.has(parameter));
  const declared = callee.symbol.parameters.map(({ type }) => type);
  // An `Array<T>` or a `typeof T` fixes its `T`; plain `T`s only have to agree with each other.
  declared.forEach((type, i) => {
    const actual = type.symbol ? upcast(args[i].type, type.symbol) : args[i].type;
    if (actual?.kind === type.kind) matchArguments(type, actual, unknowns, bindings);
  });
  for (const parameter of unknowns.filter((each) => !bindings.has(each))) {
    const given = declared.flatMap((type, i) =>
      type.parameter === parameter ? [withoutMark(args[i].type, type)] : [],
    );
    const joined = given.length > 0 ? given.reduce(join) : ANY;
    bindings.set(parameter, joined.kind === "null" || joined.kind === "error" ? ANY : joined);
  }
  return bindings;
}

export function unknownsAsAny(callee: Callee, bindings: Bindings): Bindings {
  return new Map([...unknownsOf(callee).map((parameter) => [parameter, ANY] as const), ...bindings]);
}

function matchArguments(declared: Type, actual: Type, unknowns: readonly TypeParameter[], bindings: Bindings): void {
  declared.args.forEach((arg, i) => {
    const other = actual.args[i];
    if (!other) return;
    if (arg.parameter && unknowns.includes(arg.parameter) && !bindings.has(arg.parameter)) {
      bindings.set(arg.parameter, withoutMark(other, arg));
    } else if (arg.symbol && arg.symbol === other.symbol) {
      matchArguments(arg, other, unknowns, bindings);
    }
  });
}

/** A `T?` accounts for the `?` of what it is given. */
function withoutMark(actual: Type, declared: Type): Type {
  return declared.nulls === "maybe" && actual.kind !== "null" ? withNulls(actual, "never") : actual;
}
