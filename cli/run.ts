// The bundle's own commands, after a build if one is needed.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { type BuildOptions, Layout } from "../compiler/bundle/layout.ts";
import { splitCommandLine } from "../runtime-lib/launcher/options.ts";
import { type BuildFlags, buildOptions } from "./flags.ts";
import { startBundle } from "./start.ts";

export async function runCommand(name: string, args: readonly string[], flags: BuildFlags): Promise<void> {
  const [first] = splitCommandLine(args).operands;
  const options = buildOptions(first?.endsWith(".gcl") ? first : ".", flags);
  if (flags.watch) return (await import("./serve.ts")).serveAndWatch(options, args);
  const layout = new Layout(name === "test" ? forTests(options) : options);
  if (layout.isUpToDate() || (await rebuild(layout.options))) startBundle(layout.bundle, [name, ...args]);
  else process.exitCode = 1;
}

/** Tests are built apart, so that they never end up in `dist/`. */
function forTests(options: BuildOptions): BuildOptions {
  const folder = mkdtempSync(path.join(tmpdir(), "gclc-test-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return { ...options, tests: true, genDir: path.join(folder, "gen"), outDir: path.join(folder, "dist") };
}

async function rebuild(options: BuildOptions): Promise<boolean> {
  const [{ build }, { reportDiagnostics }] = await Promise.all([import("../compiler/build.ts"), import("./report.ts")]);
  const { diagnostics, bundle } = await build(options);
  reportDiagnostics(diagnostics);
  return bundle !== undefined;
}
