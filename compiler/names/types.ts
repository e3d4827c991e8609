// Static types, and the operations on them that need no context.
import {
  type FunctionSymbol,
  isBuiltin,
  isInstanceMethod,
  lineOf,
  type TypeParameter,
  type TypeSymbol,
} from "./symbols.ts";

export type TypeKind =
  | "any"
  | "null"
  | "bool"
  | "int"
  | "float"
  | "char"
  | "String"
  | "time"
  | "duration"
  | "geo"
  | "function"
  | "type"
  | "field"
  | "enum"
  | "node"
  | "object"
  | "parameter"
  /** Of something already reported. It fits everywhere, so that one mistake gives one message. */
  | "error";

/**
 * Whether a value can be null. GCL has values that are declared non-null and may be null all the same (`x!!`, an
 * array's element): those are `unsure`, and are tested when used, like `maybe`, but with no warning.
 */
export type Nulls = "never" | "unsure" | "maybe";

export interface Type {
  readonly kind: TypeKind;
  readonly nulls: Nulls;
  /** For an enum, a node or an object. */
  readonly symbol?: TypeSymbol;
  /** For `typeof T`, which is of kind `type`, the `T`. */
  readonly args: readonly Type[];
  readonly parameter?: TypeParameter;
  /** An `any` that is known to hold an int or a float. */
  readonly numeric?: boolean;
}

export function primitive(kind: TypeKind): Type {
  return { kind, nulls: "never", args: [] };
}

export const BOOL = primitive("bool");
export const INT = primitive("int");
export const FLOAT = primitive("float");
export const STRING = primitive("String");
export const TIME = primitive("time");
export const DURATION = primitive("duration");
export const FUNCTION = primitive("function");
export const ERROR = primitive("error");
export const NULL = withNulls(primitive("null"), "maybe");
/** `any?` */
export const ANY = withNulls(primitive("any"), "maybe");
export const NUMERIC: Type = { ...primitive("any"), numeric: true };

export function withNulls(type: Type, nulls: Nulls): Type {
  return type.nulls === nulls || type.kind === "error" ? type : { ...type, nulls };
}

const NULLS_ORDER: readonly Nulls[] = ["never", "unsure", "maybe"];

export function weaker(a: Nulls, b: Nulls): Nulls {
  return NULLS_ORDER.indexOf(a) > NULLS_ORDER.indexOf(b) ? a : b;
}

export function stronger(a: Nulls, b: Nulls): Nulls {
  return weaker(a, b) === a ? b : a;
}

/** The type, with at least this much doubt. */
export function doubted(type: Type, nulls: Nulls): Type {
  return withNulls(type, weaker(type.nulls, nulls));
}

export function instanceOf(symbol: TypeSymbol, args: readonly Type[] = symbol.parameters.map(() => ANY)): Type {
  const { typeKind: kind } = symbol;
  if (kind === "null") return NULL;
  return kind === "object" || kind === "node" || kind === "enum"
    ? { kind, nulls: "never", symbol, args }
    : primitive(kind);
}

/** A `T` can stand for a nullable type, so its values are never sure. */
export function parameterType(parameter: TypeParameter): Type {
  return { kind: "parameter", nulls: "unsure", args: [], parameter };
}

/** The type of `this`. */
export function selfType(symbol: TypeSymbol): Type {
  return instanceOf(symbol, symbol.parameters.map(parameterType));
}

/** Whether values are held as an `any` holds them, and looked at when the program runs. */
export function isDynamic(type: Type): boolean {
  return type.kind === "any" || type.kind === "parameter";
}

export function isNumber(type: Type): boolean {
  return type.kind === "int" || type.kind === "float";
}

export type Bindings = ReadonlyMap<TypeParameter, Type>;

export function substitute(type: Type, bindings: Bindings): Type {
  const bound = type.parameter && bindings.get(type.parameter);
  if (bound) return type.nulls === "maybe" ? withNulls(bound, "maybe") : bound;
  return type.args.length === 0 ? type : { ...type, args: type.args.map((arg) => substitute(arg, bindings)) };
}

