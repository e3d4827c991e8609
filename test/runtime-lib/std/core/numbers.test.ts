import fc from "fast-check";
import { parseHex, parseNumber } from "../../../../runtime-lib/std/core/functions.ts";
import { FloatOps, IntOps } from "../../../../runtime-lib/std/core/numbers.ts";
import { char } from "../../../../runtime-lib/values/char.ts";
import { box } from "../../../../runtime-lib/values/float.ts";
import { INT_MAX, INT_MIN, wrapToInt } from "../../../../runtime-lib/values/int.ts";

const seeded = { seed: 5, numRuns: 300 };

test("every int reads back from decimal and hexadecimal, and groups as Intl does", () => {
  const readsBack = (wide) => {
    expect(parseNumber(` ${wide} `)).toBe(wrapToInt(wide));
    expect(parseHex(BigInt.asUintN(64, wide).toString(16))).toBe(wrapToInt(wide));
    expect(IntOps.to_string(wrapToInt(wide), char(","))).toBe(wide.toLocaleString("en"));
  };
  fc.assert(fc.property(fc.bigInt(INT_MIN, INT_MAX), readsBack), seeded);
});

test("a number with a point, an exponent or too many digits is a float", () => {
  expect(["7.", "+.5", "1E2", "9223372036854775808", "-0"].map(parseNumber)).toEqual([
    box(7),
    0.5,
    box(100),
    2 ** 63,
    0,
  ]);
});

test.each(["", "-", ".", "1e", "0x10", "1_000", "NaN", "1 2"])("`%s` is no number", (text) => {
  expect(() => parseNumber(text)).toThrow(`cannot read "${text}" as a number`);
});

test.each(["", "0x", "-1", "g", "1".repeat(17)])("`%s` is not hexadecimal", (text) => {
  expect(() => parseHex(text)).toThrow(`cannot read "${text}" as 1 to 16 hexadecimal digits`);
});

test.each([
  [1234567.891, 2, false, "1 234 567,89"],
  [999.996, 2, false, "1 000"],
  [0.1, 30, false, "0,1"],
  [-0.001, 2, false, "0"],
  [-1.5e21, 2, false, "-1 500 000 000 000 000 000 000"],
  [2.5e-7, 9, false, "0,00000025"],
  [12345, 2, true, "1,23e+4"],
  [-0.002, 5, true, "-2e-3"],
  [Number.NaN, 2, false, "NaN"],
])("%d with %d decimals", (value, decimals, scientific, expected) => {
  expect(FloatOps.to_string(value, char(","), char(" "), decimals, scientific)).toBe(expected);
});
