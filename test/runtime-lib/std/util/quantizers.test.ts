import fc from "fast-check";
import * as util from "../../../../runtime-lib/declared/util.gen.ts";
import { DenseDim, Quantizer } from "../../../../runtime-lib/libraries/util.gen.ts";
import { builtin } from "../../../../runtime-lib/types/builtin.ts";
import { GclArray } from "../../../../runtime-lib/values/array.ts";
import { WholeFloat } from "../../../../runtime-lib/values/float.ts";
import { INT_MAX, INT_MIN, wrapToInt } from "../../../../runtime-lib/values/int.ts";
import { Duration } from "../../../../runtime-lib/values/time.ts";
import { ascending, exactFloat, seeded } from "./definitions.ts";

const { int, float } = builtin;
const linear = (type, ...fields) => util.LinearQuantizer.of(type).create(fields);
const logarithmic = (type, ...fields) => util.LogQuantizer.of(type).create(fields);
const custom = (type, min, max, steps, open) =>
  util.CustomQuantizer.of(type).create([min, max, GclArray.from(steps, type), open]);
const slots = (quantizer) => Array.from({ length: quantizer.size() }, (_, slot) => quantizer.bounds(slot));
const edges = (quantizer) => [...slots(quantizer).map(({ min }) => min), slots(quantizer).at(-1).max];

const range = (end) => fc.tuple(end, end).map(ascending);
const regular = (make, type, end) =>
  fc
    .tuple(range(end), fc.integer({ min: 1, max: 30 }), fc.boolean())
    .map(([[min, max], bins, open]) => make(type, min, max, bins, open));
const anyQuantizer = fc.oneof(
  regular(linear, int, fc.integer({ min: -50, max: 50 })),
  regular(linear, float, fc.double({ noNaN: true, noDefaultInfinity: true })),
  regular(linear, float, exactFloat),
  regular(logarithmic, int, fc.integer({ min: 1, max: 5000 })),
  regular(logarithmic, float, fc.double({ min: 1e-300, max: 1e300, noNaN: true })),
  fc
    .tuple(range(exactFloat), fc.uniqueArray(exactFloat).map(ascending), fc.boolean())
    .map(([[min, max], steps, open]) => custom(float, min, max, steps, open)),
);

test("a value is in the last slot whose lower edge it has reached", () => {
  fc.assert(
    fc.property(anyQuantizer, (quantizer) => {
      const all = slots(quantizer);
      expect(all.every(({ min, max }, i) => min <= max && max === (all[i + 1]?.min ?? max))).toBe(true);
      const probes = all.flatMap(({ min, max, center }) => [min - 1, min, center, max, max + 1]);
      const expected = (value) => {
        if (!quantizer.open && (value < quantizer.min || value > quantizer.max)) return -1;
        return Math.max(
          all.findLastIndex(({ min }) => min <= value),
          0,
        );
      };
      expect(probes.map((value) => quantizer.quantize(value))).toEqual(probes.map(expected));
      expect(quantizer.quantize(NaN)).toBe(-1);
    }),
    { ...seeded, numRuns: 400 },
  );
});

test("linear edges of ints are exact, then rounded up, over all 64 bits", () => {
  const end = fc.oneof(fc.bigInt(INT_MIN, INT_MAX), fc.bigInt(-99n, 99n), fc.bigInt(0n, 2n ** 53n));
  fc.assert(
    fc.property(end, end, fc.integer({ min: 1, max: 20 }), (a, b, bins) => {
      const [min, max] = a < b ? [a, b] : [b, a];
      for (const [i, edge] of edges(linear(int, wrapToInt(min), wrapToInt(max), bins)).entries()) {
        const excess = (BigInt(edge) - min) * BigInt(bins) - (max - min) * BigInt(i);
        expect(excess >= 0 && excess < bins).toBe(true);
      }
    }),
    seeded,
  );
});

test("logarithmic edges land on round powers", () => {
  expect(edges(logarithmic(int, 1, 1e6, 6))).toEqual([1, 10, 100, 1e3, 1e4, 1e5, 1e6]);
  expect(edges(logarithmic(float, 0.001, 1, 3))).toEqual([0.001, 0.01, 0.1, 1]);
});

