// From structures to text, through ts-morph, and from position marks to a source map.

import { createRequire } from "node:module";
import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type * as TsMorph from "ts-morph";
import type { SourceFile } from "../source/source-file.ts";
import type { ClassStructure } from "./classes.ts";
import type { Head } from "./functions.ts";
import { COPY_MARK, MARK } from "./layout.ts";

// An `import` would have Node scan all of this CommonJS package for its exports first.
const { IndentationText, NewLineKind, Project, StructureKind, VariableDeclarationKind }: typeof TsMorph = createRequire(
  import.meta.url,
)("ts-morph");

export interface GeneratedFile {
  /** Relative to the folder of generated files. */
  readonly path: string;
  readonly text: string;
  /** A source map, whose source is the `.gcl` file's path in the project. */
  readonly map?: string;
  /** The same code with a name for each function's own copy of an int helper: the helper, by that name. */
  readonly specialized?: { readonly text: string; readonly map?: string; readonly copies: ReadonlyMap<string, string> };
}

/** A top-level piece of a file. */
export type Piece = TsMorph.StatementStructures | string;

export function classPiece(structure: ClassStructure): Piece {
  return { ...structure, kind: StructureKind.Class };
}

export function functionPiece(name: string, structure: Head & { statements: string }): Piece {
  return { ...structure, kind: StructureKind.Function, name, isExported: true };
}

export function constantPiece(name: string, type: string, initializer: string, docs: string[] = []): Piece {
  const declarationKind = VariableDeclarationKind.Const;
  return {
    kind: StructureKind.VariableStatement,
    declarationKind,
    isExported: true,
    docs,
    declarations: [{ name, type, initializer }],
  };
}

let project: TsMorph.Project | undefined;
/** The last text of each file, and its structure as JSON: under `--watch`, most files stay as they were. */
const lastTexts = new Map<string, { readonly key: string; readonly text: string }>();

/** One structure for the whole file: ts-morph parses the file again at each later change. */
function layOut(path: string, statements: Piece[]): string {
  const key = JSON.stringify(statements);
  const last = lastTexts.get(path);
  if (last?.key === key) return last.text;
  project ??= new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed },
  });
  const file = project.createSourceFile("generated.ts", { statements }, { overwrite: true });
  const text = file.getFullText().replace(/\n{3,}/g, "\n\n");
  project.removeSourceFile(file);
  lastTexts.set(path, { key, text });
  return text;
}

export function printFile(
  path: string,
  header: string,
  imports: readonly string[],
  pieces: readonly Piece[],
  source?: SourceFile,
): GeneratedFile {
  const top = [`// ${header.replace(/[\r\n\u2028\u2029]/g, " ")}`, ...imports].join("\n");
  const statements = [top, ...pieces.map((piece) => (typeof piece === "string" ? `\n${piece}` : piece))];
  const marked = layOut(path, statements);
  const copies = new Map<string, string>();
  const withCopies = marked.replace(COPY_MARK, (_, helper, caller) => {
    copies.set(`${helper}$$${caller}`, helper);
    return `${helper}$$${caller}`;
  });
  const specialized = copies.size > 0 ? { ...unmarked(withCopies, source), copies } : undefined;
  return {
    path,
    ...unmarked(
      marked.replace(COPY_MARK, (call) => call.slice(0, call.indexOf("/"))),
      source,
    ),
    specialized,
  };
}

function unmarked(marked: string, source: SourceFile | undefined): { text: string; map?: string } {
  return { text: marked.replace(MARK, ""), map: source && sourceMap(marked, source) };
}

function sourceMap(marked: string, source: SourceFile): string {
  const map = new GenMapping();
  setSourceContent(map, source.path, source.text);
  marked.split("\n").forEach((text, line) => {
    let removed = 0;
    for (const { 0: found, 1: offset, index } of text.matchAll(MARK)) {
      const column = index - removed;
      removed += found.length;
      // Of several marks at one place, the last is the innermost.
      if (text.startsWith("/*@", index + found.length)) continue;
      const original = source.positionAt(Number(offset));
      addSegment(map, line, column, source.path, original.line - 1, original.column - 1);
    }
  });
  return JSON.stringify(toEncodedMap(map));
}
