// Loads the runtime for `dist/project.js`. Parsing it would take as long as Node takes to start, so V8's code for it is
// kept in the user's cache folder. This is bundled with the program, and so imports nothing.
import type { Script } from "node:vm";

const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

/** One for each version of gclc and of Node, and each set of libraries. The oldest go. */
const MAX_CACHED = 24;

/** Gives the runtime's modules. `name` is its file, beside the bundle. */
export function loadRuntime(name: string, require: NodeJS.Require, bundle: string): unknown {
  const folder = path.dirname(bundle);
  const filename = path.join(folder, name);
  const source = readOrExit(filename);
  const cacheFile = cacheFileFor(source);
  const cachedData = cacheFile === undefined ? undefined : attempt(() => fs.readFileSync(cacheFile));
  const script = new (process.getBuiltinModule("node:vm").Script)(source, { filename, cachedData });
  const modules = script.runInThisContext()(require, folder);
  if (cacheFile !== undefined && (cachedData === undefined || script.cachedDataRejected)) keep(script, cacheFile);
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

/** The source's first line ends with a hash of the rest. V8 itself compares only its version and its flags. */
function cacheFileFor(source: string): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const home = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, ".cache"));
  const [id] = /\w{32}$/m.exec(source.slice(0, 100)) ?? [];
  if (NODE_DISABLE_COMPILE_CACHE || !home || id === undefined) return undefined;
  return path.join(home, "gclc", `${id}-${process.version}-${process.arch}`);
}

/** Saves the code now, for the threads that may follow, and again at the end, with the functions that have run. */
function keep(script: Script, file: string): void {
  const { cachedDataVersionTag } = process.getBuiltinModule("node:v8");
  const tag = cachedDataVersionTag();
  const save = (): void => {
    // Once a flag has been set, as the algebra library may do, the code would suit no process at its start.
    if (cachedDataVersionTag() === tag) attempt(() => replaceFile(file, script.createCachedData()));
  };
  save();
  process.once("exit", save);
  attempt(() => dropOldest(path.dirname(file)));
}

/** V8 does not notice damaged code, so a file is whole and on the disk before it has its name. */
function replaceFile(file: string, data: Uint8Array): void {
  const temporary = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(temporary, data, { flush: true });
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function dropOldest(folder: string): void {
  const files = fs.readdirSync(folder).map((name) => path.join(folder, name));
  const ages = new Map(files.map((file) => [file, fs.statSync(file).mtimeMs]));
  for (const file of files.sort((a, b) => ages.get(b)! - ages.get(a)!).slice(MAX_CACHED)) fs.rmSync(file);
}

/** The cache only saves time, so a program runs all the same where it cannot be read or written. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
