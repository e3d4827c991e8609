// Decoders of values that refer to something else: node handles, functions, types and fields.
import { currentProgram } from "../types/program.ts";
import type { Field, Type, TypeDef } from "../types/type.ts";
import type { NodeHandle } from "../values/handle.ts";
import { type int, wrapToInt } from "../values/int.ts";
import { readText, stringOrMember } from "./scalars.ts";
import { Flaw } from "./scanner.ts";
import type { Decoder, JsonSource } from "./source.ts";

export function handleDecoder(type: Type): Decoder<NodeHandle> {
  const expected = `a \`${type.def.name}\` as 16 hex digits`;
  return stringOrMember(expected, "ref", (source) => {
    const digits = readText(source, expected);
    if (!/^[0-9a-f]{16}$/i.test(digits)) throw source.mismatch(expected, source.tokenStart);
    const Handle = type.def.implementation as new (id: int) => NodeHandle;
    const handle = new Handle(wrapToInt(BigInt(`0x${digits}`)));
    refuse(source, source.options.vetNode?.(handle, type));
    return handle;
  });
}

export function functionDecoder(): Decoder {
  return byName("a function", (name, source) => {
    const signature = currentProgram().findFunction(name);
    const value = signature?.spec.lambda ? undefined : signature?.value;
    if (value) refuse(source, source.options.vetFunction?.(value));
    return value;
  });
}

export function typeDecoder(): Decoder {
  return byName("a type", typeNamed);
}

export function fieldDecoder(): Decoder {
  return byName("a field", (name): Field | undefined => {
    const [module, type, ...rest] = name.split(/::|\./);
    return currentProgram().findType(module, type)?.field(rest.join("."));
  });
}

/** By `module::Name` or `module.Name`. A bare name is looked for in the project, since foreign JSON is full of them. */
export function typeNamed(name: string): TypeDef | undefined {
  const program = currentProgram();
  const parts = name.split(/::|\./);
  if (parts.length === 2) return program.findType(parts[0], parts[1]);
  const found = program.modules.flatMap(({ types }) => types.filter((def) => def.name === name));
  return found.length === 1 ? found[0] : undefined;
}

function byName(what: string, find: (name: string, source: JsonSource) => unknown): Decoder {
  const expected = `the name of ${what}`;
  return stringOrMember(expected, "fqn", (source) => {
    const found = find(readText(source, expected), source);
    if (found === undefined) throw source.mismatch(expected, source.tokenStart);
    return found;
  });
}

function refuse(source: JsonSource, reason: string | undefined): void {
  if (reason !== undefined) throw new Flaw("mismatch", source.tokenStart, reason);
}
