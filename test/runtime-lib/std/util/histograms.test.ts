import fc from "fast-check";
import * as util from "../../../../runtime-lib/declared/util.gen.ts";
import { FloatPrecision } from "../../../../runtime-lib/libraries/core.gen.ts";
import {
  GaussianProfile,
  Histogram,
  HistogramFloat,
  HistogramInt,
} from "../../../../runtime-lib/libraries/util.gen.ts";
import { builtin } from "../../../../runtime-lib/types/builtin.ts";
import { ascending, average, counted, deviation, exactFloat, near, reading, seeded, sum } from "./definitions.ts";

const { int, float } = builtin;
const countOf = (values, test) => values.filter(test).length;
/** The least value that `percent` % of the values do not exceed. */
const ranked = (values, percent) => ascending(values)[Math.max(Math.ceil((percent * values.length) / 100), 1) - 1];
const rowsOf = (table) => Array.from({ length: table.rows() }, (_, row) => [...table.get_row(row)].map(Number));

function histogramOf(values, type, ...range) {
  const histogram = new Histogram({ quantizer: util.LinearQuantizer.of(type).create(range) }, util.Histogram.of(type));
  for (const value of values) histogram.add(value);
  return histogram;
}

function filled(histogram, values) {
  for (const value of values) histogram.add(value);
  return histogram;
}

describe("Histogram", () => {
  test("counts each slot, and has the statistics of the accepted values", () => {
    fc.assert(
      fc.property(fc.array(reading, { size: "medium" }), (values) => {
        const histogram = histogramOf(values, float, -80, 80, 8);
        const accepted = counted(values).filter((value) => Math.abs(value) <= 80);
        expect(histogram.nb_rejected ?? 0).toBe(counted(values).length - accepted.length);
        for (const { bin, count, cumulative_count, cumulative_ratio } of histogram.get_bins()) {
          const upTo = accepted.filter((value) => value < bin.max || bin.max === 80);
          expect([count, cumulative_count]).toEqual([countOf(upTo, (value) => value >= bin.min), upTo.length]);
          expect(cumulative_ratio).toBe(upTo.length / accepted.length || 0);
        }
        if (accepted.length === 0) return expect([histogram.stats(), histogram.percentile(0.5)]).toEqual([null, null]);
        const [min, max] = [Math.min(...accepted), Math.max(...accepted)];
        const [avg, std] = [average(accepted), near(deviation(accepted))];
        expect(histogram.stats()).toMatchObject({ min, max, sum: sum(accepted), avg, std, size: accepted.length });
        expect([histogram.percentile(0), histogram.percentile(1)]).toEqual([min, max]);
      }),
      { ...seeded, numRuns: 80 },
    );
  });

  test("a percentile is in the slot of the true one, and `ratio_under` undoes it", () => {
    const values = fc.uniqueArray(exactFloat, { minLength: 1, size: "medium" });
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 99 }), (values, percent) => {
        const histogram = histogramOf([...values, -150, 150], float, -100, 100, 20, true);
        const estimate = histogram.percentile(percent / 100);
        expect(histogram.ratio_under(estimate)).toBeCloseTo(percent / 100, 9);
        const inner = (value) => Math.min(Math.max(value, -100), 100);
        expect(Math.abs(inner(estimate) - inner(ranked([...values, -150, 150], percent)))).toBeLessThanOrEqual(10);
      }),
      seeded,
    );
  });

  test("with a slot for each int it is exact", () => {
    fc.assert(
      fc.property(
        fc.array(fc.nat(9), { minLength: 1, size: "medium" }),
        fc.nat(100),
        fc.nat(10),
        (values, percent, v) => {
          const histogram = histogramOf(values, int, 0, 9, 10);
          expect(histogram.percentile(percent / 100)).toBe(ranked(values, percent));
          expect(histogram.ratio_under(v)).toBe(countOf(values, (value) => value < v) / values.length);
        },
      ),
      seeded,
    );
  });

  test("refuses bad input", () => {
    expect(() => histogramOf([], int, 0, 9, 2).percentile(50)).toThrow("must be from 0 to 1, not 50");
    expect(() => histogramOf([], int, 0, 9, 2).addx(1, -2)).toThrow("cannot be counted -2 times");
    expect(() => histogramOf([1], int, 0, 9, 1e12)).toThrow("up to the limit of 10000000 slots");
  });
});

