// `dist/project.js`: the generated TypeScript as one script, which loads the runtime and starts.
import { randomUUID } from "node:crypto";
import path from "node:path";
import type { Plugin } from "esbuild";
import type { GeneratedFile } from "../compile.ts";
import { PACKAGE_FOLDER } from "../installation.ts";
import { COMMON_OPTIONS, entry, esbuild, portableName, withPortableNames } from "./esbuild.ts";
import { withIntCopies } from "./int-copies.ts";
import { RUNTIME_NAME } from "./layout.ts";
import { INTERNALS } from "./runtime.ts";
import type { SourceMap } from "./source-maps.ts";
import { WRAPPER_END, WRAPPER_START } from "./wrapper.ts";

export interface Bundle {
  readonly text: string;
  readonly map: SourceMap;
}

const ENTRY = `
import "gen:start.ts";
import "gen:index.ts";
import { program } from "gen:types.ts";
import { launch } from "${INTERNALS}";
launch(program, __bundlePath);
`;

/** Comes first, and sets a variable of the wrapper. */
const START: GeneratedFile = {
  path: "start.ts",
  text: `
import { loadRuntime } from "gclc/loader";
__runtime = loadRuntime("${RUNTIME_NAME}", __nodeRequire, __bundlePath);`,
};

/** Marks imports of the runtime in esbuild's output, where no string of a program can look like one. */
const EXTERNAL = randomUUID();

export async function bundleProgram(files: readonly GeneratedFile[]): Promise<Bundle> {
  const { outputFiles } = await esbuild.build({
    ...COMMON_OPTIONS,
    stdin: entry(ENTRY),
    outfile: "project.js",
    format: "esm",
    banner: { js: WRAPPER_START },
    footer: { js: WRAPPER_END },
    sourcemap: "external",
    sourcesContent: false,
    plugins: [inMemory([START, ...withIntCopies(files)])],
  });
  const output = (extension: string): string => outputFiles.find((file) => file.path.endsWith(extension))!.text;
  const map: SourceMap = JSON.parse(output(".map"));
  const text = withPortableNames(importsAsConstants(output(".js")), map.sources);
  map.sources = map.sources.map(portableName);
  map.sourcesContent = gclContents(map.sources, files);
  map.ignoreList = map.sources.flatMap((source, index) => (source.endsWith(".gcl") ? [] : index));
  return { text, map };
}

/** Serves the generated files, and leaves the runtime out. */
function inMemory(files: readonly GeneratedFile[]): Plugin {
  const byPath = new Map(files.map((file) => [file.path, file]));
  return {
    name: "gen",
    setup(build) {
      build.onResolve({ filter: /^gclc\/runtime/ }, (request) => ({
        external: true,
        sideEffects: false,
        path: `${EXTERNAL}${request.path}`,
      }));
      build.onResolve({ filter: /^gclc\/loader$/ }, () => ({
        path: path.join(PACKAGE_FOLDER, "lib/runtime-lib/launcher/load.js"),
      }));
      build.onResolve({ filter: /^gen:/ }, (request) => ({
        namespace: "gen",
        path: request.path.slice("gen:".length),
      }));
      build.onResolve({ filter: /^\./, namespace: "gen" }, (request) => ({
        namespace: "gen",
        path: path.posix.join(path.posix.dirname(request.importer), request.path).replace(/\.js$/, ".ts"),
      }));
      build.onLoad({ filter: /./, namespace: "gen" }, (request) => ({
        contents: withInlineMap(byPath.get(request.path)!),
        loader: "ts",
      }));
    },
  };
}

/**
 * `import { a as b } from …` becomes `const { a: b } = …`, on the same lines. V8 folds such constants into the code
 * that uses them, which it does not do with the property reads of esbuild's CommonJS.
 */
function importsAsConstants(text: string): string {
  const imports = new RegExp(`^import (?:(\\{[\\w\\s,$]*\\}) from )?"${EXTERNAL}(.*)";`, "gm");
  return text.replace(imports, (_, names: string | undefined, module: string) =>
    names === undefined ? "" : `const ${names.replaceAll(" as ", ": ")} = __runtime["${module}"];`,
  );
}

function gclContents(sources: readonly string[], files: readonly GeneratedFile[]): (string | null)[] {
  const maps = files.flatMap(({ map }): SourceMap[] => (map === undefined ? [] : [JSON.parse(map)]));
  const contents = new Map(maps.map((map) => [map.sources[0], map.sourcesContent?.[0]]));
  return sources.map((source) => contents.get(source) ?? null);
}

function withInlineMap({ text, map }: GeneratedFile): string {
  if (map === undefined) return text;
  return `${text}//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}
