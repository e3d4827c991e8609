import fc from "fast-check";
import { GeoOps } from "../../../../runtime-lib/std/core/geo.ts";
import { GeoPoly } from "../../../../runtime-lib/std/core/geo-shapes.ts";
import { GclArray } from "../../../../runtime-lib/values/array.ts";
import { Geo } from "../../../../runtime-lib/values/geo.ts";

const seeded = { seed: 3, numRuns: 2000 };

test("a triangle holds the points that no edge has on its far side", () => {
  // A coarse grid over the whole map: many points fall on edges, and the products are beyond 2^53.
  const cell = fc.nat(5).map((step) => step * 858_993_459);
  const points = fc.tuple(cell, cell).map(([lat, lng]) => new Geo(lat, lng));
  const turn = (a, b, c) =>
    BigInt(b.lngCell - a.lngCell) * BigInt(c.latCell - a.latCell) -
    BigInt(b.latCell - a.latCell) * BigInt(c.lngCell - a.lngCell);
  const agrees = (a, b, c, point) => {
    fc.pre(turn(a, b, c) !== 0n);
    const turns = [turn(a, b, point), turn(b, c, point), turn(c, a, point)];
    const inside = turns.every((each) => each >= 0n) || turns.every((each) => each <= 0n);
    return GeoPoly.new(GclArray.from([a, b, c])).contains(point) === inside;
  };
  fc.assert(fc.property(points, points, points, points, agrees), seeded);
});

test("distance is the angle between two unit vectors", () => {
  const places = fc
    .tuple(fc.integer({ min: -85, max: 85 }), fc.integer({ min: -180, max: 180 }))
    .map(([lat, lng]) => Geo.at(lat, lng));
  const vector = (geo) => {
    const [lat, lng] = [geo.lat, geo.lng].map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(lat) * Math.cos(lng), Math.cos(lat) * Math.sin(lng), Math.sin(lat)];
  };
  const agrees = (a, b) => {
    const cosine = vector(a).reduce((sum, part, i) => sum + part * vector(b)[i], 0);
    return Math.abs(GeoOps.distance(a, b) - 6_371_000 * Math.acos(Math.max(Math.min(cosine, 1), -1))) < 0.5;
  };
  fc.assert(fc.property(places, places, agrees), seeded);
});

test("geohashes", () => {
  expect(GeoOps.toGeohash(Geo.at(57.64911, 10.40744))).toMatch(/^u4pruydqqvj.$/);
  expect(GeoOps.toGeohash(Geo.at(42.605, -5.603))).toMatch(/^ezs42/);
});
