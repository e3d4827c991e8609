import { OutputClosed, writeError, writeOutput } from "../host/output.ts";
import type { Invocation } from "./commands.ts";
import { withRunner } from "./engine.ts";
import { describeFailure } from "./failure.ts";
import { findFunction, readArguments } from "./functions.ts";

/** `run [fn] [args…]`. The result is printed only once its transaction has committed. It ends when its tasks have. */
export async function run(invocation: Invocation): Promise<number> {
  const [name = "main", ...texts] = invocation.operands;
  const signature = findFunction(invocation.program, name);
  // A mistake in the arguments is reported before anything is opened.
  readArguments(signature, texts);
  const failures = await withRunner(invocation, async (runner) => {
    printResult(await runner.call({ name: signature.qualifiedName, texts, printsResult: true }));
    return runner.finishTasks();
  });
  for (const thrown of failures) {
    if (thrown instanceof OutputClosed) throw thrown;
    writeError(`error: ${describeFailure(thrown)}\n`);
  }
  return failures.length === 0 ? 0 : 1;
}

function printResult(printed: string): void {
  try {
    writeOutput(printed);
  } catch (error) {
    // The work is committed, and the exit code must say so whether or not anyone reads the result.
    if (!(error instanceof OutputClosed)) throw error;
  }
}
