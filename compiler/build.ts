// From a project on disk to `gen/` and `dist/`.
import { BUNDLE_NAME, type BuildOptions, Layout, RUNTIME_NAME } from "./bundle/layout.ts";
import { nativeBinaries } from "./bundle/native.ts";
import type { OutputFile } from "./bundle/output-folder.ts";
import { bundleProgram } from "./bundle/program.ts";
import { bundleRuntime, type RuntimeParts } from "./bundle/runtime.ts";
import { generatedOutput, withMap } from "./bundle/source-maps.ts";
import { answersAreUnchanged, type Question, recording, type Stamp } from "./bundle/stamp.ts";
import { check, type GeneratedFile, generate } from "./compile.ts";
import { loadProject } from "./project/load.ts";
import { type Diagnostic, hasErrors } from "./source/diagnostic.ts";

export interface BuildResult {
  readonly diagnostics: readonly Diagnostic[];
  /** The path of `project.js`; nothing if there were errors, and then no file was touched. */
  readonly bundle: string | undefined;
}

export function build(options: BuildOptions = {}): Promise<BuildResult> {
  return new Builder(options).build();
}

/** Builds one project, again and again if need be. */
export class Builder {
  private readonly layout: Layout;
  private runtime: { readonly key: string; readonly files: Promise<OutputFile[]> } | undefined;
  private stamp: Stamp | undefined;

  constructor(options: BuildOptions) {
    this.layout = new Layout(options);
  }

  async build(): Promise<BuildResult> {
    const { layout } = this;
    const questions: Question[] = [];
    this.stamp = { setup: layout.setup, questions };
    const project = loadProject(recording(layout.sources, questions), layout.options);
    const { diagnostics, program } = check(project);
    if (program === undefined || hasErrors(diagnostics)) return { diagnostics, bundle: undefined };
    const parts = { modules: program.libraries.map(({ name }) => name), explorer: project.libraries.has("explorer") };
    // esbuild is a process of its own, so it bundles the runtime while this one generates the program.
    const [runtimeFiles, generated] = await Promise.all([this.runtimeWith(parts), generate(program)]);
    await this.write(runtimeFiles, generated, this.stamp);
    return { diagnostics, bundle: layout.bundle };
  }

  /** Whether the sources differ from those of the last build, failed or not. */
  hasChanges(): boolean {
    return this.stamp === undefined || !answersAreUnchanged(this.stamp, this.layout.sources);
  }

  /** Nothing is written until all is ready, so that a failure leaves the last output as it was. */
  private async write(
    runtimeFiles: readonly OutputFile[],
    generated: readonly GeneratedFile[],
    stamp: Stamp,
  ): Promise<void> {
    const { gen, dist, directory } = this.layout;
    const { text, map } = await bundleProgram(generated);
    const genFiles = generatedOutput(generated, gen.folder, directory);
    const distFiles = [...runtimeFiles, ...withMap(BUNDLE_NAME, text, map, dist.folder, directory)];
    gen.checkRoomFor(genFiles);
    dist.checkRoomFor(distFiles);
    this.layout.writeStamp(null);
    gen.replace(genFiles);
    dist.replace(distFiles);
    this.layout.writeStamp(stamp);
  }

  /** The files of `dist/` that most edits leave as they are. */
  private runtimeWith(parts: RuntimeParts): Promise<OutputFile[]> {
    const key = JSON.stringify(parts);
    if (this.runtime?.key !== key) {
      const files = bundleRuntime(parts).then((content) => [...nativeBinaries(), { path: RUNTIME_NAME, content }]);
      this.runtime = { key, files };
    }
    return this.runtime.files;
  }
}
