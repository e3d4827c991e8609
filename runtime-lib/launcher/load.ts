// Loads the runtime for `dist/project.js`. Parsing it would take as long as Node takes to start, so V8's code for it is
// kept between runs. This is bundled with the program, and so imports nothing else of the runtime.
import { compileCached } from "./code-cache.ts";

const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

/** Gives the runtime's modules. `name` is its file, beside the bundle. */
export function loadRuntime(name: string, require: NodeJS.Require, bundle: string): unknown {
  const folder = path.dirname(bundle);
  const filename = path.join(folder, name);
  const source = readOrExit(filename);
  // The first line ends with a hash of the rest.
  const [id] = /\w{32}$/m.exec(source.slice(0, 100)) ?? [];
  const { script, save } = compileCached(source, filename, id);
  const modules = script.runInThisContext()(require, folder);
  // Threads may follow long before the process ends.
  save();
  return modules;
}

function readOrExit(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch (error) {
    console.error(`error: the program's runtime cannot be read; copy its whole folder (${(error as Error).message})`);
    process.exit(1);
  }
}