describe("HistogramFloat and HistogramInt", () => {
  test("are exact, between additions too", () => {
    fc.assert(
      fc.property(fc.array(reading), fc.array(reading), fc.nat(100), exactFloat, (early, late, percent, probe) => {
        const histogram = filled(HistogramFloat.new(), early);
        expect(histogram.min()).toBe(ascending(counted(early))[0] ?? null);
        filled(histogram, late);
        const values = counted([...early, ...late]);
        expect([histogram.size(), histogram.avg(), histogram.std()]).toEqual([
          values.length,
          average(values),
          near(deviation(values)),
        ]);
        expect(histogram.nbNull()).toBe(countOf([...early, ...late], (value) => value === null));
        expect(histogram.percentile(percent)).toBe(ranked(values, percent) ?? null);
        expect(histogram.percentage(probe)).toBe(countOf(values, (value) => value < probe) / values.length || 0);
      }),
      seeded,
    );
  });

  test("outliers lie beyond the whiskers", () => {
    const skewed = fc.integer({ min: -20, max: 20 }).map((n) => n ** 3);
    fc.assert(
      fc.property(fc.array(skewed, { minLength: 1, size: "medium" }), (values) => {
        const [low, high] = [ranked(values, 25), ranked(values, 75)];
        const whiskerLow = Math.max(low - 1.5 * (high - low), Math.min(...values));
        const whiskerHigh = Math.min(high + 1.5 * (high - low), Math.max(...values));
        expect(filled(HistogramFloat.new(), values).toBoxPlot()).toMatchObject({
          whiskerLow,
          whiskerHigh,
          percentile95: ranked(values, 95),
          countOutliersLow: countOf(values, (value) => value < whiskerLow),
          percentageOutliersHigh: countOf(values, (value) => value > whiskerHigh) / values.length,
        });
      }),
      seeded,
    );
  });

  test("keep their ends current from one value to the next", () => {
    const histogram = HistogramInt.new();
    const endsAfter = (value) => {
      histogram.add(value);
      return [histogram.min(), histogram.max()].join();
    };
    expect([null, 5, 7, 6, -1].map(endsAfter)).toEqual([",", "5,5", "5,7", "5,7", "-1,7"]);
    histogram.clear();
    expect(endsAfter(3)).toBe("3,3");
  });

  test("give tables of ranges that leave their end out", () => {
    const histogram = filled(HistogramInt.new(), [5, 0, 2, 2, 3]);
    expect(rowsOf(histogram.interval(2, 5))).toEqual([
      [2, 2, 2, 0.4],
      [3, 3, 1, 0.2],
    ]);
    expect(rowsOf(histogram.sample(0, 5, 2))).toEqual([
      [0, 3, 3, 0.6],
      [3, 5, 1, 0.2],
    ]);
    expect(() => histogram.sample(0, 5, 0)).toThrow("gives 1 to 10000000 rows, not 0");
    expect(() => histogram.sample(5, 0, 1)).toThrow("cannot cut the range from 5 to 0");
    expect(() => histogram.percentile(101)).toThrow("must be from 0 to 100, not 101");
  });
});

describe("GaussianProfile", () => {
  const profileOf = (fields) =>
    new GaussianProfile({ quantizer: GaussianProfile.new(3).quantizer, ...fields }, util.GaussianProfile.of(int));

  test("has the statistics of each slot, far from zero too", () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(3), exactFloat), { size: "medium" }), (entries) => {
        const profile = profileOf({ value_min: 1e9 - 90 });
        for (const [key, value] of entries) profile.add(key, 1e9 + value);
        const accepted = entries.filter(([key, value]) => key < 3 && value >= -90);
        expect(profile.nb_rejected ?? 0).toBe(entries.length - accepted.length);
        for (const key of [0, 1, 2, 3]) {
          const values = accepted.filter(([other]) => other === key).map(([, value]) => 1e9 + value);
          expect([profile.count(key), profile.sum(key), profile.avg(key), profile.std(key)]).toEqual([
            values.length,
            sum(values),
            average(values) ?? 0,
            near(deviation(values) ?? 0, 5),
          ]);
        }
      }),
      { ...seeded, numRuns: 80 },
    );
  });

  test("cuts a value as its decimal digits would be cut", () => {
    fc.assert(
      fc.property(fc.integer({ min: -99_999, max: 99_999 }), fc.nat(3), (thousandths, decimals) => {
        const profile = profileOf({ precision: FloatPrecision[`p${10 ** decimals}`] });
        profile.add(0, thousandths / 1000);
        const digits = (thousandths / 1000).toFixed(3);
        expect(profile.avg(0)).toBe(Number(digits.slice(0, digits.length - 3 + decimals)) + 0);
      }),
      { ...seeded, numRuns: 500 },
    );
  });
});
