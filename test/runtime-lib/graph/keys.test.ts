import fc from "fast-check";
import { CellBox, geoKey, geoOfKey } from "../../../runtime-lib/graph/codec/geo-keys.ts";
import { MixedKeyReader, mixedKey, sortableText, textOfSortable } from "../../../runtime-lib/graph/codec/mixed-keys.ts";
import { Node, NodeGeo } from "../../../runtime-lib/graph/nodes.ts";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { anything } from "../../../runtime-lib/types/type.ts";
import { charOf } from "../../../runtime-lib/values/char.ts";
import { box } from "../../../runtime-lib/values/float.ts";
import { Geo } from "../../../runtime-lib/values/geo.ts";
import { wrapToInt } from "../../../runtime-lib/values/int.ts";
import { Tuple } from "../../../runtime-lib/values/object.ts";
import { compare, compareStrings } from "../../../runtime-lib/values/order.ts";
import { Duration, Time } from "../../../runtime-lib/values/time.ts";
import { seededRandom } from "../../support/random.ts";
import { TestGraph } from "./harness.ts";

const SEEDED = { seed: 1, numRuns: 400 };

const ints = fc
  .oneof(fc.bigInt(-3n, 3n), fc.bigInt(2n ** 53n - 3n, 2n ** 53n + 3n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))
  .map(wrapToInt);
const texts = fc.string({
  unit: fc.constantFrom("\0", "\x01", "a", "é", "\ud7ff", "\ue000", "\uffff", "😀"),
  maxLength: 3,
});
const geos = fc.tuple(fc.nat(2 ** 32 - 1), fc.nat(2 ** 32 - 1)).map(([lat, lng]) => new Geo(lat, lng));
const scalars = fc.oneof(
  fc.constantFrom(null, true, false),
  ints,
  fc.oneof(fc.double(), fc.constantFrom(1, 2 ** 53, 2 ** 63)).map((float) => box(float + 0)),
  fc.nat(0x10ffff).map(charOf),
  texts,
  geos,
  ints.chain((int) => fc.constantFrom(new Time(int), new Duration(int), new Node(int))),
);
const keys = fc.oneof(
  scalars,
  fc.tuple(scalars, scalars).map(([x, y]) => new Tuple({ x, y })),
);

const keyOf = (value: unknown) => mixedKey(value, () => {});
const order = <T>(a: T, b: T) => (a < b ? -1 : Number(a > b));

test("stored keys sort as their values do, and read back as they were", () => {
  fc.assert(
    fc.property(keys, keys, (a, b) => {
      const read = new MixedKeyReader(keyOf(a), { entry: () => null }).value(anything);
      expect([compare(read, a), keyOf(read)]).toEqual([0, keyOf(a)]);
      if (compare(a, b) !== 0 && !(a instanceof Tuple)) expect(order(keyOf(a), keyOf(b))).toBe(compare(a, b));
    }),
    SEEDED,
  );
});

test("an int is another key than the equal float, and comes first; a tuple goes by its first part", () => {
  const pair = (x: unknown, y: unknown) => new Tuple({ x, y });
  const sorted = [1, box(1), 2n ** 60n, 2 ** 60, pair("a", "z"), pair("a\0", 1), pair("a\0", 2)].map(keyOf);
  expect([...new Set(sorted)].sort()).toEqual(sorted);
});

test("string keys sort by code point", () => {
  fc.assert(
    fc.property(texts, texts, (a, b) => {
      expect([order(sortableText(a), sortableText(b)), textOfSortable(sortableText(a))]).toEqual([
        compareStrings(a, b),
        a,
      ]);
    }),
    SEEDED,
  );
});

test("geo keys sort as geos do", () => {
  fc.assert(
    fc.property(geos, geos, (a, b) => {
      expect([order(geoKey(a), geoKey(b)), geoOfKey(geoKey(a))]).toEqual([a.compare(b) + 0, a]);
    }),
    SEEDED,
  );
});

test("a loop over a box gives exactly the places in it", async () => {
  const random = seededRandom(1);
  const place = () => new Geo(2 ** 31 - 50 + random(100), 2 ** 31 - 50 + random(100));
  await (await TestGraph.open()).run(() => {
    const places = NodeGeo.new(builtin.nodeGeo);
    for (let i = 0; i < 1500; i++) places.set(place(), i);
    const all = Array.from(places, ([key]) => key);
    for (let i = 0; i < 30; i++) {
      const [from, to] = [place(), place()];
      const found: Geo[] = [];
      for (const walk = places.$walk({ from, to }); walk.next(); ) found.push(walk.key);
      expect(JSON.stringify(found)).toBe(JSON.stringify(all.filter((each) => new CellBox(from, to).contains(each))));
    }
  });
});
