import fc from "fast-check";
import * as util from "../../../../runtime-lib/declared/util.gen.ts";
import { Gaussian } from "../../../../runtime-lib/libraries/util.gen.ts";
import { density, shareBelow, shareBeyond } from "../../../../runtime-lib/std/util/normal-law.ts";
import { builtin } from "../../../../runtime-lib/types/builtin.ts";
import { WholeFloat } from "../../../../runtime-lib/values/float.ts";
import { Time } from "../../../../runtime-lib/values/time.ts";
import { average, counted, deviation, exactFloat, near, reading, seeded, sum } from "./definitions.ts";

function gaussianOf(values, type = builtin.float, fields = {}) {
  const gaussian = new Gaussian(fields, util.Gaussian.of(type));
  for (const value of values) gaussian.add(value);
  return gaussian;
}

function expectStatistics(gaussian, values) {
  const known = (value) => (values.length === 0 ? null : value);
  expect([gaussian.count, gaussian.min, gaussian.max, gaussian.sum, gaussian.sumsq]).toEqual(
    [values.length, Math.min(...values), Math.max(...values), sum(values), sum(values.map((v) => v * v))].map(known),
  );
  expect([gaussian.avg(), gaussian.std()]).toEqual([average(values), near(deviation(values))]);
}

test("agrees with the definitions, skipping what is not finite", () => {
  fc.assert(
    fc.property(fc.array(reading), (values) => expectStatistics(gaussianOf(values), counted(values))),
    seeded,
  );
});

test("repeating and merging equal adding one by one", () => {
  fc.assert(
    fc.property(fc.array(exactFloat), fc.array(exactFloat), exactFloat, fc.nat(5), (left, right, value, times) => {
      const gaussian = gaussianOf(left);
      expect(gaussian.add_gaussian(gaussianOf(right))).toBe(right.length > 0);
      expect(gaussian.addx(value, times)).toBe(times > 0);
      const values = [...left, ...right, ...Array(times).fill(value)];
      expectStatistics(gaussian, values);
      gaussian.add_gaussian(gaussian);
      expectStatistics(gaussian, [...values, ...values]);
    }),
    seeded,
  );
});

test("a large offset does not change the deviation", () => {
  fc.assert(
    fc.property(fc.array(exactFloat, { minLength: 1 }), (values) => {
      expect(gaussianOf(values.map((value) => 1e9 + value)).std()).toBeCloseTo(deviation(values), 6);
    }),
    seeded,
  );
});

test("equal values have that average exactly, and no spread", () => {
  fc.assert(
    fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), fc.nat(30), (value, more) => {
      const gaussian = gaussianOf(Array(more + 1).fill(value));
      expect([gaussian.avg(), gaussian.std(), gaussian.normalize(value)]).toEqual([value + 0, 0, null]);
      expect([gaussian.pdf(value), gaussian.cdf(value), gaussian.confidence(value)]).toEqual([1, 1, 1]);
      expect([gaussian.pdf(-1e301), gaussian.cdf(-1e301), gaussian.standardize(-1e301)]).toEqual([0, 0, 0]);
    }),
    seeded,
  );
});

test("the inverses undo the scalings", () => {
  fc.assert(
    fc.property(fc.uniqueArray(exactFloat, { minLength: 2 }), exactFloat, (values, probe) => {
      const gaussian = gaussianOf(values);
      expect(gaussian.standardize(probe)).toBeCloseTo((probe - average(values)) / deviation(values), 8);
      expect(gaussian.inverse_standardize(gaussian.standardize(probe))).toBeCloseTo(probe, 9);
      expect(gaussian.inverse_normalize(gaussian.normalize(probe))).toBeCloseTo(probe, 9);
    }),
    seeded,
  );
  expect(() => gaussianOf([]).inverse_normalize(0.5)).toThrow("an empty Gaussian has no range");
  expect(() => gaussianOf([]).inverse_standardize(0.5)).toThrow("an empty Gaussian has no average");
});

test("goes on from sums that a program gives or changes", () => {
  const gaussian = gaussianOf([7], builtin.float, { count: 2, sum: 4, sumsq: 10 });
  expect([gaussian.avg(), gaussian.std()]).toEqual([near(11 / 3), near(deviation([1, 3, 7]))]);
  Object.assign(gaussian, { count: 2, sum: 6, sumsq: 20 });
  expect([gaussian.avg(), gaussian.std()]).toEqual([3, near(Math.SQRT2)]);
});

test("a computed value has the type of the values", () => {
  expect(gaussianOf([-1, -2], builtin.int).avg()).toBe(-2);
  expect(gaussianOf([1, 3], builtin.any.orNull).avg()).toStrictEqual(new WholeFloat(2));
  expect(gaussianOf([2n ** 60n + 1n, 2n ** 60n], builtin.int).min).toBe(2n ** 60n);
  expect(() => gaussianOf(["7"], builtin.any.orNull)).toThrow(
    "expected a number, a time or a duration, found `String`",
  );
});

test("the average of many times is right to the microsecond", () => {
  const start = 1_700_000_000_000_001;
  const times = Array.from({ length: 100_001 }, (_, i) => new Time(start + i * 14));
  expect(gaussianOf(times, builtin.time).avg()).toStrictEqual(new Time(start + 700_000));
});

test("the tails of the normal law are the integral of its density", () => {
  const tail = (z) => {
    const [steps, width] = [12_000, 0.001];
    const weight = (i) => (i === 0 || i === steps ? 1 : 2 + 2 * (i % 2));
    return (sum(Array.from({ length: steps + 1 }, (_, i) => weight(i) * density(z + i * width))) * width) / 3;
  };
  for (let z = 0; z < 7; z += 0.14) {
    expect(shareBeyond(z) / (2 * tail(z))).toBeCloseTo(1, 10);
    expect(shareBeyond(-z)).toBeCloseTo(2 * tail(z), 12);
    expect([shareBelow(-z), shareBelow(z)]).toEqual([near(tail(z), 12), near(1 - tail(z), 12)]);
  }
  expect([shareBelow(-Infinity), shareBelow(Infinity)]).toEqual([0, 1]);
});
