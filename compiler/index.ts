// `gclc`: the compiler as a library.
import type { BuildOptions } from "./bundle/layout.ts";
import { check as checkProject } from "./compile.ts";
import { diskFiles, memoryFiles } from "./project/files.ts";
import { type LoadOptions, loadProject } from "./project/load.ts";
import { type Diagnostic, hasErrors } from "./source/diagnostic.ts";
import { type DiagnosticJson, diagnosticsToJson, renderDiagnostics } from "./source/render.ts";

export type { BuildOptions, DiagnosticJson as Diagnostic };

export interface CheckOptions extends LoadOptions {
  /** The project's folder. Default: the working folder. */
  readonly directory?: string;
  /** The project's sources by path, to be checked instead of a folder. */
  readonly files?: Readonly<Record<string, string>>;
}

export interface Report {
  /** Whether there is no error. */
  readonly ok: boolean;
  /** Errors and warnings, by file and place. */
  readonly diagnostics: readonly DiagnosticJson[];
  /** The same as the command line shows them. */
  readonly text: string;
}

/** Finds a project's errors and warnings, and writes nothing. */
export function check(options: CheckOptions = {}): Report {
  const files = options.files ? memoryFiles(options.files) : diskFiles(options.directory ?? ".");
  return reportOf(checkProject(loadProject(files, options)).diagnostics);
}

/** Checks a project and, if it has no error, writes its TypeScript and its bundle. */
export async function build(options: BuildOptions = {}): Promise<Report> {
  // Whoever only checks is spared loading esbuild.
  const { build } = await import("./build.ts");
  return reportOf((await build(options)).diagnostics);
}

function reportOf(diagnostics: readonly Diagnostic[]): Report {
  return {
    ok: !hasErrors(diagnostics),
    diagnostics: diagnosticsToJson(diagnostics),
    text: renderDiagnostics(diagnostics),
  };
}
