import fc from "fast-check";
import "../../../../runtime-lib/libraries/core.gen.ts";
import * as util from "../../../../runtime-lib/declared/util.gen.ts";
import { Queue, SlidingWindow, Stack, TimeWindow } from "../../../../runtime-lib/libraries/util.gen.ts";
import { builtin } from "../../../../runtime-lib/types/builtin.ts";
import { clone } from "../../../../runtime-lib/values/clone.ts";
import { INT_MAX, INT_MIN } from "../../../../runtime-lib/values/int.ts";
import { Duration, Time } from "../../../../runtime-lib/values/time.ts";
import { average, counted, deviation, median, near, reading, seeded, sum } from "./definitions.ts";

const slidingWindow = (span) => new SlidingWindow({ span }, util.SlidingWindow.of(builtin.float));
const timeWindow = (us) => new TimeWindow({ span: new Duration(us) }, util.TimeWindow.of(builtin.float));
const sometimes = (arbitrary, rare) => fc.oneof({ arbitrary, weight: 12 }, ...rare.map((name) => fc.constant(name)));
const history = (step) => fc.array(sometimes(step, ["clear", "clone"]), { minLength: 10, maxLength: 60, size: "max" });

function walked(window, range) {
  const entries = [];
  for (const walk = window.$walk(range); walk.next(); ) entries.push([walk.key.us ?? walk.key, walk.value]);
  return entries;
}

function expectStatistics(window, held) {
  const values = counted(held);
  expect([window.size(), window.sum ?? 0, window.avg(), window.std(), window.median()]).toEqual([
    held.length,
    sum(values),
    average(values),
    near(deviation(values)),
    median(values),
  ]);
}

test("a SlidingWindow has the statistics of its last values", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), history(reading), (span, steps) => {
      let window = slidingWindow(span);
      let held = [];
      for (const step of steps) {
        if (step === "clone") {
          window = clone(window);
        } else if (step === "clear") {
          window.clear();
          held = [];
        } else {
          window.add(step);
          held = [...held, step].slice(-span);
        }
        expectStatistics(window, held);
        const values = counted(held);
        expect([window.min(), window.max()]).toEqual(
          values.length ? [Math.min(...values), Math.max(...values)] : [null, null],
        );
      }
      expect(walked(window)).toEqual([...held.entries()]);
    }),
    { ...seeded, numRuns: 60 },
  );
});

test("a TimeWindow has the statistics of its span, whatever the order of arrival", () => {
  const tying = fc.oneof(reading, fc.constantFrom(100, -100));
  const event = fc.record({ lead: fc.integer({ min: -12, max: 6 }), value: tying, adds: fc.nat(5).map(Boolean) });
  fc.assert(
    fc.property(fc.nat(15), history(event), (span, steps) => {
      let window = timeWindow(span);
      let [held, end] = [[], null];
      for (const step of steps) {
        if (step === "clone") {
          window = clone(window);
        } else if (step === "clear") {
          window.clear();
          [held, end] = [[], null];
        } else {
          const us = (end ?? 0) + step.lead;
          if (step.adds) window.add(new Time(us), step.value);
          else window.update(new Time(us));
          if (step.adds) held.push([us, step.value]);
          end = Math.max(end ?? us, us);
          held = held.filter(([time]) => time >= end - span).sort(([a], [b]) => a - b);
        }
        const values = held.map(([, value]) => value);
        expectStatistics(window, values);
        for (const name of ["min", "max"]) {
          const oldest = held.find(([, value]) => Number.isFinite(value) && value === Math[name](...counted(values)));
          expect(window[name]() && [window[name]().x.us, window[name]().y]).toEqual(oldest ?? null);
        }
      }
      expect(walked(window)).toEqual(held);
    }),
    { ...seeded, numRuns: 60 },
  );
});

test("a huge value that has left leaves no trace", () => {
  for (let before = 0; before < 8; before++) {
    const window = slidingWindow(3);
    for (const value of [...Array(before).fill(5), 1e300, 0.25, 0.5, 0.75]) window.add(value);
    expect([window.sum, window.sumsq, window.avg(), window.std()]).toEqual([1.5, 0.875, 0.5, near(0.25, 14)]);
  }
});

test("a TimeWindow reaches across the whole range of time", () => {
  const window = timeWindow(10);
  for (const us of [INT_MIN, INT_MIN + 1n]) window.add(new Time(us), 1);
  expect(window.size()).toBe(2);
  for (const us of [INT_MAX, INT_MIN]) window.add(new Time(us), 2);
  expect(walked(window)).toEqual([[INT_MAX, 2]]);
});

test("a loop over a TimeWindow takes a range, in either direction", () => {
  const window = timeWindow(100);
  for (const us of [1, 2, 3, 4]) window.add(new Time(us), us);
  const times = (range) => walked(window, range).map(([us]) => us);
  expect(times({ from: new Time(2) })).toEqual([2, 3, 4]);
  expect(times({ from: new Time(4), to: new Time(1), excludeTo: true })).toEqual([4, 3, 2]);
});

test("a window without a usable span refuses values", () => {
  expect(() => SlidingWindow.new(util.SlidingWindow).add(1)).toThrow("set it, or call `configure`");
  expect(() => TimeWindow.new(util.TimeWindow).add(new Time(0), 1)).toThrow("has no `span` yet");
  expect(() => slidingWindow(2).configure(0)).toThrow("must be at least 1, not 0");
  expect(() => timeWindow(-1).update(new Time(0))).toThrow("cannot be negative");
});

test("a narrower span drops what no longer fits", () => {
  const [byCount, byTime] = [slidingWindow(5), timeWindow(5)];
  for (const n of [1, 2, 3, 4]) {
    byCount.add(n);
    byTime.add(new Time(n), n);
  }
  byCount.configure(2);
  byTime.configure(new Duration(1));
  expect([byCount.sum, byTime.sum]).toEqual([7, 7]);
});

test("a Queue and a Stack behave as arrays do", () => {
  const step = sometimes(fc.integer(), ["pop", "pop", "pop", "pop", "clear"]);
  fc.assert(
    fc.property(fc.option(fc.integer({ min: 1, max: 5 })), fc.array(step, { size: "medium" }), (capacity, steps) => {
      const [queue, stack] = [new Queue({ capacity }, util.Queue), Stack.new(util.Stack)];
      let [queued, stacked] = [[], []];
      for (const step of steps) {
        if (step === "pop") {
          expect([queue.pop(), stack.pop()]).toEqual([queued.shift() ?? null, stacked.pop() ?? null]);
        } else if (step === "clear") {
          for (const list of [queue, stack]) list.clear();
          [queued, stacked] = [[], []];
        } else {
          for (const list of [queue, stack, queued, stacked]) list.push(step);
          queued = queued.slice(-(capacity ?? Infinity));
        }
        const ends = [queued.at(0), queued.at(-1), stacked.at(-1), stacked.at(0)].map((end) => end ?? null);
        expect([queue.front(), queue.back(), stack.first(), stack.last()]).toEqual(ends);
      }
    }),
    { ...seeded, numRuns: 60 },
  );
});
