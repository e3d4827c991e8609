// From a JavaScript stack to GCL frames. Source maps are read only when somebody looks at an error.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { loadedModules, type Module } from "../types/module.ts";
import type { Signature } from "../types/signature.ts";

export interface Frame {
  readonly module: string | null;
  /** `name`, or `Type::name` */
  readonly function: string;
  readonly line: number;
  readonly column: number;
}

interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

type SourceMap = import("node:module").SourceMap;

const sourceMaps = new Map<string, SourceMap | undefined>();
const pinnedMaps = new Map<string, Uint8Array>();

/** Gives a script's source map, in place of the file, which a rebuild may replace. */
export function pinSourceMap(path: string, map: Uint8Array): void {
  pinnedMaps.set(path, map);
}

/** The frames of `stack` that lie in GCL code, innermost first. */
export function framesOf(stack: string): Frame[] {
  return [...stack.matchAll(/^ {4}at (?:.*? \()?(.+):(\d+):(\d+)\)?$/gm)].flatMap(([, file, line, column]) => {
    const place = originalPlace({ file, line: Number(line), column: Number(column) });
    const module = place && moduleOf(place.file);
    if (!place || !module) return [];
    const name = functionAt(module, place)?.localName ?? module.name;
    return [{ module: module.name, function: name, line: place.line, column: place.column }];
  });
}

/** `name (file.gcl:line:column)` */
export function frameText(frame: Frame): string {
  const file = loadedModules().findLast((module) => module.name === frame.module && module.file)?.file;
  return `${frame.function} (${file ?? `${frame.module}.gcl`}:${frame.line}:${frame.column})`;
}

function originalPlace(place: Place): Place | undefined {
  if (place.file.endsWith(".gcl")) return place;
  const entry = sourceMapOf(place.file)?.findEntry(place.line - 1, place.column - 1);
  if (!entry || !("originalSource" in entry) || !entry.originalSource) return undefined;
  return { file: entry.originalSource, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

function sourceMapOf(file: string): SourceMap | undefined {
  if (!sourceMaps.has(file)) sourceMaps.set(file, readSourceMap(file));
  return sourceMaps.get(file);
}

function readSourceMap(file: string): SourceMap | undefined {
  try {
    const path = file.startsWith("file:") ? fileURLToPath(file) : file;
    const { SourceMap } = process.getBuiltinModule("node:module");
    return new SourceMap(JSON.parse(new TextDecoder().decode(pinnedMaps.get(path) ?? readFileSync(`${path}.map`))));
  } catch {
    // Without a map there is no frame to show, and the error itself matters more.
    return undefined;
  }
}

/** Module names are unique in a project, and so are the ends of their paths. */
function moduleOf(source: string): Module | undefined {
  const path = `/${source.replaceAll("\\", "/")}`;
  return loadedModules().findLast(
    ({ file }) => file !== undefined && [file, encodeURI(file)].some((name) => path.endsWith(`/${withoutDots(name)}`)),
  );
}

function withoutDots(file: string): string {
  return file.replace(/^(\.\.\/)+/, "");
}

/** The innermost function around a place: a lambda starts after the function that holds it. */
function functionAt(module: Module, { line, column }: Place): Signature | undefined {
  const around = module.signatures.filter(({ spec: { span } }) => {
    return span && (line - span[0] || column - span[1]) >= 0 && (line - span[2] || column - span[3]) <= 0;
  });
  return around.sort(({ spec: a }, { spec: b }) => b.span![0] - a.span![0] || b.span![1] - a.span![1])[0];
}
