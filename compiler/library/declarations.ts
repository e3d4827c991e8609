// The built-in libraries' declarations: the `.gcl` files beside the runtime's TypeScript.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "../installation.ts";
import { stringArguments } from "../names/symbols.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { SourceFile } from "../source/source-file.ts";
import { parse } from "../syntax/parse.ts";
import type { SyntaxTree } from "../syntax/tree.ts";

export interface LibraryModule {
  readonly name: string;
  /** What `@library` calls it. */
  readonly library: string;
  /** Their paths are relative to `runtime-lib/`. */
  readonly trees: SyntaxTree[];
  readonly diagnostics: Diagnostic[];
}

export const RUNTIME_FOLDER: string = join(PACKAGE_FOLDER, "runtime-lib");

const parsed = new Map<string, LibraryModule[]>();

/** The modules of one built-in library, parsed once for the process. */
export function libraryModules(library: string): LibraryModule[] {
  if (!parsed.has(library)) parsed.set(library, load(library));
  return parsed.get(library)!;
}

export const LIBRARIES = ["std", "algebra"];

function load(library: string): LibraryModule[] {
  const paths = (readdirSync(RUNTIME_FOLDER, { recursive: true }) as string[])
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".gcl") && (path.startsWith("algebra/") ? "algebra" : "std") === library)
    .sort();
  const modules = new Map<string, LibraryModule>();
  for (const path of paths) {
    const { tree, diagnostics } = parse(new SourceFile(path, readFileSync(join(RUNTIME_FOLDER, path), "utf8")));
    const [name] = stringArguments(tree.pragmas.find((pragma) => pragma.name.text === "module"));
    if (name === undefined) throw new Error(`runtime-lib/${path} does not start with @module("…");`);
    const module = modules.get(name) ?? { name, library, trees: [], diagnostics: [] };
    module.trees.push(tree);
    module.diagnostics.push(...diagnostics);
    modules.set(name, module);
  }
  return [...modules.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The library that has a module or a declaration of this name, or is called so itself. */
export function libraryOffering(name: string, except: ReadonlySet<string>): string | undefined {
  const offers = ({ name: module, trees }: LibraryModule): boolean =>
    module === name || trees.some(({ declarations }) => declarations.some((each) => each.name.text === name));
  return LIBRARIES.find((library) => !except.has(library) && libraryModules(library).some(offers));
}
