import fc from "fast-check";
import { nextDue, type Rhythm } from "../../../runtime-lib/tasks/schedules/rhythm.ts";

const us = (iso: string) => Date.parse(iso) * 1000;
const at = (hour: number, minute = 0, zone = "Europe/Paris") => ({ hour, minute, second: 0, zone });

function runs(rhythm: Rhythm, from: string, count: number): string[] {
  let due = us(from) - 1;
  return Array.from({ length: count }, () => {
    due = nextDue(rhythm, 0, due + 1);
    return new Date(due / 1000).toISOString().slice(0, 16);
  });
}

test("a local time that a clock change skips runs at the change, and a repeated one once", () => {
  const rhythm = { kind: "daily", at: at(2, 30) } as const;
  expect(runs(rhythm, "2025-03-29T12:00Z", 2)).toEqual(["2025-03-30T01:00", "2025-03-31T00:30"]);
  expect(runs(rhythm, "2025-10-25T12:00Z", 2)).toEqual(["2025-10-26T00:30", "2025-10-27T01:30"]);
});

test("a day that a month or a year lacks is skipped", () => {
  const midnight = at(0, 0, "UTC");
  expect(runs({ kind: "monthly", days: [30], at: midnight }, "2025-01-31Z", 1)).toEqual(["2025-03-30T00:00"]);
  expect(runs({ kind: "monthly", days: [-1], at: midnight }, "2024-02-01Z", 1)).toEqual(["2024-02-29T00:00"]);
  expect(runs({ kind: "yearly", dates: [{ month: 2, day: 29 }], at: midnight }, "2025-01-01Z", 1)).toEqual([
    "2028-02-29T00:00",
  ]);
});

test("a fixed rhythm keeps to its start", () => {
  expect([0, 100, 101, 131].map((from) => nextDue({ kind: "fixed", every: 30 }, 100, from))).toEqual([
    100, 100, 130, 160,
  ]);
});

test("a weekly rhythm is due at the first hour that Intl shows as its day and time", () => {
  const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
  const HOUR = 3_600_000;
  const zones = fc.constantFrom("Europe/Paris", "America/New_York", "Pacific/Auckland");
  const hours = fc.integer({ min: 400_000, max: 500_000 });
  const property = fc.property(
    zones,
    fc.nat(6),
    fc.integer({ min: 4, max: 23 }),
    hours,
    (timeZone, day, hour, from) => {
      const clock = new Intl.DateTimeFormat("en", { timeZone, weekday: "short", hour: "numeric", hourCycle: "h23" });
      const shown = (ms: number) =>
        clock
          .formatToParts(ms)
          .filter(({ type }) => type !== "literal")
          .map(({ value }) => Number(value) || value);
      let expected = from * HOUR;
      while (!shown(expected).includes(DAYS[day]) || !shown(expected).includes(hour)) expected += HOUR;
      expect(nextDue({ kind: "weekly", days: [day], at: at(hour, 0, timeZone) }, 0, from * HOUR * 1000)).toBe(
        expected * 1000,
      );
    },
  );
  fc.assert(property, { seed: 7, numRuns: 60 });
});
