import { Doubt, toIso } from "../../../runtime-lib/csv/dates.ts";
import { AMBIGUOUS, plainNumeral } from "../../../runtime-lib/csv/numerals.ts";

test.each([
  ["1,5", {}, "1.5"],
  ["0,125", {}, "0.125"],
  ["1234,567", {}, "1234.567"],
  ["-1.234,5", {}, "-1234.5"],
  ["1,234.5", {}, "1234.5"],
  ["1 234,5", {}, "1234.5"],
  ["1\u202f234", {}, "1234"],
  ["1'234.50", {}, "1234.50"],
  ["1,234,567", {}, "1234567"],
  ["1.234.567", {}, "1234567"],
  ["12,34,567.5", {}, "1234567.5"],
  ["1,234E+05", {}, "1.234E+05"],
  ["−7", {}, "-7"],
  ["1.234", {}, "1.234"],
  ["1,234", {}, AMBIGUOUS],
  ["1,234", { decimal: "," }, "1.234"],
  ["1,234", { decimal: "." }, "1234"],
  ["1,234", { thousands: "," }, "1234"],
  ["1,234", { thousands: "." }, "1.234"],
  ["1.234", { decimal: "," }, AMBIGUOUS],
  ["1.234", { decimal: ",", thousands: "." }, "1234"],
  ["1,5", { thousands: "," }, "1.5"],
  ["1_2_50,5", { decimal: ",", thousands: "_" }, "1250.5"],
  ["1,2,3", {}, undefined],
  ["12 34", {}, undefined],
  ["1.5.2024", {}, undefined],
  ["1.23,4", {}, undefined],
  ["0x10", {}, undefined],
  [".", {}, undefined],
  ["-", {}, undefined],
  ["5 kg", {}, undefined],
])("the number %s with %j is %p", (text, marks, expected) => {
  expect(plainNumeral(text, marks)).toBe(expected);
});

test.each([
  ["2024/03/05", "2024-03-05"],
  ["2024-3-5 9:30", "2024-03-05T09:30:00"],
  ["5 Mar 2024", "2024-03-05"],
  ["05-MAR-2024 14:30:15,25", "2024-03-05T14:30:15.25"],
  ["March 5th, 2024 12:05 AM", "2024-03-05T00:05:00"],
  ["Tue, 05 Mar 2024 14:30:00 GMT", "2024-03-05T14:30:00Z"],
  ["05.03.2024", "2024-03-05"],
  ["25/03/2024", "2024-03-25"],
  ["3/25/2024 2:30 PM", "2024-03-25T14:30:00"],
  ["05/05/2024", "2024-05-05"],
  ["05/03/2024", new Doubt("either the day or the month could come first")],
  ["25.03.24", new Doubt("its year has only two digits")],
  ["5 Foo 2024", undefined],
  ["1.2.3", undefined],
])("the date %s is %p", (text, expected) => {
  expect(toIso(text, false)).toEqual(expected);
});

test("where a pattern was expected, only dates that need no order are read", () => {
  expect(toIso("5 Mar 2024", true)).toBe("2024-03-05");
  expect(toIso("25/03/2024", true)).toEqual(new Doubt("it does not fit the pattern"));
});

test.each(["31/02/2024", "99/99/9999", "00/00/0000"])("%s is no day in either order, so there is no doubt", (text) => {
  expect([toIso(text, true), toIso(text, false)]).toEqual([undefined, undefined]);
});
