import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";

/** Runs it in this process, as Node runs a CommonJS file: a second process would double the time to start. */
export function startBundle(bundle: string, args: readonly string[]): void {
  process.argv = [process.execPath, bundle, ...args];
  const start = compileFunction(readFileSync(bundle, "utf8"), ["require", "__filename"], { filename: bundle });
  start(createRequire(bundle), bundle);
}
