import type { Diagnostic } from "../source/diagnostic.ts";
import type { SyntaxTree } from "../syntax/tree.ts";

export type Dialect = 6 | 7;

/** One `.gcl` file of the project, or of a library under its `lib/`. */
export interface ProjectModule {
  readonly name: string;
  readonly tree: SyntaxTree;
  /** Read from `lib/<name>/`, so its names come after the project's own. */
  readonly fromLibrary: boolean;
}

/** Everything that `project.gcl` brings in, parsed. */
export interface Project {
  /** The root first, then by path. */
  readonly modules: readonly ProjectModule[];
  /** The built-in libraries in use: `std`, and those that `@library` names. */
  readonly libraries: ReadonlySet<string>;
  readonly dialect: Dialect;
  readonly diagnostics: readonly Diagnostic[];
}
