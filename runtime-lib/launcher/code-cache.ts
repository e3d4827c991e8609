// Keeps V8's code for large scripts in the user's cache folder, as Node itself can only from version 22 on.
import type { Script } from "node:vm";

const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

/** One for each script and each version of Node. The oldest go. */
const MAX_CACHED = 24;

export interface Compiled {
  readonly script: Script;
  /** Writes the code, unless it came from the cache. The process's exit does so too, with the functions that have run. */
  save(): void;
}

/** `id` must change with the source: V8 itself compares only its length, V8's version and its flags. */
export function compileCached(source: string, filename: string, id: string | undefined): Compiled {
  const file = id === undefined ? undefined : cacheFileFor(id);
  const cachedData = file === undefined ? undefined : attempt(() => fs.readFileSync(file));
  const script = new (process.getBuiltinModule("node:vm").Script)(source, { filename, cachedData });
  const isNew = file !== undefined && (cachedData === undefined || script.cachedDataRejected);
  return { script, save: isNew ? keep(script, file) : () => {} };
}

function cacheFileFor(id: string): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const home = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, ".cache"));
  if (NODE_DISABLE_COMPILE_CACHE || !home) return undefined;
  return path.join(home, "gclc", `${id}-${process.version}-${process.arch}`);
}

function keep(script: Script, file: string): () => void {
  const { cachedDataVersionTag } = process.getBuiltinModule("node:v8");
  const tag = cachedDataVersionTag();
  const save = (): void => {
    // Once a flag has been set, as the algebra library may do, the code would suit no process at its start.
    if (cachedDataVersionTag() !== tag) return;
    attempt(() => replaceFile(file, script.createCachedData()));
    attempt(() => dropOldest(path.dirname(file)));
  };
  process.once("exit", save);
  return save;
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
