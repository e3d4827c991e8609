// What the two bundles, the program's and the runtime's, have in common.
import { createRequire } from "node:module";
import type { BuildOptions } from "esbuild";
import { PACKAGE_FOLDER } from "../installation.ts";

// An `import` would have Node scan this CommonJS package for its exports first.
export const esbuild: typeof import("esbuild") = createRequire(import.meta.url)("esbuild");

export const COMMON_OPTIONS = {
  absWorkingDir: PACKAGE_FOLDER,
  write: false,
  bundle: true,
  platform: "node",
  target: "node20",
  // Given any, esbuild looks for no tsconfig.json on disk.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  logLevel: "silent",
} satisfies BuildOptions;

/** From gclc's own folder, `gclc/runtime` resolves through the package's exports. */
export function entry(contents: string): BuildOptions["stdin"] {
  return { contents, resolveDir: PACKAGE_FOLDER, sourcefile: "main.js" };
}

/** What a source is called wherever gclc and its dependencies are installed. */
export function portableName(source: string): string {
  if (source.endsWith(".gcl")) return source;
  if (source.startsWith("gen:")) return source.replace(":", "/");
  if (source.includes("node_modules/")) return source.slice(source.lastIndexOf("node_modules/"));
  return `node_modules/${source.startsWith("../") ? source.replace(/^(\.\.\/)+/, "") : `gclc/${source}`}`;
}

/** esbuild names each source in a comment, and a CommonJS one in the key of the function that wraps it. */
export function withPortableNames(text: string, sources: readonly string[]): string {
  const known = new Set(sources);
  return text.replace(/(?<=^\/\/ ).+|(?<=__commonJS\(\{\s*")[^"]+/gm, (name) =>
    known.has(name) ? portableName(name) : name,
  );
}
