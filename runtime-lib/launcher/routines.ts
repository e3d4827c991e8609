// What the calls of the commands do, and the worker thread that does it.
import { callDeclared } from "../dynamic/calls.ts";
import { initializeVariables } from "../graph/variables.ts";
import { $module as runtimeLibrary } from "../libraries/runtime.gen.ts";
import { mounts } from "../server/mounts.ts";
import { answerRequest, readResultAsJson } from "../server/routines.ts";
import { functionNamed } from "../tasks/functions.ts";
import { runPoolWorker } from "../tasks/pool/worker.ts";
import { runTask } from "../tasks/results.ts";
import { text } from "../text/text.ts";
import { currentProgram, type Program } from "../types/program.ts";
import { readArguments } from "./functions.ts";

export interface FunctionCall {
  readonly name: string;
  /** The arguments, as they were typed. */
  readonly texts: readonly string[];
  readonly printsResult?: boolean;
}

/** Gives what is to be printed. */
export function callFunction({ name, texts, printsResult }: FunctionCall): string {
  const signature = functionNamed(name);
  const result = callDeclared(signature, readArguments(signature, texts));
  return result === null || !printsResult ? "" : `${text(result)}\n`;
}

export function initialize(_: null): void {
  initializeVariables(currentProgram());
}

export function joinPool(program: Program, data: unknown): Promise<void> {
  program.include(runtimeLibrary);
  const mounted = [...mounts.values()].map(({ answer }) => answer);
  return runPoolWorker(program, data, [callFunction, initialize, runTask, answerRequest, readResultAsJson, ...mounted]);
}
