import type { SourceFile, Span } from "./source-file.ts";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly file: SourceFile;
  readonly span: Span;
  /** The fault, in GCL's words, with names in backticks. */
  readonly message: string;
  /** The way out, where there is one. */
  readonly fix?: string;
}

/** Adds the diagnostics of one file to a list. */
export class Reporter {
  constructor(
    readonly file: SourceFile,
    readonly diagnostics: Diagnostic[],
  ) {}

  error(span: Span, message: string, fix?: string): void {
    this.add("error", span, message, fix);
  }

  warning(span: Span, message: string, fix?: string): void {
    this.add("warning", span, message, fix);
  }

  private add(severity: Diagnostic["severity"], { start, end }: Span, message: string, fix?: string): void {
    this.diagnostics.push({ severity, file: this.file, span: { start, end }, message, fix });
  }
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}