/** What the parameters of a type and of all its ancestors stand for. */
export function bindingsOf(type: Type): Map<TypeParameter, Type> {
  const bindings = new Map<TypeParameter, Type>();
  for (let each: Type | undefined = type; each?.symbol; each = parentOf(each)) {
    for (const parameter of each.symbol.parameters) bindings.set(parameter, each.args[parameter.index]);
  }
  return bindings;
}

function parentOf({ symbol, args }: Type): Type | undefined {
  return (
    symbol?.parent && substitute(symbol.parent, new Map(symbol.parameters.map((each) => [each, args[each.index]])))
  );
}

/** `type` seen as one of its ancestors, or as itself. */
export function upcast(type: Type, ancestor: TypeSymbol | undefined): Type | undefined {
  let each: Type | undefined = type;
  while (each && each.symbol !== ancestor) each = parentOf(each);
  return each?.symbol && withNulls(each, type.nulls);
}

export function mentions(type: Type, parameters: readonly TypeParameter[]): boolean {
  return type.parameter ? parameters.includes(type.parameter) : type.args.some((arg) => mentions(arg, parameters));
}

/** The same but for whether the value itself can be null. */
export function sameBase(a: Type, b: Type): boolean {
  if (a.kind !== b.kind || a.symbol !== b.symbol || a.parameter !== b.parameter) return false;
  return a.kind === "type" || a.args.every((arg, i) => same(arg, b.args[i]));
}

export function same(a: Type, b: Type): boolean {
  return a.nulls === b.nulls && a.numeric === b.numeric && sameBase(a, b);
}

/** The narrowest type that holds the values of both, with no conversion of their meaning. */
export function join(a: Type, b: Type): Type {
  if (a.kind === "error" || b.kind === "error") return a.kind === "error" ? b : a;
  return withNulls(joinBases(a, b), weaker(a.nulls, b.nulls));
}

function joinBases(a: Type, b: Type): Type {
  if (a.kind === "null" || b.kind === "null") return a.kind === "null" ? b : a;
  if (a.kind === "type" && b.kind === "type") return primitive("type");
  if (sameBase(a, b) && a.numeric === b.numeric) return a;
  if ((isNumber(a) || a.numeric) && (isNumber(b) || b.numeric)) return NUMERIC;
  const shared = a.symbol && lineOf(a.symbol).find((ancestor) => upcast(b, ancestor));
  if (!shared) return ANY;
  const [first, second] = [upcast(a, shared)!, upcast(b, shared)!];
  const joinArgument = (arg: Type, other: Type): Type => (sameBase(arg, other) ? doubted(arg, other.nulls) : ANY);
  return { ...first, args: first.args.map((arg, i) => joinArgument(arg, second.args[i])) };
}

/** As GCL writes it. */
export function show(type: Type): string {
  const name = type.symbol?.name ?? type.parameter?.name ?? type.kind;
  const plain = type.kind === "type" || type.args.every((arg) => same(arg, ANY));
  const args = plain ? "" : `<${type.args.map(show).join(", ")}>`;
  return `${name}${args}${type.nulls === "maybe" && type.kind !== "null" ? "?" : ""}`;
}

/** For a message that is not about nulls. */
export function quoted(type: Type): string {
  return `\`${show(withNulls(type, "never"))}\``;
}

/** Whether a library's static function is given the type that it is called on. */
export function takesType(symbol: FunctionSymbol): boolean {
  const { owner, parameters, result } = symbol;
  if (!owner || !isBuiltin(symbol) || isInstanceMethod(symbol)) return false;
  return [...parameters.map(({ type }) => type), result ?? ANY].some((type) => mentions(type, owner.parameters));
}

/** Whether a function takes or gives this declared type as its object holds it, rather than as an `any` does. */
export function isSlot(symbol: FunctionSymbol, declared: Type): boolean {
  return isBuiltin(symbol) && declared.parameter?.owner !== undefined;
}
