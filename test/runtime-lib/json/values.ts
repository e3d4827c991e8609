import fc from "fast-check";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { anything } from "../../../runtime-lib/types/type.ts";
import { GclArray } from "../../../runtime-lib/values/array.ts";
import { box } from "../../../runtime-lib/values/float.ts";
import { wrapToInt } from "../../../runtime-lib/values/int.ts";
import { GclMap } from "../../../runtime-lib/values/map.ts";

export const ints = fc.oneof(fc.integer(), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(wrapToInt));

const decimals = fc.tuple(fc.integer(), fc.nat(12)).map(([digits, places]) => Number(`${digits}e-${places}`));
const floats = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), decimals).map(box);
const strings = fc.oneof(fc.string(), fc.string({ unit: fc.constantFrom(...'a"\\/\n\0é€😀', "\ud800") }));

/** Values as an `any` holds them: those that JSON gives back without a type, and any `others`. */
export function anyValues(...others: fc.Arbitrary<unknown>[]) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.constantFrom(null, true, false), ints, floats, strings, ...others),
      tie("array"),
      tie("map"),
    ),
    array: fc.array(tie("value"), { maxLength: 5 }).map((items) => new GclArray(builtin.Array, items)),
    map: fc
      .array(fc.tuple(strings, tie("value")), { maxLength: 5 })
      .map((entries) => GclMap.from(entries, builtin.String, anything)),
  })).value;
}
