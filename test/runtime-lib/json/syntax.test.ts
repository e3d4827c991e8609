import fc from "fast-check";
import { TextInput } from "../../../runtime-lib/files/text-input.ts";
import { JsonError, parseArguments, parseJson, splitJson } from "../../../runtime-lib/json/read.ts";
import { JsonStream } from "../../../runtime-lib/json/stream.ts";
import { layOut } from "../../../runtime-lib/text/form.ts";
import { JsonStyling } from "../../../runtime-lib/text/json-form.ts";
import { jsonText } from "../../../runtime-lib/text/text.ts";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { Program } from "../../../runtime-lib/types/program.ts";
import { anything } from "../../../runtime-lib/types/type.ts";
import { GclArray } from "../../../runtime-lib/values/array.ts";
import { Duration, Time } from "../../../runtime-lib/values/time.ts";
import { drain, ENCODINGS, scratchFiles } from "../files/scratch.ts";
import { anyValues, ints } from "./values.ts";

new Program({ dialect: 7, modules: [], libraries: [] });

const { save } = scratchFiles();
const open = (content: string | Uint8Array, chunkSize?: number) =>
  new JsonStream(new TextInput(save(content), chunkSize), anything);

function failure(parse: () => unknown) {
  try {
    parse();
    return undefined;
  } catch (error) {
    if (error instanceof JsonError) return `${error.kind} ${error.message}`;
    throw error;
  }
}

const damaged = fc
  .tuple(
    anyValues(),
    fc.nat(),
    fc.nat(2),
    fc.string({ unit: fc.constantFrom(...'{}[]",:\\ \n01.e-+tnu\0'), maxLength: 2 }),
  )
  .map(([value, place, cut, noise]) => {
    const chars = [...jsonText(value)];
    return chars.toSpliced(place % chars.length, cut, noise).join("");
  });

