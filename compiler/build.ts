// From a project on disk to `gen/` and `dist/`.
import type { Bundler } from "./bundle/bundler.ts";
import { BUNDLE_NAME, type BuildOptions, Layout } from "./bundle/layout.ts";
import { nativeBinaries } from "./bundle/native.ts";
import type { OutputFile } from "./bundle/output-folder.ts";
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

export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const builder = new Builder(options);
  try {
    return await builder.build();
  } finally {
    await builder.dispose();
  }
}

/** Builds one project, again and again if need be. */
export class Builder {
  private readonly layout: Layout;
  private bundler: Bundler | undefined;
  private binaries: OutputFile[] | undefined;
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
    await this.write(await generate(program), project.libraries, this.stamp);
    return { diagnostics, bundle: layout.bundle };
  }

  /** Whether the sources differ from those of the last build, failed or not. */
  hasChanges(): boolean {
    return this.stamp === undefined || !answersAreUnchanged(this.stamp, this.layout.sources);
  }

  async dispose(): Promise<void> {
    await this.bundler?.dispose();
  }

  /** Nothing is written until all is ready, so that a failure leaves the last output as it was. */
  private async write(
    generated: readonly GeneratedFile[],
    libraries: ReadonlySet<string>,
    stamp: Stamp,
  ): Promise<void> {
    const { gen, dist, directory } = this.layout;
    this.bundler ??= new (await import("./bundle/bundler.ts")).Bundler();
    this.binaries ??= nativeBinaries();
    const { text, map } = await this.bundler.bundle(generated, libraries);
    const genFiles = generatedOutput(generated, gen.folder, directory);
    const distFiles = [...this.binaries, ...withMap(BUNDLE_NAME, text, map, dist.folder, directory)];
    gen.checkRoomFor(genFiles);
    dist.checkRoomFor(distFiles);
    this.layout.writeStamp(null);
    gen.replace(genFiles);
    dist.replace(distFiles);
    this.layout.writeStamp(stamp);
  }
}
