import path from "node:path";
import { type BuildResult, build } from "../compiler/build.ts";
import { watch } from "../compiler/watch.ts";
import { type BuildFlags, buildOptions } from "./flags.ts";
import { reportDiagnostics, reportFailure } from "./report.ts";

export async function buildCommand(place: string, flags: BuildFlags): Promise<void> {
  const options = buildOptions(place, flags);
  if (flags.watch) {
    console.log("watching for changes; stop with Ctrl+C");
    return watch(options, { built: reportBuild, failed: reportFailure });
  }
  const result = await build(options);
  reportBuild(result, performance.now());
  if (result.bundle === undefined) process.exitCode = 1;
}

export function reportBuild({ diagnostics, bundle }: BuildResult, milliseconds: number): void {
  reportDiagnostics(diagnostics);
  if (bundle !== undefined) console.log(`built ${path.relative(".", bundle)} in ${Math.round(milliseconds)} ms`);
}
