import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { Lines } from "../../../runtime-lib/files/lines.ts";
import { Output } from "../../../runtime-lib/files/output.ts";
import { TextInput } from "../../../runtime-lib/files/text-input.ts";
import { endEntry } from "../../../runtime-lib/host/entry.ts";
import { drain, ENCODINGS, scratchFiles } from "./scratch.ts";

const { fresh, save } = scratchFiles();
const open = (path: string, chunkSize?: number) => new Lines(new TextInput(path, chunkSize));

describe("lines", () => {
  const line = fc.string({ unit: fc.constantFrom(..."ab €é😀"), maxLength: 30 });

  test("are the same in every encoding, with every line end and window size, and resume at their positions", () => {
    const files = fc.tuple(
      fc.array(line, { minLength: 1 }),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.constantFrom(...Object.values(ENCODINGS)),
      fc.integer({ min: 1, max: 40 }),
    );
    const property = fc.property(files, ([lines, ending, encode, chunkSize]) => {
      const textOf = (count: number) => lines.slice(0, count).join(ending) + ending;
      const path = save(encode(textOf(lines.length)));
      const stream = open(path, chunkSize);
      const positions = lines.map((_, index) => encode(textOf(index + 1)).length);
      expect(drain(stream, (text) => [text, stream.input.position])).toEqual(
        lines.map((text, i) => [text, positions[i]]),
      );
      stream.seek(positions[0]);
      expect(drain(stream)).toEqual(lines.slice(1));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("are Windows-1252 one by one, and lose their outer NULs", () => {
    const content = Buffer.concat([Buffer.from("é\n"), Buffer.from("\xe9\x80\n\0a\0b\0\nx\ry", "latin1")]);
    expect(drain(open(save(content)))).toEqual(["é", "é€", "a\0b", "x\ry"]);
  });

  test("are read as UTF-16 without a mark if they look like nothing else", () => {
    expect(drain(open(save(Buffer.from("first line\nsecond\n", "utf16le"))))).toEqual(["first line", "second"]);
  });

  test("past the limit fail alone", () => {
    const path = save(`a\n${"x".repeat((16 << 20) + 1)}\nb\n`);
    expect(drain(open(path))).toEqual(["a", "! f:2: the line is longer than the limit of 16 MiB", "b"]);
  });

  test("are not looked for in a workbook, a folder or a missing file", () => {
    expect(() => open(save("PK\x03\x04rest"))).toThrow(/as text: it is a workbook/);
    expect(() => open(dirname(fresh()))).toThrow(/it is a folder$/);
    expect(() => open("no/such/file")).toThrow("cannot read no/such/file: there is no such file");
  });
});

describe("files that nobody closes", () => {
  test("take writes in program order, through any name, and show them to a reader that is already open", () => {
    const path = fresh();
    const link = fresh();
    const first = new Output(path, false);
    symlinkSync(path, link);
    const second = new Output(link, true);
    const reader = open(path);
    first.write("1\n");
    second.write("2\n");
    first.write("3\n");
    expect(drain(reader)).toEqual(["1", "2", "3"]);
    second.write("4\n");
    expect(reader.input.file.size).toBe(8);
    appendFileSync(path, "5\n");
    expect(drain(reader)).toEqual(["4", "5"]);
  });

  test("lose what was waiting when another writer empties them", () => {
    const path = fresh();
    new Output(path, false).write("old");
    new Output(path, false).write("new");
    endEntry();
    expect(readFileSync(path, "utf8")).toBe("new");
  });

  test("are not appended to if they are UTF-16", () => {
    expect(() => new Output(save(ENCODINGS["UTF-16LE"]("a")), true)).toThrow(/it is in UTF-16/);
  });

  test("fail the entry point if they cannot be flushed, after the others are", () => {
    const [lost, kept] = [join(fresh(), "lost"), fresh()];
    new Output(lost, false).write("a");
    new Output(kept, false).write("b");
    rmSync(dirname(lost), { recursive: true });
    expect(endEntry).toThrow(`cannot write ${lost}: there is no such file`);
    expect(readFileSync(kept, "utf8")).toBe("b");
  });

  test("share a few descriptors, and go on where they were once they have lost theirs and their window", () => {
    const path = save(`first\n${"x".repeat(70_000)}\nlast\n`);
    const descriptors = () => readdirSync("/dev/fd").length;
    const before = descriptors();
    const readers = Array.from({ length: 600 }, () => open(path));
    for (const reader of readers) reader.next();
    expect(descriptors() - before).toBeLessThanOrEqual(32);
    expect(readers[0].input.end).toBe(0);
    expect(drain(readers[0], (text) => text.length)).toEqual([70_000, 4]);
    endEntry();
    expect(descriptors()).toBeLessThanOrEqual(before);
  });

  test("notice that they were replaced while they had no descriptor", () => {
    const path = save("a\nb\n");
    const reader = open(path);
    endEntry();
    renameSync(save("c\nd\n"), path);
    expect(() => reader.hasNext()).toThrow(/it was replaced while it was being read/);
  });
});
