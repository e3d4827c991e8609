// Checks GCL in memory, with no process and no build.
import { type CheckOptions, check } from "../../compiler/index.ts";

/** Sources by path, or just the text of `project.gcl`. */
type Sources = string | Record<string, string>;

const filesOf = (sources: Sources) => (typeof sources === "string" ? { "project.gcl": sources } : sources);

/** Each diagnostic as `project.gcl:3:5: error: message`, in order. */
export function diagnosticsOf(sources: Sources, options: CheckOptions = {}): string[] {
  return check({ ...options, files: filesOf(sources) }).diagnostics.map(
    ({ file, line, column, severity, message }) => `${file}:${line}:${column}: ${severity}: ${message}`,
  );
}

/**
 * Asserts that the diagnostics are just those that the sources announce, each under its line:
 *
 *     println(meter.reading);
 *     //            ^^^^^^^ error: `Meter` has no field `reading`
 *
 * The carets give the span. The text may be the start of the message.
 */
export function expectMarked(sources: Sources, options: CheckOptions = {}): void {
  const files = filesOf(sources);
  const expected = Object.entries(files).flatMap(([file, text]) => marksIn(file, text));
  const found = check({ ...options, files }).diagnostics.map(
    ({ file, line, column, endLine, endColumn, severity, message }) => {
      const end = endLine === line ? Math.max(endColumn, column + 1) : files[file].split("\n")[line - 1].length + 1;
      const full = `${file}:${line}:${column}-${end} ${severity}: ${message}`;
      return expected.find((mark) => full.startsWith(mark)) ?? full;
    },
  );
  expect(found.sort()).toEqual(expected.sort());
}

function marksIn(file: string, text: string): string[] {
  let codeLine = 0;
  return text.split("\n").flatMap((line, index) => {
    const [, before, carets, message] = /^(\s*\/\/\s*)(\^+) (.+)$/.exec(line) ?? [];
    if (carets !== undefined)
      return `${file}:${codeLine}:${before.length + 1}-${before.length + carets.length + 1} ${message}`;
    codeLine = index + 1;
    return [];
  });
}
