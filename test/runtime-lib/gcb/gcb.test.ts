import { readFileSync } from "node:fs";
import fc from "fast-check";
import { Input } from "../../../runtime-lib/files/input.ts";
import { Output } from "../../../runtime-lib/files/output.ts";
import { GcbStream, readGcbFile } from "../../../runtime-lib/gcb/stream.ts";
import { GcbOutput, writeGcbFile } from "../../../runtime-lib/gcb/writer.ts";
import { Program } from "../../../runtime-lib/types/program.ts";
import { anything } from "../../../runtime-lib/types/type.ts";
import { GclArray } from "../../../runtime-lib/values/array.ts";
import { charOf } from "../../../runtime-lib/values/char.ts";
import { Geo } from "../../../runtime-lib/values/geo.ts";
import { GclMap } from "../../../runtime-lib/values/map.ts";
import { Duration, Time } from "../../../runtime-lib/values/time.ts";
import { compiled } from "../../support/project.ts";
import { drain, scratchFiles } from "../files/scratch.ts";
import { anyValues, ints } from "../json/values.ts";

new Program({ dialect: 7, modules: [], libraries: [] });

const { fresh, save } = scratchFiles();
const open = (path: string, chunkSize?: number) => new GcbStream(new Input(path, chunkSize), anything);

const values = anyValues(
  ints.map((us) => new Time(us)),
  ints.map((us) => new Duration(us)),
  fc.nat(0x10ffff).map(charOf),
  fc.tuple(fc.nat(), fc.nat()).map(([lat, lng]) => new Geo(lat, lng)),
  fc.constantFrom(Number.NaN, Number.NEGATIVE_INFINITY),
);

function bytesOf(written: unknown[]) {
  const output = new Output(fresh(), false);
  const writer = new GcbOutput(output);
  for (const value of written) writer.write(value);
  output.flush();
  return readFileSync(output.path);
}

test("values come back from two writers that take turns, at every window size and from every position", () => {
  const turns = fc.array(fc.tuple(values, fc.nat(1)), { minLength: 1 });
  const property = fc.property(turns, fc.integer({ min: 1, max: 40 }), (written, chunkSize) => {
    const path = fresh();
    const writers = [0, 1].map(() => new GcbOutput(new Output(path, true)));
    for (const [value, turn] of written) writers[turn].write(value);
    const expected = written.map(([value]) => value);
    const stream = open(path, chunkSize);
    const positions = [0];
    const noting = (value: unknown) => positions.push(stream.input.position) && value;
    expect(drain(stream, noting)).toEqual(expected);
    positions.forEach((position, index) => {
      for (const reader of [stream, open(path)]) {
        reader.seek(position);
        expect(drain(reader)).toEqual(expected.slice(index));
      }
    });
  });
  fc.assert(property, { seed: 11, numRuns: 60 });
});

test("a changed byte is an error, and never a wrong value", () => {
  const written = [GclArray.from([1, "a"]), GclMap.from([["k", 2.5]]), "last"];
  const whole = bytesOf(written);
  for (let index = 11; index < whole.length; index++) {
    const damaged = Buffer.from(whole);
    damaged[index] ^= 1 << (index % 8);
    const outcomes = drain(open(save(damaged)));
    const errors = outcomes.filter((outcome) => String(outcome).startsWith("! "));
    expect(errors).toContainEqual(expect.stringMatching(/^! f is cut short or damaged at byte \d+$/));
    for (const outcome of outcomes.filter((each) => !errors.includes(each))) expect(written).toContainEqual(outcome);
  }
});

test("a file that is cut, foreign or newer says so", () => {
  const whole = bytesOf(["first", "second"]);
  expect(drain(open(save(whole.subarray(0, -1))))).toEqual(["first", "! f is cut short or damaged at byte 26"]);
  expect(() => open(save("a,b\n"))).toThrow(/is not a Gcb file that gclc wrote/);
  expect(() => new GcbOutput(new Output(save("a,b\n"), true)).write(1)).toThrow(/is not a Gcb file/);
  expect(() => open(save(whole.fill(2, 10, 11)))).toThrow(/has Gcb format 2, and this program knows only format 1/);
});

test("a file of format 1 keeps opening", () => {
  const hex = [
    "8967636c632d6763620a01670000000100607b226b696e64223a22636f6e7461696e6572222c2274797065223a7b226e616d",
    "65223a22636f72653a3a4172726179222c2261726773223a5b7b226e616d65223a22636f72653a3a616e79222c226e756c6c",
    "61626c65223a747275657d5d7d7de60e2b600d000000003d0003c1816109c5f81c1c8c",
  ];
  expect(readGcbFile(save(Buffer.from(hex.join(""), "hex")))).toEqual(GclArray.from([1, "a", new Time(5)]));
});

test("one value makes a whole file", () => {
  const path = save("older content");
  writeGcbFile(path, 2.5);
  expect(readGcbFile(path)).toBe(2.5);
});

describe("a program's types", () => {
  const list = `
    fn list() {
      var reader = GcbReader { path: "kept.gcb" };
      while (reader.can_read()) {
        try { println(reader.read()); } catch (e) { println(e.message!!.replace("kept.gcb", "f")); }
      }
    }`;
  const before = compiled(`${list}
    enum Size { small; large; }
    @volatile type Crate { count: int; @precision(0.1) weight: float; size: Size; gone: String; }
    type Label { text: String; }
    type Shelf { row: int; }
    type Note { text: String?; }
    fn write() {
      var writer = GcbWriter { path: "kept.gcb" };
      for (_, value in [Crate { count: 2, weight: 0.25, size: Size::large, gone: "x" }, Size::small, Label { text: "a" }, Shelf { row: 1 }, Note { text: "n" }, Note {}]) {
        writer.write(value);
      }
      try { writer.write([writer]); } catch (e) { println(e.message); }
      list();
    }`);
  const after = compiled(`${list}
    enum Size { huge; large; }
    type Crate { size: Size; weight: float; count: float; note: String?; unit: String = "kg"; }
    type Label { text: int; }
    type Shelf { row: int; aisle: int; }
    type Note { text: String; }`);

  test("come back, also after they have changed, or are refused by name", async () => {
    expect((await before.lines("write")).slice(0, 2)).toEqual([
      "a `GcbWriter` cannot be written: it holds more than its fields",
      'Crate{count:2,weight:0.25,size:Size::large,gone:"x"}',
    ]);
    expect(await after.write({ "kept.gcb": readFileSync(before.path("kept.gcb")) }).lines("list")).toEqual([
      'Crate{size:Size::large,weight:0.25,count:2.0,note:null,unit:"kg"}',
      expect.stringMatching(
        /of f: the file holds the enum entry `project::Size::small`, which the program no longer has/,
      ),
      expect.stringMatching(/`text` of `project::Label` is stored as `String` and is now `int`/),
      expect.stringMatching(/`aisle` of `project::Shelf` is new/),
      'Note{text:"n"}',
      expect.stringMatching(/`text` of `project::Note` is no longer nullable/),
    ]);
  });
});
