import { check } from "../compiler/compile.ts";
import { diskFiles } from "../compiler/project/files.ts";
import { loadProject } from "../compiler/project/load.ts";
import { hasErrors } from "../compiler/source/diagnostic.ts";
import { diagnosticsToJson } from "../compiler/source/render.ts";
import { buildOptions, type CheckFlags } from "./flags.ts";
import { reportDiagnostics } from "./report.ts";

export function checkCommand(place: string, flags: CheckFlags): void {
  const options = buildOptions(place, flags);
  const { diagnostics } = check(loadProject(diskFiles(options.directory ?? "."), { ...options, tests: true }));
  if (flags.format === "json") console.log(JSON.stringify(diagnosticsToJson(diagnostics), null, 2));
  else reportDiagnostics(diagnostics);
  if (flags.strict ? diagnostics.length > 0 : hasErrors(diagnostics)) process.exitCode = 1;
}
