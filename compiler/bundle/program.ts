import { createRequire } from "node:module";
import path from "node:path";
import type { BuildContext, BuildOptions, Plugin } from "esbuild";
import type { GeneratedFile } from "../compile.ts";
import { PACKAGE_FOLDER } from "./installation.ts";
import { INT_HELPERS, withIntCopies } from "./int-copies.ts";
import type { SourceMap } from "./source-maps.ts";
import { BUNDLE_URL, WRAPPER_END, WRAPPER_START } from "./wrapper.ts";

// An `import` would have Node scan this CommonJS package for its exports first.
const { context }: typeof import("esbuild") = createRequire(import.meta.url)("esbuild");

export interface Bundle {
  readonly text: string;
  readonly map: SourceMap;
}

const ENTRY = `
import "gen:index.ts";
import { program } from "gen:types.ts";
import { launch } from "./lib/runtime-lib/launcher/launch.js";
import "mounts:main.js";
launch(program);
`;

/** What `mounts:main.js` is for a program with `@library("explorer")`. For any other it is empty. */
const EXPLORER = `
import { mountExplorer } from "./lib/runtime-lib/explorer/mount.js";
mountExplorer();
`;

const OPTIONS = {
  absWorkingDir: PACKAGE_FOLDER,
  stdin: { contents: ENTRY, resolveDir: PACKAGE_FOLDER, sourcefile: "main.js" },
  outfile: "project.js",
  write: false,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  banner: { js: WRAPPER_START },
  footer: { js: WRAPPER_END },
  define: { "import.meta.url": BUNDLE_URL },
  supported: { "dynamic-import": false },
  sourcemap: "external",
  sourcesContent: false,
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  logLevel: "silent",
} satisfies BuildOptions;

/** Joins generated TypeScript and the runtime. It works in memory, and later bundles reuse the parsed runtime. */
export class Bundler {
  private files = new Map<string, GeneratedFile>();
  private mounts = "";
  private readonly context: Promise<BuildContext<typeof OPTIONS>> = context({ ...OPTIONS, plugins: [this.plugin()] });

  async bundle(files: readonly GeneratedFile[], libraries: ReadonlySet<string>): Promise<Bundle> {
    this.mounts = libraries.has("explorer") ? EXPLORER : "";
    this.files = new Map(withIntCopies(files).map((file) => [file.path, file]));
    const [mapFile, script] = (await (await this.context).rebuild()).outputFiles;
    const map: SourceMap = JSON.parse(mapFile.text);
    const text = withPortableNames(script.text, map.sources);
    map.sources = map.sources.map(portableName);
    map.sourcesContent = gclContents(map.sources, files);
    map.ignoreList = map.sources.flatMap((source, index) => (source.endsWith(".gcl") ? [] : index));
    return { text, map };
  }

  async dispose(): Promise<void> {
    await (await this.context).dispose();
  }

  private plugin(): Plugin {
    return {
      name: "gen",
      setup: (build) => {
        build.onResolve({ filter: new RegExp(`^${INT_HELPERS}$`) }, () => ({
          path: path.join(PACKAGE_FOLDER, "lib/runtime-lib/values/int.js"),
        }));
        build.onResolve({ filter: /^mounts:/ }, () => ({ namespace: "mounts", path: "main.js" }));
        build.onLoad({ filter: /./, namespace: "mounts" }, () => ({
          contents: this.mounts,
          resolveDir: PACKAGE_FOLDER,
        }));
        build.onResolve({ filter: /^gen:/ }, (request) => ({
          namespace: "gen",
          path: request.path.slice("gen:".length),
        }));
        build.onResolve({ filter: /^\./, namespace: "gen" }, (request) => ({
          namespace: "gen",
          path: path.posix.join(path.posix.dirname(request.importer), request.path).replace(/\.js$/, ".ts"),
        }));
        // From gclc's own folder, `gclc/runtime` resolves through the package's exports.
        build.onLoad({ filter: /./, namespace: "gen" }, (request) => ({
          contents: withInlineMap(this.files.get(request.path)!),
          loader: "ts",
          resolveDir: PACKAGE_FOLDER,
        }));
      },
    };
  }
}

/** Only the GCL goes into the map: the runtime's text is in the bundle already, and would triple the map's size. */
function gclContents(sources: readonly string[], files: readonly GeneratedFile[]): (string | null)[] {
  const maps = files.flatMap(({ map }): SourceMap[] => (map === undefined ? [] : [JSON.parse(map)]));
  const contents = new Map(maps.map((map) => [map.sources[0], map.sourcesContent?.[0]]));
  return sources.map((source) => contents.get(source) ?? null);
}

function withInlineMap({ text, map }: GeneratedFile): string {
  if (map === undefined) return text;
  return `${text}//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}

/** What a source is called wherever gclc and its dependencies are installed. */
function portableName(source: string): string {
  if (source.endsWith(".gcl")) return source;
  if (source.startsWith("gen:")) return source.replace(":", "/");
  if (source.includes("node_modules/")) return source.slice(source.lastIndexOf("node_modules/"));
  return `node_modules/${source.startsWith("../") ? source.replace(/^(\.\.\/)+/, "") : `gclc/${source}`}`;
}

/** esbuild names each source in a comment, and a CommonJS one also in a key, on lines of their own. */
function withPortableNames(text: string, sources: readonly string[]): string {
  const known = new Set(sources);
  return text.replace(/^(\/\/ | {2}")([^"\n]+)/gm, (line, start: string, name: string) =>
    known.has(name) ? start + portableName(name) : line,
  );
}
