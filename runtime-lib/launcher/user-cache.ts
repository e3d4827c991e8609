// Files in the user's cache folder. They only save time, so all goes on where they cannot be read or written.
const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

/** The oldest go. */
const MAX_FILES = 48;

export function readCached(name: string): Buffer | undefined {
  return inCache((folder) => fs.readFileSync(path.join(folder, name)));
}

/** `content` is not called if the cache is turned off. */
export function writeCached(name: string, content: () => Uint8Array | string): void {
  inCache((folder) => {
    replaceFile(path.join(folder, name), content());
    dropOldest(folder);
  });
}

function inCache<T>(action: (folder: string) => T): T | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const home = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, ".cache"));
  if (NODE_DISABLE_COMPILE_CACHE || !home) return undefined;
  try {
    return action(path.join(home, "gclc"));
  } catch {
    return undefined;
  }
}

/** V8 does not notice damaged code, so a file is whole and on the disk before it has its name. */
function replaceFile(file: string, data: Uint8Array | string): void {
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
  for (const file of files.sort((a, b) => ages.get(b)! - ages.get(a)!).slice(MAX_FILES)) fs.rmSync(file);
}
