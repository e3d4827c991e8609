import path from "node:path";
import type { BuildOptions } from "../compiler/bundle/layout.ts";
import type { Dialect } from "../compiler/project/project.ts";

export interface ProjectFlags {
  readonly dialect?: string;
  readonly outDir?: string;
  readonly genDir?: string;
}

export interface BuildFlags extends ProjectFlags {
  readonly watch?: boolean;
}

export interface CheckFlags extends ProjectFlags {
  readonly format: "text" | "json";
  readonly strict?: boolean;
}

/** `place` is a project's folder, or its root file. */
export function buildOptions(place: string, { dialect, outDir, genDir }: ProjectFlags): BuildOptions {
  const where = place.endsWith(".gcl")
    ? { directory: path.dirname(place), root: path.basename(place) }
    : { directory: place };
  return { ...where, outDir, genDir, dialect: dialect === undefined ? undefined : (Number(dialect) as Dialect) };
}
