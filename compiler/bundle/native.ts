// A bundle cannot hold LevelDB's native binary, so the binaries for all platforms are copied beside it.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { OutputFile } from "./output-folder.ts";

export function nativeBinaries(): OutputFile[] {
  const classicLevel = path.dirname(createRequire(import.meta.url).resolve("classic-level/package.json"));
  const inside = (folder: string): string[] =>
    readdirSync(path.join(classicLevel, folder))
      .sort()
      .map((name) => `${folder}/${name}`);
  return inside("prebuilds")
    .flatMap(inside)
    .map((file) => ({ path: file, content: readFileSync(path.join(classicLevel, file)) }));
}