describe("properties", () => {
  test("values come back equal, with ints and floats kept apart", () => {
    const property = fc.property(anyValues(), (value) => {
      expect(parseJson(jsonText(value), anything)).toEqual(value);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test("times and durations come back in both dialects", () => {
    const recent = fc.integer({ min: -(2 ** 53) + 1, max: 2 ** 53 - 1 });
    const property = fc.property(fc.oneof(ints, recent), fc.constantFrom(6 as const, 7 as const), (us, dialect) => {
      for (const value of [new Time(us), new Duration(us)])
        expect(parseJson(jsonText(value, dialect), value.$type)).toEqual(value);
    });
    fc.assert(property, { seed: 6, numRuns: 500 });
  });

  test("the fast writer gives what the general one does", () => {
    const values = anyValues(
      ints.map((us) => new Time(us)),
      fc.constant(Number.NaN),
    );
    const property = fc.property(values, fc.constantFrom(6 as const, 7 as const), (value, dialect) => {
      expect(jsonText(value, dialect)).toBe(layOut(value, new JsonStyling(dialect, "data")));
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  test("damaged text is bad syntax exactly when JSON.parse says so", () => {
    const property = fc.property(damaged, (text) => {
      let isValid = true;
      try {
        JSON.parse(text);
      } catch {
        isValid = false;
      }
      expect(failure(() => parseJson(text, anything))?.startsWith("syntax") ?? false).toBe(!isValid);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  test("a file's values are the same in every encoding and at every window size", () => {
    const encodings = fc.constantFrom(...Object.values(ENCODINGS));
    const gaps = fc.constantFrom("\n", "\r\n", " ", " \n\n\t");
    const property = fc.property(
      fc.array(anyValues()),
      gaps,
      encodings,
      fc.integer({ min: 1, max: 30 }),
      (values, gap, encode, size) => {
        expect(drain(open(encode(values.map((value) => jsonText(value)).join(gap)), size))).toEqual(values);
      },
    );
    fc.assert(property, { seed: 9, numRuns: 200 });
  });

  test("a damaged file gives the same values and errors at every window size", () => {
    const property = fc.property(fc.array(damaged), fc.integer({ min: 1, max: 9 }), (lines, chunkSize) => {
      const content = `${"[]\n".repeat(20)}${lines.join("\n")}`;
      expect(drain(open(content, chunkSize))).toEqual(drain(open(content)));
    });
    fc.assert(property, { seed: 10, numRuns: 200, endOnFailure: true });
  });
});

test.each([
  ["[1,]", anything, 'syntax JSON:1:4: expected a value, found "]"'],
  ["[NaN]", anything, 'syntax JSON:1:2: expected a value, found "N"; in JSON, "NaN" and "Infinity" need quotes'],
  ["[1 // one\n]", anything, 'syntax JSON:1:4: expected `,` or `]`, found "/"; JSON has no comments'],
  ["1 2", anything, 'syntax JSON:1:3: expected the end, found "2"'],
  ["", anything, "syntax JSON:1:1: expected a value, found the end"],
  ['["x", oops]', builtin.Array.of(builtin.int), 'syntax JSON:1:7: expected a value, found "o"'],
  [
    '{"é": [1,\n 1.5]}',
    builtin.Map.of(builtin.String, builtin.Array.of(builtin.int)),
    "mismatch JSON:2:2: é[1]: expected an int, found 1.5",
  ],
  ["9223372036854775808", builtin.int, "mismatch JSON:1:1: expected an int, found 9223372036854775808"],
  ["1.0000000000000000001", builtin.int, "mismatch JSON:1:1: expected an int, found 1.0000000000000000001"],
  ["1e999", builtin.float, "mismatch JSON:1:1: expected a number that fits a float, found 1e999"],
  ["null", builtin.any, "mismatch JSON:1:1: expected a value, found null"],
  ["[".repeat(513), anything, "limit JSON:1:513: nested past the limit of 512 levels"],
])("%.30s is refused", (text, type, message) => {
  expect(failure(() => parseJson(text, type))).toBe(message);
});

test("after bad syntax a file goes on at the next line that starts a value", () => {
  expect(
    drain(open('{"a":1\n{"b":2}\n{\n  "c": oops,\n  "d": [\n  [1]]\n}\n[3]\n'), (value) => jsonText(value)),
  ).toEqual(['! f:2:1: expected `,` or `}`, found "{"', '{"b":2}', '! f:4:8: expected a value, found "o"', "[3]"]);
});

test("a value that is far larger than the window is read whole", () => {
  const sizes = drain(open(`[${"1,".repeat(400_000)}1]\n[1]`), (value) => (value as GclArray).size());
  expect(sizes).toEqual([400_001, 1]);
});

test("a cycle is refused", () => {
  const array = GclArray.from<unknown>([]);
  array.add(array);
  array.add(array);
  expect(() => jsonText(array)).toThrow("a `Array` that contains itself (a cycle) has no JSON form");
});

describe("arguments", () => {
  const parameters = [
    { name: "sizes", type: builtin.Array.of(builtin.int) },
    { name: "ratio", type: builtin.float.orNull },
  ];

  test("come by place or by name, and nullable ones may be left out", () => {
    const sizes = GclArray.from([1], builtin.int);
    expect(parseArguments("[[1]]", parameters)).toEqual([sizes, null]);
    expect(parseArguments(Buffer.from('{"ratio": 2, "sizes": [1]}'), parameters)).toEqual([sizes, 2]);
    expect(parseArguments(" ", parameters.slice(1))).toEqual([null]);
  });

  test.each([
    ['[[1, "x"]]', 'mismatch JSON:1:6: sizes[1]: expected an int, found "x"'],
    ["{}", "mismatch the argument `sizes` is missing"],
    ["[[], 1, 2]", "mismatch JSON:1:9: [2]: too many arguments: the function takes `sizes`, `ratio`"],
    ["7", "mismatch JSON:1:1: expected an array or object of arguments, found 7"],
  ])("%s is refused", (text, message) => {
    expect(failure(() => parseArguments(text, parameters))).toBe(message);
  });

  test("can be cut out of an envelope with every digit", () => {
    expect(splitJson('{"id": 9007199254740993, "params": [1.0]}')).toEqual(
      new Map([
        ["id", "9007199254740993"],
        ["params", "[1.0]"],
      ]),
    );
    expect(splitJson("[{}, 2]")).toEqual(["{}", "2"]);
    expect(splitJson("2")).toBeUndefined();
  });
});
