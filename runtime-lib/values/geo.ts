import { builtin } from "../types/builtin.ts";
import type { Type } from "../types/type.ts";
import { fault } from "./error.ts";

const MAX_LATITUDE = 85.05112878;
const MAX_LONGITUDE = 180;
const CELLS = 2 ** 32;

/** A cell of the globe: each axis is an unsigned 32-bit number, counted from the south-west. */
export class Geo {
  constructor(
    readonly latCell: number,
    readonly lngCell: number,
  ) {}

  /** The cell that holds this point, or the nearest at the edge. */
  static at(lat: number, lng: number): Geo {
    if (Number.isNaN(lat) || Number.isNaN(lng)) throw fault("a geo cannot be made from NaN");
    return new Geo(cellOf(lat, MAX_LATITUDE), cellOf(lng, MAX_LONGITUDE));
  }

  get $type(): Type {
    return builtin.geo;
  }

  get lat(): number {
    return centreOf(this.latCell, MAX_LATITUDE);
  }

  get lng(): number {
    return centreOf(this.lngCell, MAX_LONGITUDE);
  }

  /** Orders as the two cell numbers would with their bits interleaved, latitude in bit 0. */
  compare(other: Geo): number {
    const byLongitude = Math.clz32(this.lngCell ^ other.lngCell) <= Math.clz32(this.latCell ^ other.latCell);
    return Math.sign(byLongitude ? this.lngCell - other.lngCell : this.latCell - other.latCell);
  }
}

function cellOf(degrees: number, limit: number): number {
  return Math.min(Math.max(Math.floor(((degrees + limit) / (2 * limit)) * CELLS), 0), CELLS - 1);
}

function centreOf(cell: number, limit: number): number {
  return ((cell + 0.5) / CELLS) * 2 * limit - limit;
}
