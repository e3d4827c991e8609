import path from "node:path";
import { installationId } from "../installation.ts";
import { diskFiles, type ProjectFiles } from "../project/files.ts";
import type { LoadOptions } from "../project/load.ts";
import { OutputFolder } from "./output-folder.ts";
import { answersAreUnchanged, type Stamp } from "./stamp.ts";

export interface BuildOptions extends LoadOptions {
  /** The project's folder. Default: the working folder. */
  readonly directory?: string;
  /** Where the bundle goes. Default: the project's `dist`. */
  readonly outDir?: string;
  /** Where the TypeScript goes. Default: the project's `gen`. */
  readonly genDir?: string;
}

export const BUNDLE_NAME = "project.js";
export const RUNTIME_NAME = "project.runtime.js";
const STAMP_NAME = ".gclc-stamp";

/** Where a project's sources and outputs are. This is all that a run with nothing to build loads. */
export class Layout {
  readonly directory: string;
  readonly sources: ProjectFiles;
  readonly gen: OutputFolder;
  readonly dist: OutputFolder;
  readonly bundle: string;
  /** What, besides the sources, decides the output. */
  readonly setup: string;

  constructor(readonly options: BuildOptions) {
    this.directory = path.resolve(options.directory ?? ".");
    this.sources = diskFiles(this.directory);
    this.gen = new OutputFolder(path.resolve(options.genDir ?? path.join(this.directory, "gen")), "gen");
    this.dist = new OutputFolder(path.resolve(options.outDir ?? path.join(this.directory, "dist")), "dist");
    this.bundle = path.join(this.dist.folder, BUNDLE_NAME);
    const { root = "project.gcl", dialect, tests = false } = options;
    this.setup = JSON.stringify([
      installationId(),
      root,
      dialect,
      tests,
      path.relative(this.dist.folder, this.gen.folder),
    ]);
  }

  /** Whether a build would write just what is there. */
  isUpToDate(): boolean {
    try {
      const stamp: Stamp = JSON.parse(String(this.dist.read(STAMP_NAME)));
      const isSame = stamp.setup === this.setup && answersAreUnchanged(stamp, this.sources);
      return isSame && this.dist.isComplete() && this.gen.isComplete();
    } catch {
      // A stamp that is missing or damaged vouches for nothing.
      return false;
    }
  }

  /** Records what the output was made from, or that it is being replaced. */
  writeStamp(stamp: Stamp | null): void {
    this.dist.write({ path: STAMP_NAME, content: JSON.stringify(stamp) });
  }
}
