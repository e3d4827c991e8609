import fc from "fast-check";
import { formatTime } from "../../../runtime-lib/calendar/format.ts";
import { parseTime, tryParseTime } from "../../../runtime-lib/calendar/parse.ts";
import { INT_MAX, INT_MIN, wrapToInt } from "../../../runtime-lib/values/int.ts";

const seeded = { seed: 7, numRuns: 400 };
const zones = fc.constantFrom("UTC", "Europe/Amsterdam", "America/St_Johns", "Etc/GMT+5");
const friday = Date.UTC(2021, 0, 1, 0, 7, 9) * 1000 + 42;

test.each([
  ["%Y %C %y %m %d %e %j", "2021 20 21 01 01  1 001"],
  ["%H %k %I %l %M %S %f %p %P", "00  0 12 12 07 09 000042 AM am"],
  ["%a %A %b %h %B %u %w", "Fri Friday Jan Jan January 5 5"],
  ["%G %g %V %U %W", "2020 20 53 00 00"],
  ["%F %T %X %R %D %x", "2021-01-01 00:07:09 00:07:09 00:07 01/01/21 01/01/21"],
  ["%r, %c", "12:07:09 AM, Fri Jan  1 00:07:09 2021"],
  ["%-d %-e %-j %-H %-D", "1 1 1 0 1/1/21"],
  ["%s %z %:z %Z %+", "1609459629 +0000 +00:00 UTC 2021-01-01T00:07:09.000042Z"],
  ["%%Y%n%té", "%Y\n\té"],
])("formats %s", (pattern, expected) => {
  expect(formatTime(friday, pattern, "UTC")).toBe(expected);
});

test.each(["%Q", "%", "%-", "%:", "%é"])("refuses the pattern %s", (pattern) => {
  expect(() => formatTime(0, pattern, "UTC")).toThrow(`\`${pattern}\` is not a specifier`);
  expect(() => tryParseTime("1", pattern, "UTC")).toThrow(`\`${pattern}\` is not a specifier`);
});

test("every time reads back from ISO 8601 and from epoch seconds", () => {
  const times = fc.oneof(fc.bigInt(INT_MIN, INT_MAX), fc.bigInt(-(2n ** 54n), 2n ** 54n)).map(wrapToInt);
  const readsBack = (us, zone, pattern) => parseTime(formatTime(us, pattern, zone), pattern, "UTC") === us;
  const examples = [INT_MIN, INT_MAX, -Number.MAX_SAFE_INTEGER, 9_007_199_253_999_999].map((us) => [us, "UTC", "%+"]);
  fc.assert(fc.property(times, zones, fc.constantFrom("%+", "%s.%f"), readsBack), { ...seeded, examples });
});

test("a time reads back from any pattern that holds all of it", () => {
  const patterns = fc.constantFrom("%c %z", "%C%y%j%H%M%S%:z", "%A %-d %B %Y, %l:%M:%S%P %z", "%z %D %r W%V");
  const readsBack = (second, zone, pattern) =>
    parseTime(formatTime(second * 1e6, pattern, zone), pattern, "Asia/Tokyo") === second * 1e6;
  fc.assert(fc.property(fc.integer({ min: 0, max: 2 ** 31 - 1 }), zones, patterns, readsBack), seeded);
});

test.each([
  ["2020-02-29", null, "2020-02-28T23:00:00Z"],
  ["2020-02-29 8:05 +0130", null, "2020-02-29T06:35:00Z"],
  ["2020-02-29T08:05:01.123456789z", null, "2020-02-29T08:05:01.123456Z"],
  ["SEP   3 68", "%B %d %y", "2068-09-02T22:00:00Z"],
  ["sep3 69", "%b %d %y", "1969-09-02T23:00:00Z"],
  ["12:00 Asia/Tokyo", "%R %Z", "1970-01-01T03:00:00Z"],
  ["12:00 -01", "%R %Z", "1970-01-01T13:00:00Z"],
  ["2:30 PM", "%H:%M %p", "1970-01-01T13:30:00Z"],
  ["14:30 PM", "%H:%M %p", "1970-01-01T13:30:00Z"],
  ["12:00 EST", "%R %Z", "1970-01-01T17:00:00Z"],
  ["-1", "%s", "1969-12-31T23:59:59Z"],
])("reads %s", (text, pattern, expected) => {
  expect(formatTime(parseTime(text, pattern, "Europe/Paris"), "%+", "UTC")).toBe(expected);
});

test.each([
  ["", null, "it does not fit ISO 8601"],
  ["2021-01-01T", null, "it does not fit ISO 8601"],
  ["2021-01-01T10:00+25", null, "it does not fit ISO 8601"],
  ["21-01-01", "%F", 'it does not fit the pattern "%F"'],
  ["10:00 Nowhere/Land", "%R %Z", "it does not fit"],
  ["10:00 BST", "%R %Z", "it does not fit"],
  ["2021-02-29", null, "day 29 is not within 1 to 28"],
  ["24:00", "%R", "hour 24 is not within 0 to 23"],
  ["13 pm", "%I %p", "hour 13 is not within 1 to 12"],
  ["2021 366", "%Y %j", "2021 has no day 366"],
  ["2021-03-28 02:30", null, "the clocks skip it in Europe/Paris"],
  ["99999999999999999999", "%s", "it is beyond the range"],
  ["294247-12-01", null, "it is beyond the range"],
])("refuses %s", (text, pattern, reason) => {
  expect(() => parseTime(text, pattern, "Europe/Paris")).toThrow(`cannot read "${text}" as a time: ${reason}`);
  expect(tryParseTime(text, pattern, "Europe/Paris")).toBeUndefined();
});

test("a skipped time can be read as the end of the gap", () => {
  expect(parseTime("2021-03-28 02:30", null, "Europe/Paris", "nearest")).toBe(Date.UTC(2021, 2, 28, 1) * 1000);
});
