// Functions go between threads by name.
import { signaturesOf } from "../types/module.ts";
import { currentProgram, type Program } from "../types/program.ts";
import type { GclFunction, Signature } from "../types/signature.ts";
import { fault } from "../values/error.ts";

const found = new WeakMap<Program, Map<string, Signature>>();

export function functionName(value: GclFunction): string {
  const [signature] = signaturesOf(value);
  if (signature === undefined) throw fault("only a GCL function can be run as a job or task, or passed to one");
  return signature.qualifiedName;
}

/** By `module::name` or `module::Type::name`, or the same with dots. */
export function functionNamed(name: string): Signature {
  const program = currentProgram();
  const known = found.get(program)?.get(name);
  if (known !== undefined) return known;
  const signature = program.functions.find((each) => each.qualifiedName === name) ?? program.findFunction(name);
  if (signature === undefined) throw fault(`there is no function \`${name}\``);
  found.set(program, (found.get(program) ?? new Map<string, Signature>()).set(name, signature));
  return signature;
}
