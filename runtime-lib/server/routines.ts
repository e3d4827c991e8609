// The part of a request that runs on a worker, inside its transaction.
import { callDeclared } from "../dynamic/calls.ts";
import { readGcbFile } from "../gcb/stream.ts";
import { enterGraph } from "../graph/current.ts";
import { JsonError, type JsonOptions, type JsonText, parseArguments, parseJson } from "../json/read.ts";
import type { Claims } from "../security/tokens.ts";
import { duringVisit, LoginRefused, type Visit } from "../security/visit.ts";
import { spawnTask } from "../std/runtime/task.ts";
import { Refusal } from "../tasks/failure.ts";
import { functionNamed } from "../tasks/functions.ts";
import { jsonText } from "../text/text.ts";
import type { Signature } from "../types/signature.ts";
import type { Type } from "../types/type.ts";
import { GclArray } from "../values/array.ts";
import { toAny } from "../values/float.ts";
import type { NodeHandle } from "../values/handle.ts";

/** It is cloned for every request, so what does not apply is left out. */
export interface RequestInput {
  readonly name: string;
  readonly body: JsonText;
  /** The body is the only argument. */
  takesBody?: true;
  /** The call is spawned, and the answer is its `Task`, or that task's id. */
  spawn?: { readonly answer: "task" | "id"; readonly dropsWrites: boolean };
  isAdmin?: true;
  seesOnlyOwnTasks?: true;
  claims?: Claims;
}

/** The JSON of the result, alone unless there is a cookie to set. */
export type RequestOutput = string | { readonly json: string; readonly cookie: string };

const FOR_ADMIN: JsonOptions = { origin: "arguments", vetNode };
const FOR_OTHERS: JsonOptions = { ...FOR_ADMIN, vetFunction: () => "only an `admin` may pass a function" };

export function answerRequest(input: RequestInput): RequestOutput {
  const { name, spawn, claims, seesOnlyOwnTasks = false } = input;
  const signature = functionNamed(name);
  const args = readArguments(signature, input);
  if (spawn !== undefined) {
    const task = spawnTask(signature.value, GclArray.from(args), spawn.dropsWrites);
    return jsonText(spawn.answer === "id" ? task.task_id : task);
  }
  const visit: Visit = { claims, seesOnlyOwnTasks };
  try {
    const json = jsonText(duringVisit(visit, () => callDeclared(signature, args)));
    return visit.cookie === undefined ? json : { json, cookie: visit.cookie };
  } catch (error) {
    throw error instanceof LoginRefused ? new Refusal(401, error.message) : error;
  }
}

/** A task's result can be large, so it is turned into JSON away from the main thread. */
export function readResultAsJson(path: string): string {
  return jsonText(readGcbFile(path));
}

function readArguments({ parameters }: Signature, { body, takesBody, isAdmin }: RequestInput): unknown[] {
  const options = isAdmin ? FOR_ADMIN : FOR_OTHERS;
  try {
    const values =
      takesBody && body.length > 0
        ? [parseJson(body, parameters[0].type, { ...options, origin: parameters[0].name })]
        : parseArguments(body, parameters, options);
    return values.map((value, index) => toAny(value, parameters[index].type));
  } catch (error) {
    throw error instanceof JsonError ? new Refusal(400, error.message) : error;
  }
}

/** The reason is the same for a missing node and for one of another type, so it tells nothing about the graph. */
function vetNode({ id }: NodeHandle, declared: Type): string | undefined {
  const actual = enterGraph().findNodeType(id);
  return actual !== null && fits(actual, declared) ? undefined : `there is no \`${declared.nonNull}\` with this id`;
}

function fits(actual: Type, declared: Type): boolean {
  if (declared.kind === "any") return true;
  if (actual.def !== declared.def) return declared.args.length === 0 && actual.def.extends(declared.def);
  return declared.args.every((arg, index) => fits(actual.args[index], arg));
}
