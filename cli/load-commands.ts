// Half of a small build would go to reading and parsing JavaScript. So the commands and the compiler come as one file
// (`build.mjs`), and V8's code is kept for that and for ts-morph. This changes how the whole process loads ts-morph,
// which is why the command does it, and the library does not.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { compileCached } from "../runtime-lib/launcher/code-cache.ts";

const TS_MORPH = /node_modules[\\/](ts-morph|@ts-morph[\\/]common)[\\/]dist[\\/]/;

/** The code that is kept has only the functions that ran, so each command has its own. */
export function loadCommands(command: string | undefined): typeof import("./commands.ts") {
  const require = createRequire(import.meta.url);
  const commands = require.resolve("./commands.cjs");
  const loadPlainly = require.extensions[".js"];
  require.extensions[".js"] = (module, file) => {
    if (file === commands) loadCached(module, file, command);
    else if (TS_MORPH.test(file)) loadCached(module, file);
    else loadPlainly(module, file);
  };
  return require(commands);
}

function loadCached(module: NodeJS.Module, file: string, variant = ""): void {
  const { createHash } = process.getBuiltinModule("node:crypto");
  const { size, mtimeMs } = statSync(file);
  const id = createHash("sha256").update(`${file} ${size} ${mtimeMs} ${variant}`).digest("hex").slice(0, 32);
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "utf8")}\n})`;
  const run = compileCached(source, file, id).script.runInThisContext();
  run.call(module.exports, module.exports, createRequire(file), module, file, path.dirname(file));
}
