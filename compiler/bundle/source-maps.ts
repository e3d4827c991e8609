import path from "node:path";
import type { GeneratedFile } from "../compile.ts";
import { GENERATED_MARK, type OutputFile } from "./output-folder.ts";

export interface SourceMap {
  sources: string[];
  sourcesContent?: (string | null)[];
  ignoreList?: number[];
}

/**
 * A file and its map, which lie in `folder`. The map's sources stay relative to the project, as error reports show
 * them; its `sourceRoot` leads a debugger there.
 */
export function withMap(file: string, text: string, map: SourceMap, folder: string, project: string): OutputFile[] {
  const toProject = path.relative(path.dirname(path.join(folder, file)), project).replaceAll(path.sep, "/");
  const json = JSON.stringify({ x_comment: GENERATED_MARK, ...map, sourceRoot: `${toProject || "."}/` });
  return [
    { path: `${file}.map`, content: json },
    { path: file, content: `${text}//# sourceMappingURL=${encodeURIComponent(path.posix.basename(file))}.map\n` },
  ];
}

/** The files of `gen/`. */
export function generatedOutput(files: readonly GeneratedFile[], folder: string, project: string): OutputFile[] {
  return files.flatMap(({ path: file, text, map }) =>
    map === undefined ? { path: file, content: text } : withMap(file, text, JSON.parse(map), folder, project),
  );
}
