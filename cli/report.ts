import { BuildError } from "../compiler/bundle/output-folder.ts";
import type { Diagnostic } from "../compiler/source/diagnostic.ts";
import { renderDiagnostics } from "../compiler/source/render.ts";
import { writeError } from "../runtime-lib/host/output.ts";
import { UsageError } from "../runtime-lib/launcher/usage.ts";

/** Writes diagnostics, and how many there are, to standard error. */
export function reportDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const counts = ["error", "warning"].flatMap((severity) => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return count === 0 ? [] : `${count} ${severity}${count === 1 ? "" : "s"}`;
  });
  if (counts.length > 0) writeError(`${renderDiagnostics(diagnostics)}${counts.join(", ")}\n`);
}

/** What the user or the system caused is told in a line. Anything else is a bug, and keeps its stack for the report. */
export function reportFailure(error: unknown): void {
  const { message, stack, syscall } = error as NodeJS.ErrnoException;
  const isExpected = error instanceof UsageError || error instanceof BuildError || syscall !== undefined;
  console.error(isExpected ? `error: ${message}` : `error: gclc has a bug; please report it with this text:\n${stack}`);
}
