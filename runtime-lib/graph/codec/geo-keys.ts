// A geo as a key: the bits of its two cell numbers interleaved, latitude in bit 0, less 2^63 to make it signed.

import { integerKey } from "../../store/tree/columns.ts";
import { Geo } from "../../values/geo.ts";

const HALF = 2n ** 63n;

export function geoKey({ latCell, lngCell }: Geo): number | bigint {
  const high = interleave(latCell >>> 16, lngCell >>> 16);
  const low = interleave(latCell & 0xffff, lngCell & 0xffff);
  return integerKey(((BigInt(high) << 32n) | BigInt(low)) - HALF);
}

export function geoOfKey(key: number | bigint): Geo {
  const bits = BigInt(key) + HALF;
  const high = Number(bits >> 32n);
  const low = Number(bits & 0xffffffffn);
  return new Geo(evenBits(high) * 0x10000 + evenBits(low), evenBits(high >>> 1) * 0x10000 + evenBits(low >>> 1));
}

function interleave(even: number, odd: number): number {
  return (spread(even) | (spread(odd) << 1)) >>> 0;
}

function spread(bits16: number): number {
  let bits = (bits16 | (bits16 << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

function evenBits(bits32: number): number {
  let bits = bits32 & 0x55555555;
  bits = (bits | (bits >>> 1)) & 0x33333333;
  bits = (bits | (bits >>> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >>> 4)) & 0x00ff00ff;
  return (bits | (bits >>> 8)) & 0xffff;
}

/** A box of cells, edges included. */
export class CellBox {
  readonly southWest: Geo;
  readonly northEast: Geo;

  /** From two opposite corners. */
  constructor(a: Geo, b: Geo) {
    this.southWest = new Geo(Math.min(a.latCell, b.latCell), Math.min(a.lngCell, b.lngCell));
    this.northEast = new Geo(Math.max(a.latCell, b.latCell), Math.max(a.lngCell, b.lngCell));
  }

  contains({ latCell, lngCell }: Geo): boolean {
    return this.overlaps(latCell, lngCell, 1);
  }

  /** The first cell of the box that comes after `point` in the order of keys, if there is one. */
  firstAfter(point: Geo): Geo | null {
    return this.search(point, 0, 0, 2 ** 32);
  }

  /** Looks through a square of the quadtree, whose four quarters come in the order of keys. */
  private search(point: Geo, lat: number, lng: number, side: number): Geo | null {
    if (!this.overlaps(lat, lng, side)) return null;
    if (new Geo(lat + side - 1, lng + side - 1).compare(point) <= 0) return null;
    if (new Geo(lat, lng).compare(point) > 0) {
      return new Geo(Math.max(lat, this.southWest.latCell), Math.max(lng, this.southWest.lngCell));
    }
    const half = side / 2;
    return (
      this.search(point, lat, lng, half) ??
      this.search(point, lat + half, lng, half) ??
      this.search(point, lat, lng + half, half) ??
      this.search(point, lat + half, lng + half, half)
    );
  }

  /** Whether it touches the square with this south-west cell. */
  overlaps(lat: number, lng: number, side: number): boolean {
    const { southWest, northEast } = this;
    if (lat > northEast.latCell || lng > northEast.lngCell) return false;
    return lat + side > southWest.latCell && lng + side > southWest.lngCell;
  }
}
