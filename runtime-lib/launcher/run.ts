import { callDeclared } from "../dynamic/calls.ts";
import { OutputClosed, writeOutput } from "../host/output.ts";
import { text } from "../text/text.ts";
import type { Invocation } from "./commands.ts";
import { findFunction, readArguments } from "./functions.ts";
import { withGraph } from "./graph.ts";

/** `run [fn] [args…]`. The result is printed only once its transaction has committed. */
export async function run(invocation: Invocation): Promise<number> {
  const [name = "main", ...texts] = invocation.operands;
  const signature = findFunction(invocation.program, name);
  const printed = await withGraph(invocation, (transact) =>
    transact(() => {
      const result = callDeclared(signature, readArguments(signature, texts));
      return result === null ? "" : `${text(result)}\n`;
    }),
  );
  try {
    writeOutput(printed);
  } catch (error) {
    // The work is committed, and the exit code must say so whether or not anyone reads the result.
    if (!(error instanceof OutputClosed)) throw error;
  }
  return 0;
}
