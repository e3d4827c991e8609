import { diagnosticsToJson, renderDiagnostics } from "../../../compiler/source/render.ts";
import { SourceFile } from "../../../compiler/source/source-file.ts";
import { suggest } from "../../../compiler/source/suggest.ts";
import { decodeText } from "../../../runtime-lib/host/decode.ts";

test.each([
  ["UTF-8", Buffer.from("é€")],
  ["UTF-8 with a mark", Buffer.from("\ufeffé€")],
  ["UTF-16LE", Buffer.from("\ufeffé€", "utf16le")],
  ["UTF-16BE", Buffer.from("\ufeffé€", "utf16le").swap16()],
  ["Windows-1252", Buffer.from([0xe9, 0x80])],
])("decodes %s", (_, bytes) => expect(decodeText(bytes)).toBe("é€"));

test("one Windows-1252 byte does not spoil the UTF-8 around it", () => {
  expect(decodeText(Buffer.concat([Buffer.from("é "), Buffer.from([0xeb]), Buffer.from(" €")]))).toBe("é ë €");
});

test.each([
  ["reading", "readings"],
  ["szie", "size"],
  ["string", "String"],
  ["x", undefined],
  ["weight", undefined],
])("suggests for %s: %s", (name, expected) =>
  expect(suggest(name, ["readings", "size", "String", "y"])).toBe(expected),
);

describe("rendering", () => {
  const at = (path, text, word, fix?) => {
    const start = text.indexOf(word);
    return {
      severity: "error",
      file: new SourceFile(path, text),
      span: { start, end: start + word.length },
      message: "wrong",
      fix,
    };
  };

  test("sorts, and marks the span under its line", () => {
    const diagnostics = [at("b.gcl", "one\r\n\ta.bad;\r\n", "bad", "mend it"), at("a.gcl", "x {\n}", "{\n}")];
    expect(renderDiagnostics(diagnostics).split("\n")).toEqual([
      "a.gcl:1:3: error: wrong",
      "  1 | x {",
      "    |   ^",
      "b.gcl:2:4: error: wrong",
      "  2 | \ta.bad;",
      "    | \t  ^^^",
      "  fix: mend it",
      "",
    ]);
    expect(diagnosticsToJson(diagnostics)[1]).toEqual({
      file: "b.gcl",
      line: 2,
      column: 4,
      endLine: 2,
      endColumn: 7,
      severity: "error",
      message: "wrong",
      fix: "mend it",
    });
  });

  test("shows only part of a very long line, and no control characters", () => {
    const [, line, marks] = renderDiagnostics([
      at("a.gcl", `${"a".repeat(5000)}\x1bBAD${"z".repeat(5000)}`, "BAD"),
    ]).split("\n");
    expect(line).toMatch(/^ {2}1 \| …a{99}\ufffdBADz{97}…$/);
    expect(marks.indexOf("^^^")).toBe(line.indexOf("BAD"));
  });
});
