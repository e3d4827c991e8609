// From a parsed project to TypeScript text, in memory.
import { checkProgram } from "./check/program.ts";
import type { CheckedProgram } from "./check/typed.ts";
import type { GeneratedFile } from "./emit/print.ts";
import { LIBRARIES, libraryModules, libraryOffering } from "./library/declarations.ts";
import { declareModule } from "./names/declare.ts";
import { resolveSignatures } from "./names/signatures.ts";
import { World } from "./names/world.ts";
import type { Project } from "./project/project.ts";
import { type Diagnostic, hasErrors } from "./source/diagnostic.ts";

export type { CheckedProgram, GeneratedFile };

export interface CheckResult {
  /** The project's own, from loading and parsing, come first. */
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there is an error. */
  readonly program: CheckedProgram | undefined;
}

export function check(project: Project): CheckResult {
  const diagnostics = [...project.diagnostics];
  const libraries = LIBRARIES.filter((library) => project.libraries.has(library)).flatMap(libraryModules);
  const modules = [
    ...project.modules.map(({ name, tree, fromLibrary }) =>
      declareModule(name, fromLibrary ? "vendor" : "project", [tree], diagnostics),
    ),
    ...libraries.map(({ name, trees }) => declareModule(name, "builtin", trees, diagnostics)),
  ];
  const world = new World(modules, project.dialect, (name) => libraryOffering(name, project.libraries));
  resolveSignatures(world, diagnostics);
  const program = checkProgram(world, world.projectModules, diagnostics);
  return { diagnostics, program: hasErrors(diagnostics) ? undefined : program };
}

export async function generate(program: CheckedProgram): Promise<GeneratedFile[]> {
  // The emitter brings in ts-morph, which takes longer to load than most projects take to check.
  const { emitProject } = await import("./emit/project.ts");
  return emitProject(program);
}
