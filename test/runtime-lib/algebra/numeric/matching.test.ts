import fc from "fast-check";
import { euclideanDistance, warpedDistance } from "../../../../runtime-lib/algebra/numeric/distances.ts";
import { chooseIntervals, type Interval } from "../../../../runtime-lib/algebra/numeric/intervals.ts";
import { noise, SEEDED } from "./matrices.ts";

test("the Euclidean distance is the same for short and long arrays", () => {
  for (const n of [0, 511, 512, 2001]) {
    const [a, b] = [noise(n, 1), noise(n, 2)];
    expect(euclideanDistance(a, b)).toBeCloseTo(Math.hypot(...a.map((x, i) => x - b[i])), 12);
  }
});

test("warping finds the cheapest of all pairings", () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(Number.NaN)), {
    minLength: 1,
    maxLength: 5,
  });
  fc.assert(
    fc.property(values, values, (a, b) => {
      const cheapest = (i: number, j: number): number => {
        if (i < 0 || j < 0) return i === j ? 0 : Infinity;
        const cost = Number.isNaN(a[i] - b[j]) ? 7 : (a[i] - b[j]) ** 2;
        return cost + Math.min(cheapest(i - 1, j), cheapest(i, j - 1), cheapest(i - 1, j - 1));
      };
      const distance = warpedDistance(Float64Array.from(a), Float64Array.from(b), 7);
      expect(distance).toBe(Math.sqrt(cheapest(a.length - 1, b.length - 1)));
    }),
    SEEDED,
  );
});

test("intervals are chosen as by checking every pair again for each candidate", () => {
  const overlapOf = (a: Interval, all: Interval[]) =>
    all
      .filter((b) => b !== a)
      .reduce(
        (sum, b) => sum + Math.max(Math.min(a.start + a.length, b.start + b.length) - Math.max(a.start, b.start), 0),
        0,
      );
  const intervals = fc.uniqueArray(fc.record({ start: fc.integer({ min: -30, max: 30 }), length: fc.nat(9) }), {
    selector: ({ start }) => start,
    size: "medium",
  });
  fc.assert(
    fc.property(intervals, fc.constantFrom(0, 0.5, 1, 3), (candidates, ratio) => {
      const taken = candidates.reduce<Interval[]>((before, next) => {
        const after = before.concat(next);
        return after.every((each) => overlapOf(each, after) <= ratio * each.length) ? after : before;
      }, []);
      const expected = taken.map((interval) => ({ interval, overlap: overlapOf(interval, taken) }));
      expect(chooseIntervals(candidates, ratio)).toEqual(expected.sort((a, b) => a.interval.start - b.interval.start));
    }),
    SEEDED,
  );
});