test("custom edges are min, the steps, and max if it is above them", () => {
  expect(edges(custom(int, 0, 9, [3, 5]))).toEqual([0, 3, 5, 9]);
  expect(edges(custom(int, 4, 9, [3, 9]))).toEqual([3, 3, 9]);
  expect(edges(custom(int, 4, 9, []))).toEqual([4, 9]);
});

test("without a type argument, the ends decide what the edges are", () => {
  const untyped = builtin.any.orNull;
  expect(edges(linear(untyped, 0, 5, 2))).toEqual([0, 3, 5]);
  expect(edges(linear(untyped, 0, new WholeFloat(5), 2))).toEqual([new WholeFloat(0), 2.5, new WholeFloat(5)]);
  expect(linear(untyped, new Duration(-5), new Duration(0), 1).bounds(0).center).toStrictEqual(new Duration(-3));
});

test("follows changes to its fields", () => {
  const [even, chosen] = [linear(int, 0, 100, 10), custom(int, 0, 100, [50])];
  expect([even.quantize(45), chosen.quantize(45)]).toEqual([4, 0]);
  even.bins = 20;
  chosen.step_starts.set(0, 40);
  expect([even.quantize(45), chosen.quantize(45)]).toEqual([9, 1]);
});

test("many slots cost no memory", () => {
  expect(linear(int, 0, 1e15, 1e15).quantize(123_456_789_012)).toBe(123_456_789_012);
});

test("a grid numbers its cells with the last dimension fastest", () => {
  const dimension = fc.record({
    min: fc.integer({ min: -9, max: 9 }),
    width: fc.nat(12),
    step: fc.nat(3),
    at: fc.nat(12),
  });
  fc.assert(
    fc.property(fc.array(dimension, { maxLength: 4 }), (drawn) => {
      const dimensions = drawn.map(({ min, width, step }) => new DenseDim({ min, max: min + width, step: step + 1 }));
      const grid = Quantizer.new();
      grid.configure(GclArray.from(dimensions));
      const slot = grid.quantize(GclArray.from(drawn.map(({ min, at }) => min + at)));
      if (drawn.some(({ at, width }) => at > width)) return expect(slot).toBe(-1);
      const vector = drawn.map(({ at, step }) => Math.floor(at / (step + 1)));
      const sizes = drawn.map(({ width, step }) => Math.floor(width / (step + 1)) + 1);
      expect(slot).toBe(vector.reduce((outer, inner, i) => outer * sizes[i] + inner, 0));
      expect(grid.size()).toBe(sizes.reduce((a, b) => a * b, 1));
      expect([...grid.slot_vector(slot)]).toEqual(vector);
      expect(grid.quantize(grid.bounds(slot).min)).toBe(slot);
    }),
    seeded,
  );
});

test.each([
  ["1 to 2^53 `bins`, not 0", () => linear(int, 0, 1, 0).size()],
  ["`min` ≤ `max`, not 2 and 1", () => linear(int, 2, 1, 1).quantize(1)],
  ["a finite `min` and `max`", () => linear(float, 0, Infinity, 2).size()],
  ["a `min` above 0, not 0", () => logarithmic(float, 0, 1, 1).size()],
  ["must increase", () => custom(int, 0, 9, [3, 3]).size()],
  ["slot 2 is out of bounds for size 2", () => linear(int, 0, 9, 2).bounds(2)],
  ["slot -1 is out of bounds", () => Quantizer.new().slot_vector(-1)],
  ["a length of 0, not 1", () => Quantizer.new().quantize(GclArray.from([1]))],
  ["`slot_vector` needs a MultiQuantizer, not a `LinearQuantizer`", () => linear(int, 0, 9, 2).slot_vector(0)],
  ["at least 1, not 0", () => Quantizer.new().configure(GclArray.from([new DenseDim({ min: 0, max: 1, step: 0 })]))],
])("refuses: %s", (message, misuse) => {
  expect(misuse).toThrow(message);
});
