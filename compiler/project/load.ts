import path from "node:path";
import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import { SourceFile, type Span } from "../source/source-file.ts";
import { suggest } from "../source/suggest.ts";
import { parse } from "../syntax/parse.ts";
import type { Annotation } from "../syntax/tree.ts";
import { detectDialect } from "./dialect.ts";
import type { ProjectFiles } from "./files.ts";
import type { Dialect, Project, ProjectModule } from "./project.ts";

export interface LoadOptions {
  /** The root file. Default: `project.gcl`. */
  readonly root?: string;
  /** Default: detected from the sources. */
  readonly dialect?: Dialect;
  /** Whether the `*_test.gcl` modules are loaded too. */
  readonly tests?: boolean;
}

const BUILT_IN_LIBRARIES = ["std", "algebra", "explorer"];
const FILE_START: Span = { start: 0, end: 0 };

/** Parses the root file and all that its `@include`s and `@library`s bring in. */
export function loadProject(files: ProjectFiles, options: LoadOptions = {}): Project {
  return new Loader(files, options).load();
}

class Loader {
  private readonly diagnostics: Diagnostic[] = [];
  private readonly modules = new Map<string, ProjectModule>();
  private readonly libraries = new Set(["std"]);
  private stdVersion: string | undefined;

  constructor(
    private readonly files: ProjectFiles,
    private readonly options: LoadOptions,
  ) {}

  load(): Project {
    const root = this.options.root ?? "project.gcl";
    if (!this.addModule(root, false)) {
      const reporter = new Reporter(new SourceFile(root, ""), this.diagnostics);
      reporter.error(FILE_START, `there is no \`${root}\` in this folder`, "start a project with `gclc new <dir>`");
    }
    // A Map's iterator also yields what is added on the way.
    for (const module of this.modules.values()) this.followPragmas(module);

    const [first, ...others] = this.modules.values();
    others.sort((a, b) => (a.tree.file.path < b.tree.file.path ? -1 : 1));
    const modules = first === undefined ? [] : this.withoutDuplicates([first, ...others]);
    // Tests have no say, so that they run the program in the dialect that it is built in.
    const ownTrees = modules.filter((module) => !module.fromLibrary).map((module) => module.tree);
    const trees = ownTrees.filter((tree, index) => index === 0 || !isTest(tree.file.path));
    const dialect = this.options.dialect ?? detectDialect(trees, this.stdVersion);
    return { modules, libraries: this.libraries, dialect, diagnostics: this.diagnostics };
  }

  /** Tells whether the file exists. */
  private addModule(file: string, fromLibrary: boolean): boolean {
    if (this.modules.has(file)) return true;
    const text = this.files.read(file);
    if (text === undefined) return false;
    const { tree, diagnostics } = parse(new SourceFile(file, text));
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
    this.modules.set(file, { name: path.posix.basename(file, ".gcl"), tree, fromLibrary });
    return true;
  }

  /** Tells whether the folder exists. */
  private addFolder(folder: string, fromLibrary: boolean): boolean {
    const files = this.files.list(folder);
    for (const file of files ?? []) {
      const library = /^lib\/([^/]+)\//.exec(file)?.[1];
      if (library !== undefined && BUILT_IN_LIBRARIES.includes(library)) continue;
      if (!isTest(file) || (this.options.tests && !fromLibrary)) this.addModule(file, fromLibrary);
    }
    return files !== undefined;
  }

  private followPragmas(module: ProjectModule): void {
    const reporter = new Reporter(module.tree.file, this.diagnostics);
    const named = (name: string): Annotation[] => module.tree.pragmas.filter((pragma) => pragma.name.text === name);
    // Libraries first: their files stay a library's even if an `@include` covers them too.
    for (const pragma of named("library")) this.addLibrary(pragma, module, reporter);
    for (const pragma of named("include")) this.include(pragma, module, reporter);
  }

  private include(pragma: Annotation, module: ProjectModule, reporter: Reporter): void {
    const [written] = stringArguments(pragma, 1);
    if (written === undefined) {
      reporter.error(pragma, "`@include` takes the name of a folder", 'write it like `@include("src");`');
      return;
    }
    const target = path.posix.join(path.posix.dirname(module.tree.file.path), written.replaceAll("\\", "/"), ".");
    if (path.posix.isAbsolute(written)) {
      reporter.error(pragma.args[0], `\`${written}\` is an absolute path`, "name the folder relative to this file");
    } else if (!this.addFolder(target, module.fromLibrary)) {
      if (target.endsWith(".gcl") && this.addModule(target, module.fromLibrary)) return;
      reporter.error(pragma.args[0], `there is no folder \`${written}\` to include`);
    }
  }

  private addLibrary(pragma: Annotation, module: ProjectModule, reporter: Reporter): void {
    const [name, version] = stringArguments(pragma, 2);
    if (name === undefined) {
      reporter.error(
        pragma,
        "`@library` takes a name and, if wanted, a version",
        'write it like `@library("algebra");`',
      );
    } else if (BUILT_IN_LIBRARIES.includes(name)) {
      this.libraries.add(name);
      if (name === "std" && !module.fromLibrary) this.stdVersion ??= version;
    } else if (!/^[^./\\][^/\\]*$/.test(name) || !this.addFolder(`lib/${name}`, true)) {
      const meant = suggest(name, BUILT_IN_LIBRARIES);
      const fix = meant === undefined ? `put its \`.gcl\` files in \`lib/${name}/\`` : `did you mean \`${meant}\`?`;
      reporter.error(pragma.args[0], `the library \`${name}\` is neither built in nor in \`lib/\``, fix);
    }
  }

  private withoutDuplicates(modules: readonly ProjectModule[]): ProjectModule[] {
    const byName = new Map<string, ProjectModule>();
    for (const module of modules) {
      const earlier = byName.get(module.name);
      if (earlier === undefined) {
        byName.set(module.name, module);
        continue;
      }
      new Reporter(module.tree.file, this.diagnostics).error(
        FILE_START,
        `there is already a module \`${module.name}\`, in \`${earlier.tree.file.path}\``,
        "a module is named after its file, so rename one of the two",
      );
    }
    return [...byName.values()];
  }
}

function isTest(file: string): boolean {
  return file.endsWith("_test.gcl");
}

/** A pragma's arguments, if they are at most `most` strings; else none. */
function stringArguments({ args }: Annotation, most: number): (string | undefined)[] {
  const strings = args.flatMap((argument) => (argument.kind === "string" ? argument.value : []));
  return strings.length === args.length && args.length <= most ? strings : [];
}
