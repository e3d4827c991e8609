import fc from "fast-check";
import { GclBuffer } from "../../../../runtime-lib/std/core/buffer.ts";
import { StringOps } from "../../../../runtime-lib/std/core/string.ts";
import { char } from "../../../../runtime-lib/values/char.ts";

const seeded = { seed: 11, numRuns: 200 };
const letter = fc.constantFrom("a", "b", "é", "Ω", "🌊", "🐚");
// Long strings are remembered in another way than short ones.
const letters = fc.oneof(fc.array(letter), fc.array(letter, { minLength: 256, maxLength: 300 }));

test("a string behaves as the array of its code points", () => {
  const agrees = (model, wanted, from, to) => {
    const text = model.join("");
    expect(StringOps.size(text)).toBe(model.length);
    expect(model.map((_, i) => StringOps.get(text, i).text)).toEqual(model);
    expect(StringOps.indexOf(text, char(wanted))).toBe(model.indexOf(wanted));
    expect(StringOps.lastIndexOf(text, char(wanted))).toBe(model.lastIndexOf(wanted));
    expect(StringOps.indexOfFrom(text, char(wanted), from)).toBe(model.indexOf(wanted, from));
    expect(StringOps.slice(text, from, to)).toBe(to > model.length ? "" : model.slice(from, to).join(""));
    expect(() => StringOps.get(text, model.length)).toThrow(`is out of bounds for size ${model.length}`);
  };
  fc.assert(fc.property(letters, letter, fc.nat(12), fc.nat(12), agrees), seeded);
});

test("a buffer gives the chars that it has now, however reading and writing take turns", () => {
  const agrees = (steps) => {
    const buffer = GclBuffer.new();
    const model = [];
    for (const step of steps) {
      if (step === "read") {
        expect(model.map((_, i) => buffer.get(i).text)).toEqual(model);
      } else if (step === "clear") {
        buffer.clear();
        model.length = 0;
      } else {
        buffer.add(step.join(""));
        model.push(...step);
      }
    }
    expect(() => buffer.get(model.length)).toThrow(`is out of bounds for size ${model.length}`);
  };
  fc.assert(fc.property(fc.array(fc.oneof(fc.array(letter), fc.constantFrom("read", "clear"))), agrees), seeded);
});

test("names that objects inherit are ordinary strings", () => {
  expect(["__proto__", "constructor", "1".repeat(300)].map(StringOps.size)).toEqual([9, 11, 300]);
});

function editDistance([a, ...as], [b, ...bs]) {
  if (a === undefined || b === undefined) return as.length + bs.length + Number(a !== b);
  if (a === b) return editDistance(as, bs);
  return 1 + Math.min(editDistance(as, bs), editDistance([a, ...as], bs), editDistance(as, [b, ...bs]));
}

test("levenshtein follows its definition", () => {
  const words = fc.array(letter, { maxLength: 5 });
  fc.assert(
    fc.property(words, words, (a, b) => StringOps.levenshtein(a.join(""), b.join("")) === editDistance(a, b)),
    seeded,
  );
});

test.each([
  ["MARTHA", "MARHTA", 0.944, 0.961],
  ["DIXON", "DICKSONX", 0.767, 0.813],
  ["DWAYNE", "DUANE", 0.822, 0.84],
  ["", "", 1, 1],
  ["a", "", 0, 0],
])("the similarity of %s and %s", (a, b, jaro, winkler) => {
  expect(StringOps.jaro(a, b)).toBeCloseTo(jaro, 3);
  expect(StringOps.jarowinkler(a, b)).toBeCloseTo(winkler, 3);
});
