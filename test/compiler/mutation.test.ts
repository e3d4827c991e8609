import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { check } from "../../compiler/index.ts";
import { SourceFile } from "../../compiler/source/source-file.ts";
import { tokenize } from "../../compiler/syntax/lexer.ts";
import { ROOT } from "../support/project.ts";

const PROGRAMS = ["greenhouse", "everything"].map((name) =>
  fs.readFileSync(path.join(ROOT, "fixtures", name, "project.gcl"), "utf8"),
);
const STRAYS = [
  '"',
  "'",
  "${",
  "/*",
  "\\",
  "\0",
  "😀",
  "@",
  "?",
  "..",
  "<",
  "{",
  "}",
  "(",
  ")",
  "[",
  "]",
  "\n",
  "null",
  "this",
];

/** A program with a few of its tokens dropped, doubled or replaced. Swapping like for like gets past the parser. */
function mutants(text) {
  const { tokens } = tokenize(new SourceFile("project.gcl", text));
  const token = fc.nat(tokens.length - 1).map((index) => tokens[index]);
  const alike = (original, pick) => {
    const same = tokens.filter(({ kind }) => kind === original.kind);
    return same[pick % same.length].text;
  };
  const edit = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(token, fc.nat()).map(([at, pick]) => [at, alike(at, pick)]) },
    token.map((at) => [at, ""]),
    fc.tuple(token, token).map(([at, other]) => [at, `${at.text} ${other.text}`]),
    fc.tuple(token, fc.constantFrom(...STRAYS)),
  );
  return fc
    .uniqueArray(edit, { minLength: 1, maxLength: 6, selector: ([at]) => at })
    .map((edits) =>
      edits
        .sort(([a], [b]) => b.start - a.start)
        .reduce((result, [at, by]) => result.slice(0, at.start) + by + result.slice(at.end), text),
    );
}

/** Every diagnostic is well-formed and points into the file. A hang would run into jest's time limit. */
function answers(text) {
  const report = check({ files: { "project.gcl": text } });
  const lines = text.split("\n");
  for (const { file, line, column, message } of report.diagnostics) {
    expect([file, column <= lines[line - 1].length + 1]).toEqual(["project.gcl", true]);
    expect(message).not.toMatch(/\bundefined\b|\[object /);
  }
  return report;
}

describe.each(PROGRAMS.map((text, index) => [index, text]))("program %i", (_, text) => {
  test("is valid", () => expect(answers(text).text).toBe(""));

  test("is answered with diagnostics when mutated", () => {
    let refused = 0;
    const property = fc.property(mutants(text), (mutant) => {
      if (!answers(mutant).ok) refused++;
    });
    fc.assert(property, { seed: 2, numRuns: 400, unbiased: true });
    expect(refused).toBeGreaterThan(300);
  });

  test("is answered with diagnostics when cut short", () => {
    const lastBody = text.lastIndexOf("fn main() {") + "fn main() {".length;
    for (let length = 0; length < text.lastIndexOf("}"); length += 23) {
      const { ok } = answers(text.slice(0, length));
      if (length >= lastBody) expect([length, ok]).toEqual([length, false]);
    }
  });
});
