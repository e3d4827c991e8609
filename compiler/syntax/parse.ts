import { type Diagnostic, Reporter } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import { parseModule } from "./declarations.ts";
import { tokenize } from "./lexer.ts";
import { Parser } from "./parser.ts";
import type { SyntaxTree } from "./tree.ts";

export interface Parsed {
  readonly tree: SyntaxTree;
  readonly diagnostics: Diagnostic[];
}

/** Gives a tree for any text, in time linear in its length, and never throws. */
export function parse(file: SourceFile): Parsed {
  const { tokens, comments, diagnostics } = tokenize(file);
  const items = parseModule(new Parser(tokens, new Reporter(file, diagnostics)));
  return { tree: { file, ...items, comments }, diagnostics };
}
