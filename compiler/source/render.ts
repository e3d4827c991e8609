// Diagnostics as people and tools read them.
import type { Diagnostic } from "./diagnostic.ts";

/** Of a long line, this much is shown on either side of where the span starts. */
const CONTEXT = 100;

/** By file, then by place. */
function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => {
    if (a.file.path !== b.file.path) return a.file.path < b.file.path ? -1 : 1;
    return a.span.start - b.span.start;
  });
}

/** Sorted; each ends its last line. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return sortDiagnostics(diagnostics).map(renderDiagnostic).join("");
}

function renderDiagnostic(diagnostic: Diagnostic): string {
  const { file, span, severity, message, fix } = diagnostic;
  const { line, column } = file.positionAt(span.start);
  const { text, marks } = excerpt(diagnostic, column);
  const gutter = `  ${line}`;
  return [
    `${printable(file.path)}:${line}:${column}: ${severity}: ${printable(message)}\n`,
    `${gutter} | ${text}\n`,
    `${" ".repeat(gutter.length)} | ${marks}\n`,
    fix === undefined ? "" : `  fix: ${printable(fix)}\n`,
  ].join("");
}

function excerpt({ file, span }: Diagnostic, column: number): { text: string; marks: string } {
  const isCut = column - 1 > CONTEXT;
  const before = (isCut ? "…" : "") + file.text.slice(span.start - Math.min(column - 1, CONTEXT), span.start);
  const [rest] = file.text.slice(span.start, span.start + CONTEXT + 1).split(/[\r\n]/, 1);
  const after = rest.length > CONTEXT ? `${rest.slice(0, CONTEXT)}…` : rest;
  const width = [...after.slice(0, span.end - span.start)].length;
  // Tabs are kept, so that the marks line up however wide a tab is shown.
  return { text: printable(before + after), marks: before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(width, 1)) };
}

/** Keeps a file's control characters from acting on the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "\ufffd");
}

export interface DiagnosticJson {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly fix?: string;
}

/** Sorted plain data, as `gclc check --format json` prints it. */
export function diagnosticsToJson(diagnostics: readonly Diagnostic[]): DiagnosticJson[] {
  return sortDiagnostics(diagnostics).map(({ file, span, severity, message, fix }) => {
    const end = file.positionAt(span.end);
    const place = { file: file.path, ...file.positionAt(span.start), endLine: end.line, endColumn: end.column };
    return { ...place, severity, message, ...(fix === undefined ? {} : { fix }) };
  });
}
