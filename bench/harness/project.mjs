// Builds the GCL programs that suites measure, away from the checkout.

import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runProcess } from "./measure.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** The built command line, for `runProcess({ args: [gclc, …] })`. */
export const gclc = join(root, "lib/cli/main.cjs");

/** A new empty folder that is removed when this process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "gclc-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Copies a project (a path or a file URL) to a scratch folder and builds it there. Gives `{ folder, bundle }`. */
export function buildProject(source) {
  const folder = scratchFolder();
  cpSync(source, folder, { recursive: true });
  // As in a project that has installed gclc, so that a suite can also import the generated modules.
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(root, join(folder, "node_modules/gclc"), "junction");
  runProcess({ args: [gclc, "build", folder] });
  return { folder, bundle: join(folder, "dist/project.js") };
}
