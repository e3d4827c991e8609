import fc from "fast-check";
import { calendarAdd, calendarCeiling, calendarFloor } from "../../../runtime-lib/calendar/arithmetic.ts";
import { clockAt, instantOf } from "../../../runtime-lib/calendar/clock.ts";
import { formatTime } from "../../../runtime-lib/calendar/format.ts";
import { parseTime } from "../../../runtime-lib/calendar/parse.ts";
import { zoneNamed } from "../../../runtime-lib/calendar/zone.ts";
import { INT_MAX, INT_MIN, wrapToInt } from "../../../runtime-lib/values/int.ts";

// Between them: half-hour changes, changes at and just after midnight, a skipped day, and a week of summer time.
const ZONES = [
  "UTC",
  "Europe/Berlin",
  "America/St_Johns",
  "Australia/Lord_Howe",
  "America/Sao_Paulo",
  "America/Havana",
  "Pacific/Apia",
  "Asia/Kathmandu",
  "Africa/Casablanca",
  "America/Recife",
  "Pacific/Chatham",
];
const UNITS = ["year", "month", "week", "day", "hour", "minute", "second"];
const seeded = { seed: 4, numRuns: 600 };

const formats = new Map(
  ZONES.map((timeZone) => [
    timeZone,
    new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" }),
  ]),
);

/** The next change of offset within two years, so that most samples lie near one. */
function nextChange(zone, second) {
  for (let day = 0; day < 730; day++) {
    const change = zoneNamed(zone).changeBetween(second + day * 86_400, second + (day + 1) * 86_400);
    if (change !== undefined) return change;
  }
  return second;
}

const nearChanges = fc
  .tuple(
    fc.constantFrom(...ZONES),
    fc.integer({ min: -500, max: 2000 }),
    fc.integer({ min: -8, max: 8 }),
    fc.integer({ min: -1, max: 1 }),
  )
  .map(([zone, start, steps, nudge]) => [zone, (nextChange(zone, start * 1e6) + steps * 900) * 1e6 + nudge]);

const iso = (us, zone) => formatTime(us, "%+", zone);
const at = (text) => parseTime(text, null, "UTC");

test("clocks agree with Intl around changes of offset", () => {
  const agrees = ([zone, us]) => {
    expect(formatTime(us, "%F %T", zone)).toBe(formats.get(zone).format(Math.floor(us / 1000)));
  };
  fc.assert(fc.property(nearChanges, agrees), seeded);
});

test("clocks agree with Intl from the year 1000 to 9999", () => {
  const milliseconds = fc.integer({ min: -30_000_000, max: 253_000_000 }).map((n) => n * 1_000_003);
  const agrees = (zone, ms) => {
    expect(formatTime(wrapToInt(BigInt(ms) * 1000n), "%F %T", zone)).toBe(formats.get(zone).format(ms));
  };
  fc.assert(fc.property(fc.constantFrom(...ZONES), milliseconds, agrees), seeded);
});

test("a wall clock leads back to its instant, or to an earlier one that shows the same", () => {
  const leadsBack = ([zone, us]) => {
    const back = instantOf(clockAt(us, zone), zone);
    expect(back).toBeLessThanOrEqual(us);
    expect(formatTime(back, "%F %T.%f", zone)).toBe(formatTime(us, "%F %T.%f", zone));
  };
  fc.assert(fc.property(nearChanges, leadsBack), seeded);
});

test("floor and ceiling are the ends of the unit around an instant", () => {
  const labels = {
    year: "%Y",
    month: "%Y-%m",
    week: "%G-%V",
    day: "%F",
    hour: "%F %H%z",
    minute: "%F %R%z",
    second: "%s",
  };
  const encloses = ([zone, us], unit) => {
    const label = (instant) => formatTime(instant, labels[unit], zone);
    const [first, last] = [calendarFloor(us, unit, zone), calendarCeiling(us, unit, zone)];
    expect(first <= us && us <= last).toBe(true);
    expect([label(first), label(last)]).toEqual([label(us), label(us)]);
    expect([label(first - 1), label(last + 1)]).not.toContain(label(us));
  };
  fc.assert(fc.property(nearChanges, fc.constantFrom(...UNITS), encloses), { ...seeded, numRuns: 1500 });
});

test("adding months in UTC agrees with Date, but clamps the day", () => {
  const agrees = (day, months) => {
    const from = new Date(day * 86_400_000);
    const last = new Date(Date.UTC(from.getUTCFullYear(), from.getUTCMonth() + months + 1, 0));
    last.setUTCDate(Math.min(from.getUTCDate(), last.getUTCDate()));
    expect(calendarAdd(from.getTime() * 1000, months, "month", "UTC")).toBe(last.getTime() * 1000);
  };
  fc.assert(
    fc.property(fc.integer({ min: -40_000, max: 40_000 }), fc.integer({ min: -999, max: 999 }), agrees),
    seeded,
  );
});

test("adding into a gap moves on in the same direction", () => {
  const paris = "Europe/Paris";
  expect(iso(calendarAdd(at("2024-03-30T02:10+01"), 1, "day", paris), paris)).toBe("2024-03-31T03:10:00+02:00");
  expect(iso(calendarAdd(at("2025-03-31T02:10+02"), -1, "year", paris), paris)).toBe("2024-03-31T01:10:00+01:00");
  const secondPass = at("2024-10-27T02:10+01");
  expect(calendarAdd(secondPass, 0, "day", paris)).toBe(secondPass);
});

test("a skipped wall clock fails, or gives the end of the gap", () => {
  const skipped = { year: 2011, month: 12, day: 30, hour: 12, minute: 0, second: 0, microsecond: 5 };
  expect(() => instantOf(skipped, "Pacific/Apia")).toThrow("2011-12-30 12:00:00 does not exist in Pacific/Apia");
  expect(iso(instantOf(skipped, "Pacific/Apia", "nearest"), "Pacific/Apia")).toBe("2011-12-31T00:00:00+14:00");
  expect(() => instantOf({ ...skipped, month: 2 }, "UTC")).toThrow("day 30 is not within 1 to 28");
});

test("the ends of time clamp a unit and refuse an addition", () => {
  expect(calendarCeiling(INT_MAX, "year", "Europe/Berlin")).toBe(INT_MAX);
  expect(calendarFloor(INT_MIN, "hour", "Europe/Berlin")).toBe(INT_MIN);
  for (const unit of [...UNITS, "microsecond"]) {
    expect(() => calendarAdd(INT_MAX, 1, unit, "UTC")).toThrow("beyond the range");
    expect(() => calendarAdd(-1, INT_MIN, unit, "Europe/Berlin")).toThrow("beyond the range");
  }
});

test("an unknown zone is named", () => {
  expect(() => clockAt(0, "Mars/Olympus")).toThrow('unknown time zone "Mars/Olympus"');
});
