// Calls whose target is known only when they run. Arguments and results are as an `any` holds them.
import { signaturesOf } from "../types/module.ts";
import type { GclFunction, Parameter, Signature } from "../types/signature.ts";
import type { Type } from "../types/type.ts";
import { fromAny, is, isInt, typeName, typeOf } from "../values/cast.ts";
import { fault, type GclError } from "../values/error.ts";
import { toAny } from "../values/float.ts";

type Callable = (this: unknown, ...args: unknown[]) => unknown;

/** Calls a function value. */
export function call(callee: unknown, args: readonly unknown[]): unknown {
  if (typeof callee !== "function") throw fault(`a \`${typeName(callee)}\` cannot be called`);
  const overloads = signaturesOf(callee as GclFunction);
  if (overloads.length === 0) return callee(...args) ?? null;
  if (overloads.length === 1 && takesAsGiven(overloads[0], args)) {
    return resultOf(overloads[0], spread(callee as Callable, args), undefined);
  }
  return callDeclared(choose(overloads, args, undefined), args);
}

/** Whether the arguments need no conversion, and nothing else has to be passed: true of most calls. */
function takesAsGiven({ parameters, owner }: Signature, args: readonly unknown[]): boolean {
  if (owner !== undefined || args.length !== parameters.length) return false;
  for (let i = 0; i < args.length; i++) {
    if (!isHeldAs(args[i], parameters[i].type)) return false;
  }
  return true;
}

function isHeldAs(value: unknown, type: Type): boolean {
  switch (type.kind) {
    case "int":
      return isInt(value);
    case "float":
      return typeof value === "number";
    case "string":
      return typeof value === "string";
    default:
      return is(value, type);
  }
}

/** `callee(...args)`, which V8 cannot inline. */
function spread(callee: Callable, args: readonly unknown[]): unknown {
  if (args.length === 1) return callee(args[0]);
  return args.length === 2 ? callee(args[0], args[1]) : callee(...args);
}

/** Calls a function whose declaration is at hand, which spares looking through all the libraries for it. */
export function callDeclared(signature: Signature, args: readonly unknown[]): unknown {
  const holder = signature.spec.takesType ? signature.owner?.type : undefined;
  const fitted = fitArguments(signature, args, holder);
  const chosen = signature.value as Callable;
  return resultOf(signature, holder ? chosen(holder, ...fitted) : chosen(...fitted), holder);
}

/** Calls a method, or else the function that a field of that name holds. */
export function invoke(receiver: unknown, name: string, args: readonly unknown[]): unknown {
  const holder = typeOf(receiver);
  const { def } = holder;
  const overloads = def.methods(name);
  if (overloads.length === 0) {
    const field = def.field(name);
    if (!field) throw fault(`\`${typeName(receiver)}\` has no method \`${name}\``);
    return call((receiver as Record<string, unknown>)[field.property], args);
  }
  const signature = choose(overloads, args, holder);
  const fitted = fitArguments(signature, args, holder);
  const { implementation } = def;
  // A primitive has no class to hold its methods, so they take it as their first argument.
  const result =
    typeof implementation === "function"
      ? (receiver as Record<string, Callable>)[signature.property](...fitted)
      : (implementation as Record<string, Callable>)[signature.property](fromAny(receiver, holder), ...fitted);
  return resultOf(signature, result, holder);
}

function choose(overloads: readonly Signature[], args: readonly unknown[], holder: Type | undefined): Signature {
  if (overloads.length === 1) return overloads[0];
  const sameCount = overloads.filter(({ parameters }) => parameters.length === args.length);
  const accepting = (widen: boolean): Signature | undefined =>
    sameCount.find(({ parameters }) => parameters.every((each, i) => fits(args[i], typeFor(each, holder), widen)));
  return accepting(false) ?? accepting(true) ?? sameCount[0] ?? overloads[0];
}

function fits(value: unknown, type: Type, widen: boolean): boolean {
  if (value === null) return type.nullable;
  return is(value, type) || (widen && type.kind === "float" && isInt(value));
}

function typeFor({ type }: Parameter, holder: Type | undefined): Type {
  if (type.kind !== "slot" || !holder) return type;
  // Whether a collection takes nulls depends on the type that it is reached through, and `any` allows them.
  return holder.resolve(type).orNull;
}

function fitArguments(signature: Signature, args: readonly unknown[], holder: Type | undefined): readonly unknown[] {
  const { parameters } = signature;
  if (args.length !== parameters.length) {
    const expected = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    throw fault(`\`${signature.localName}\` takes ${expected}, not ${args.length}`);
  }
  // Most arguments are held as they are given, and then the array serves as it is.
  let fitted = args;
  for (let i = 0; i < args.length; i++) {
    const type = typeFor(parameters[i], holder);
    if (!fits(args[i], type, true)) throw misfit(signature, parameters[i], type, args[i]);
    if (type.kind === "float") fitted = fitted.with(i, fromAny(args[i], type));
  }
  return fitted;
}

function misfit({ localName }: Signature, { name }: Parameter, type: Type, value: unknown): GclError {
  return fault(`\`${localName}\` expected \`${type.nonNull}\` for \`${name}\`, found \`${typeName(value)}\``);
}

function resultOf({ result }: Signature, value: unknown, holder: Type | undefined): unknown {
  if (!result) return value ?? null;
  return toAny(value, result.kind === "slot" && holder ? holder.resolve(result) : result);
}
