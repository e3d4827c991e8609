// Keeps V8's code for large scripts between runs, as Node itself can only from version 22 on.
import type { Script } from "node:vm";
import { readCached, writeCached } from "./user-cache.ts";

export interface Compiled {
  readonly script: Script;
  /** Writes the code, unless it came from the cache. The process's exit does so too, with the functions that have run. */
  save(): void;
}

/** `id` must change with the source: V8 itself compares only its length, V8's version and its flags. */
export function compileCached(source: string, filename: string, id: string | undefined): Compiled {
  const name = id && `${id}-${process.version}-${process.arch}`;
  const cachedData = name ? readCached(name) : undefined;
  const script = new (process.getBuiltinModule("node:vm").Script)(source, { filename, cachedData });
  const isNew = name && (cachedData === undefined || script.cachedDataRejected);
  return { script, save: isNew ? keep(script, name) : () => {} };
}

function keep(script: Script, name: string): () => void {
  const { cachedDataVersionTag } = process.getBuiltinModule("node:v8");
  const tag = cachedDataVersionTag();
  const save = (): void => {
    // Once a flag has been set, as the algebra library may do, the code would suit no process at its start.
    if (cachedDataVersionTag() === tag) writeCached(name, () => script.createCachedData());
  };
  process.once("exit", save);
  return save;
}
