// From what a user types to a function and its arguments.
import { parseJson } from "../json/read.ts";
import { suggest } from "../text/suggest.ts";
import type { Program } from "../types/program.ts";
import type { Parameter, Signature } from "../types/signature.ts";
import type { Kind } from "../types/type.ts";
import { Abort, toGclError } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import { UsageError } from "./usage.ts";

const MOST_LISTED = 8;
const TEXTUAL_KINDS = new Set<Kind>(["string", "char", "time", "enum", "any"]);

/** By `name`, `module::name`, `Type::name` or `module::Type::name`, or the same with dots. */
export function findFunction(program: Program, written: string): Signature {
  const name = written.replaceAll(".", "::");
  const functions = program.functions.filter(({ spec }) => !spec.lambda);
  const qualified = functions.find(({ qualifiedName }) => qualifiedName.replaceAll(".", "::") === name);
  const local = functions.filter(({ localName }) => localName === name);
  const found = qualified ?? local.find(({ module }) => module === program.modules[0]);
  if (found !== undefined || local.length === 1) return found ?? local[0];
  if (local.length > 1)
    throw new UsageError(`several modules have a function \`${written}\`; name one:${listed(local)}`);

  const near = nearMatches(name.split("::").at(-1)!, functions);
  const advice = near.length > 0 ? `; did you mean:${listed(near)}` : `; the program has:${listed(functions)}`;
  throw new UsageError(`there is no function \`${written}\`${functions.length > 0 ? advice : ""}`);
}

function nearMatches(wanted: string, functions: readonly Signature[]): Signature[] {
  return functions.filter(({ name }) => name.includes(wanted) || suggest(wanted, [name]) !== undefined);
}

function listed(functions: readonly Signature[]): string {
  const lines = functions.slice(0, MOST_LISTED).map((signature) => `\n  ${heading(signature)}`);
  return lines.join("") + (functions.length > MOST_LISTED ? `\n  and ${functions.length - MOST_LISTED} more` : "");
}

function heading({ qualifiedName, parameters }: Signature): string {
  return `${qualifiedName}(${parameters.map(({ name, type }) => `${name}: ${type}`).join(", ")})`;
}

/** The arguments as an `any` holds them. Nullable ones at the end may be left out. */
export function readArguments(signature: Signature, texts: readonly string[]): unknown[] {
  const { parameters } = signature;
  if (texts.length > parameters.length) throw new UsageError(`too many arguments for ${heading(signature)}`);
  return parameters.map((parameter, index) => {
    if (index < texts.length) return readArgument(parameter, texts[index]);
    if (parameter.type.nullable) return null;
    throw new UsageError(`the argument \`${parameter.name}\` of ${heading(signature)} is missing`);
  });
}

/** JSON; or, where JSON would have a string, that string without its quotes, which a shell would eat. */
function readArgument({ name, type }: Parameter, text: string): unknown {
  let problem = "";
  for (const json of TEXTUAL_KINDS.has(type.kind) ? [text, JSON.stringify(text)] : [text]) {
    try {
      return toAny(parseJson(json, type), type);
    } catch (error) {
      if (error instanceof Abort) throw error;
      problem = toGclError(error).message;
    }
  }
  throw new UsageError(`the argument \`${name}\` must be \`${type}\`: ${problem}`);
}
