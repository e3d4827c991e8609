import { degreesText } from "../../text/scalars.ts";
import { Geo } from "../../values/geo.ts";

/** In metres. */
export const EARTH_RADIUS = 6_371_000;
export const RADIANS_PER_DEGREE = Math.PI / 180;

const GEOHASH_DIGITS = "0123456789bcdefghjkmnpqrstuvwxyz";
const GEOHASH_BITS_PER_AXIS = 30;

export const GeoOps = {
  min: /* @__PURE__ */ new Geo(0, 0),
  max: /* @__PURE__ */ new Geo(0xffff_ffff, 0xffff_ffff),

  new(lat: number, lng: number): Geo {
    return Geo.at(lat, lng);
  },

  lat(geo: Geo): number {
    return geo.lat;
  },

  lng(geo: Geo): number {
    return geo.lng;
  },

  distance(from: Geo, to: Geo): number {
    const shrinking = Math.cos(from.lat * RADIANS_PER_DEGREE) * Math.cos(to.lat * RADIANS_PER_DEGREE);
    const between = haversine(to.lat - from.lat) + shrinking * haversine(to.lng - from.lng);
    return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(between, 1)));
  },

  toString(geo: Geo): string {
    return `${degreesText(geo.lat)},${degreesText(geo.lng)}`;
  },

  toGeohash(geo: Geo): string {
    const axes = [(geo.lng + 180) / 360, (geo.lat + 90) / 180].map((part) => part * 2 ** GEOHASH_BITS_PER_AXIS);
    let hash = "";
    let digit = 0;
    // The axes take turns to give their next bit, and five bits make a digit.
    for (let bit = 0; bit < 2 * GEOHASH_BITS_PER_AXIS; bit++) {
      digit = (digit << 1) | ((axes[bit % 2] >> (GEOHASH_BITS_PER_AXIS - 1 - (bit >> 1))) & 1);
      if (bit % 5 === 4) hash += GEOHASH_DIGITS[digit & 31];
    }
    return hash;
  },
};

function haversine(degrees: number): number {
  return Math.sin((degrees * RADIANS_PER_DEGREE) / 2) ** 2;
}
