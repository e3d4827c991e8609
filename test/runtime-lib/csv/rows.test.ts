import fc from "fast-check";
import { RowEncoder } from "../../../runtime-lib/csv/encoder.ts";
import type { CsvSettings } from "../../../runtime-lib/csv/settings.ts";
import { CsvStream } from "../../../runtime-lib/csv/stream.ts";
import { TextInput } from "../../../runtime-lib/files/text-input.ts";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { GclArray } from "../../../runtime-lib/values/array.ts";
import { drain, ENCODINGS, scratchFiles } from "../files/scratch.ts";

const { save } = scratchFiles();
const cellsOf = (row: unknown) => [...(row as GclArray)];

function open(
  content: string | Uint8Array,
  settings: CsvSettings = {},
  element = builtin.String.orNull,
  chunk?: number,
) {
  return new CsvStream(new TextInput(save(content), chunk), settings, builtin.Array.of(element));
}

const read = (...args: Parameters<typeof open>) => drain(open(...args), cellsOf);

/** The reader looks ahead at the first rows, so a small window moves only after these. */
const PREAMBLE = `${"x".repeat(500)}\n`.repeat(12);

describe("properties", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab1 ,;\t\r\n\"'=-|§é€😀\0\ufeff"), maxLength: 8 });
  const row = fc.array(fc.option(text), { minLength: 1 }).filter((cells) => cells.some((cell) => cell !== null));
  const settings = fc.record({
    separator: fc.constantFrom(",", ";", "\t", "|", " ", "§"),
    quote: fc.constantFrom(undefined, '"', "'"),
  });

  test("any strings come back, in every encoding, with every line end and window size", () => {
    const files = fc.tuple(
      fc.array(row),
      settings,
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.constantFrom(...Object.values(ENCODINGS)),
      fc.integer({ min: 1, max: 20 }),
      fc.boolean(),
    );
    const property = fc.property(files, ([rows, format, ending, encode, chunkSize, padded]) => {
      const encoder = new RowEncoder(format);
      const lines = rows.map((cells) => encoder.row(GclArray.from(cells, builtin.String.orNull)) + ending);
      const content = encode((padded ? PREAMBLE.replaceAll("\n", ending) : "") + lines.join(""));
      expect(read(content, format, undefined, chunkSize).slice(padded ? 12 : 0)).toEqual(rows);
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  test("any floats and ints come back exactly, with either decimal mark", () => {
    const ints = fc
      .bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })
      .map((n) => (Number.isSafeInteger(Number(n)) ? Number(n) : n));
    const decimals = fc.tuple(fc.integer(), fc.nat(12)).map(([digits, places]) => Number(`${digits}e-${places}`));
    const floats = fc.array(fc.oneof(fc.double(), decimals), { minLength: 1 });
    const property = fc.property(
      floats,
      fc.array(ints, { minLength: 1 }),
      fc.constantFrom(".", ","),
      (xs, ns, decimal) => {
        const format = { separator: ",", decimal };
        for (const [values, type] of [
          [xs, builtin.float],
          [ns, builtin.int],
        ] as const) {
          expect(read(new RowEncoder(format).row(GclArray.from<unknown>(values, type)), format, type)).toEqual([
            values,
          ]);
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  test("damaged input gives values or errors with a place, and the same at every window size", () => {
    const noise = fc.string({ unit: fc.constantFrom(...'a1.,;"\r\n \0\xe9\xc3\xa9'), maxLength: 60 });
    const property = fc.property(noise, fc.integer({ min: 1, max: 9 }), (damage, chunkSize) => {
      const content = Buffer.from(PREAMBLE + damage, "latin1");
      const whole = read(content, {}, builtin.any.orNull);
      expect(read(content, {}, builtin.any.orNull, chunkSize)).toEqual(whole);
      for (const outcome of whole.filter((each) => typeof each === "string")) {
        expect(outcome).toMatch(/^! f:\d+: column \d+, row at byte \d+: /);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  test("a seek to any byte goes on at the first row that starts there or later", () => {
    const text = "h\r\né1\r\n\r\nbb2\r\nc3";
    for (const encode of [ENCODINGS["UTF-8"], ENCODINGS["UTF-16BE"]]) {
      const stream = open(encode(text), { headerLines: 1 });
      const rows = ["é1", "bb2", "c3"].map((cell) => ({
        cell,
        start: encode(text.slice(0, text.indexOf(cell))).length,
      }));
      for (let position = 0; position <= encode(text).length; position += stream.input.unitSize) {
        stream.seek(position);
        expect(drain(stream, cellsOf)).toEqual(rows.filter(({ start }) => start >= position).map(({ cell }) => [cell]));
      }
    }
  });
});

describe("quotes", () => {
  test("that are never closed fail their first line only, even if a later line has one", () => {
    expect(read('a,"b\nc,d\ne,"f"\n')).toEqual([
      "! f:1: column 2, row at byte 0: the cell is malformed: its quote is never closed",
      ["c", "d"],
      ["e", "f"],
    ]);
  });

  test("are text inside a cell, and may have spaces around them", () => {
    expect(read('5" pipe, "a, b" ,c\n"x"y,z\n')).toEqual([
      ['5" pipe', "a, b", "c"],
      "! f:2: column 1, row at byte 19: the cell is malformed: it goes on after its closing quote",
    ]);
  });

  test("make lines that count in the places of later errors", () => {
    expect(read('"1\n"\r\n\r\nx\r\n', {}, builtin.int)).toEqual([
      [1],
      '! f:4: column 1, row at byte 8: expected an int, found "x"',
    ]);
  });
});

describe("the separator", () => {
  test.each([
    [
      "is the one in every row",
      "a;b, c\nd;e\n",
      {},
      [
        ["a", "b, c"],
        ["d", "e"],
      ],
    ],
    ["is not looked for in quotes", '"a,b"\t"c;d"\n', {}, [["a,b", "c;d"]]],
    ["is the comma in a tie", "a,b;c\n", {}, [["a", "b;c"]]],
    ["is not a comma between digits", "1,5;2,5\n", {}, [["1,5", "2,5"]]],
    ["is in the header too", "h;i\na,b;c\n", { headerLines: 1 }, [["a,b", "c"]]],
    ["survives a short row", "a;1,5\nb;2\nend\n", {}, [["a", "1,5"], ["b", "2"], ["end"]]],
    ["can be announced", "sep=|\nh\na|b\n", { headerLines: 1 }, [["a", "b"]]],
    ["is announced among two header lines", "sep=|\nh\na|b\n", { headerLines: 2 }, [["a", "b"]]],
    ["is a run of spaces when they are trimmed", '  a   "b c"  \n', { separator: " ", trim: true }, [["a", "b c"]]],
  ])("%s", (_, content, settings, expected) => {
    expect(read(content, settings)).toEqual(expected);
  });

  test("may be a byte of Windows-1252", () => {
    expect(read(Buffer.from("\xe9\xa7b\n", "latin1"), { separator: "§" })).toEqual([["é", "b"]]);
  });
});

test("a row past the limit fails alone", () => {
  expect(read(`a\nb,${"x".repeat(17 << 20)}\nc\n`)).toEqual([
    ["a"],
    "! f:2: column 2, row at byte 2: the row is longer than the limit of 16 MiB",
    ["c"],
  ]);
});

test("the last line outlives the window that it was in", () => {
  const stream = open(`${PREAMBLE}a,b\n${"\n".repeat(9000)}c\n`, {}, undefined, 16);
  for (let i = 0; i < 13 && stream.hasNext(); i++) stream.next();
  expect([stream.hasNext(), stream.rows.lastLine]).toEqual([true, "a,b"]);
});
