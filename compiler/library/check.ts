import { checkProgram } from "../check/program.ts";
import type { CheckedProgram } from "../check/typed.ts";
import { declareModule } from "../names/declare.ts";
import { resolveSignatures } from "../names/signatures.ts";
import type { ModuleSymbol } from "../names/symbols.ts";
import { World } from "../names/world.ts";
import { hasErrors } from "../source/diagnostic.ts";
import { renderDiagnostics } from "../source/render.ts";
import { LIBRARIES, libraryModules } from "./declarations.ts";

/** All built-in libraries, checked as a program of their own. Throws what is wrong with them. */
export function checkLibraries(): CheckedProgram {
  const sources = LIBRARIES.flatMap(libraryModules);
  const diagnostics = sources.flatMap((source) => source.diagnostics);
  const world = new World(
    sources.map(({ name, trees }) => declareModule(name, "builtin", trees, diagnostics)),
    7,
  );
  resolveSignatures(world, diagnostics);
  const program = checkProgram(world, world.modules, diagnostics);
  if (hasErrors(diagnostics)) throw new Error(`the library declarations are wrong:\n${renderDiagnostics(diagnostics)}`);
  return program;
}

/** The checked modules of each library, by the name that `@library` gives it. */
export function modulesByLibrary(): Map<string, ModuleSymbol[]> {
  const { world } = checkLibraries();
  const modulesOf = (library: string): ModuleSymbol[] =>
    libraryModules(library).flatMap(({ name }) => world.modulesNamed(name));
  return new Map(LIBRARIES.map((library) => [library, modulesOf(library)]));
}
