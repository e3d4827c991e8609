// Calls, and the literals that call constructors.
import type { Call, Expression } from "../check/typed.ts";
import { type FunctionSymbol, lineOf, marked, type TypeSymbol } from "../names/symbols.ts";
import { cellCall } from "./cells.ts";
import { atom, type Code } from "./code.ts";
import { expression, member, operand, receiver } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { braces, mark, parentheses } from "./layout.ts";
import { access, hasOps, propertyName } from "./names.ts";

export function functionValue({ output }: Frame, symbol: FunctionSymbol, variant = ""): string {
  if (!symbol.owner) return output.reference(symbol, false, variant);
  return `${output.reference(symbol.owner)}${access(`${propertyName(symbol)}${variant}`)}`;
}

export function call(frame: Frame, node: Expression & Call, use: "value" | "effect"): Code {
  const cell = cellCall(frame, node, use);
  if (cell) return cell;
  if (frame.escapes.isGlance(node)) return atom(`${receiver(frame, node.receiver!)}.${mark(node.span)}$glance()`);
  const { symbol, variant = "" } = node;
  const typed = frame.output.program.functions.get(symbol);
  const isMethod = node.receiver !== undefined && !hasOps(symbol.owner!);
  const callee = isMethod
    ? `${receiver(frame, node.receiver)}${access(`${propertyName(symbol)}${variant}`).replace(/^\.?/, `$&${mark(node.span)}`)}`
    : `${mark(node.span)}${functionValue(frame, symbol, variant)}`;
  const args = [...(node.receiver && !isMethod ? [node.receiver] : []), ...node.args].map((arg) =>
    frame.escapes.isUnshared(node, arg, use)
      ? `${frame.output.runtime("unshared")}(${operand(frame, arg)})`
      : operand(frame, arg),
  );
  if (typed?.needsTypes) args.push(...node.typeArguments.map((type) => frame.descriptor(type)));
  const code = atom(`${callee}${frame.output.typeArguments(node.typeArguments)}${parentheses(args)}`);
  if (use === "effect" || symbol.result || typed?.returnsValue) return code;
  // What gives nothing in JavaScript gives null in GCL.
  return atom(`${frame.output.runtime("orNull")}(${code.text})`);
}

/** Whether objects carry a `$type` of their own, which their constructor then takes. */
export function hasOwnType(symbol: TypeSymbol): boolean {
  return lineOf(symbol).some(({ parameters }) => parameters.length > 0);
}

export function construction(frame: Frame, { type, fields, span }: Expression & { kind: "object" }): Code {
  const { output } = frame;
  const args = [braces(fields.map(([field, value]) => member(propertyName(field), operand(frame, value))))];
  if (type.args.length > 0) args.push(frame.descriptor(type));
  return atom(`${mark(span)}new ${output.classOf(type)}${output.typeArguments(type.args)}(${args.join(", ")})`);
}

export function collection(frame: Frame, { type, items, span }: Expression & { kind: "collection" }): Code {
  const { output } = frame;
  const maker = marked(type.symbol!, "builtin") ? `new ${output.classOf(type)}` : `${output.classOf(type)}.$of`;
  return atom(
    `${mark(span)}${maker}${output.typeArguments(type.args)}(${frame.descriptor(type)}, ${expression(frame, items).text})`,
  );
}
