// The points of a nodeGeo within a box. Its keys are in Z-order, so a square of the quadtree is one run of ranks, and
// is counted without being read.
import { CellBox, geoKey } from "../../graph/codec/geo-keys.ts";
import { Refusal } from "../../tasks/failure.ts";
import { Geo } from "../../values/geo.ts";
import type { Box, Point, Points, PointsRequest } from "../protocol.ts";
import { containerOf, contentOf, locate } from "./paths.ts";
import { StoredEntries } from "./stored.ts";

const WORLD_SIDE = 2 ** 32;
/** At most about this many squares lie across a box. */
const RESOLUTION = 48;
/** Up to this many entries, a box shows each by itself. */
const MAX_SINGLE = 2000;

/** Its south-west cell, and the ranks of its entries. */
interface Square {
  readonly lat: number;
  readonly lng: number;
  readonly side: number;
  readonly start: number;
  readonly end: number;
}

export function points({ path, box }: PointsRequest): Points {
  const entries = containerOf(contentOf(locate(path).value));
  if (!(entries instanceof StoredEntries && entries.isGeo)) throw new Refusal(400, "this value is no `nodeGeo`");
  const cells = box ? new CellBox(Geo.at(box.south, box.west), Geo.at(box.north, box.east)) : extentOf(entries);
  const squares = squaresIn(entries, cells, RESOLUTION);
  const count = squares.reduce((sum, { start, end }) => sum + end - start, 0);
  const found = squares.flatMap(({ start, end }) =>
    count <= MAX_SINGLE
      ? Array.from({ length: end - start }, (_, i) => pointAt(entries, start + i, 1))
      : pointAt(entries, Math.floor((start + end) / 2), end - start),
  );
  return { box: box ?? degreesOf(cells), points: found };
}

function pointAt(entries: StoredEntries, rank: number, count: number): Point {
  const { lat, lng } = entries.keyAt(rank) as Geo;
  return { lat, lng, count, step: entries.stepAt(rank) };
}

/** The squares that touch the box and have entries, in the order of keys. */
function squaresIn(entries: StoredEntries, box: CellBox, resolution: number): Square[] {
  const smallest = Math.max((2 * spanOf(box)) / resolution, 1);
  const found: Square[] = [];

  function visit(square: Square): void {
    const { lat, lng, side, start, end } = square;
    if (start === end) return;
    if (side <= smallest) {
      found.push(square);
      return;
    }
    const half = side / 2;
    for (let quarter = 0; quarter < 4; quarter++) {
      const south = lat + (quarter & 1) * half;
      const west = lng + (quarter >> 1) * half;
      if (!box.overlaps(south, west, half)) continue;
      const first = entries.tree.rank(geoKey(new Geo(south, west)), false);
      const last = entries.tree.rank(geoKey(new Geo(south + half - 1, west + half - 1)), true);
      visit({ lat: south, lng: west, side: half, start: first, end: last });
    }
  }

  visit({ lat: 0, lng: 0, side: WORLD_SIDE, start: 0, end: entries.size });
  return found;
}

/** Closes in on the entries from the whole world, for as long as that gains much. */
function extentOf(entries: StoredEntries): CellBox {
  let box = new CellBox(new Geo(0, 0), new Geo(WORLD_SIDE - 1, WORLD_SIDE - 1));
  while (entries.size > 0) {
    const squares = squaresIn(entries, box, RESOLUTION);
    const lats = squares.flatMap(({ lat, side }) => [lat, lat + side - 1]);
    const lngs = squares.flatMap(({ lng, side }) => [lng, lng + side - 1]);
    const before = spanOf(box);
    box = new CellBox(new Geo(Math.min(...lats), Math.min(...lngs)), new Geo(Math.max(...lats), Math.max(...lngs)));
    if (spanOf(box) >= before / 2) break;
  }
  return box;
}

function spanOf({ southWest, northEast }: CellBox): number {
  return Math.max(northEast.latCell - southWest.latCell, northEast.lngCell - southWest.lngCell);
}

function degreesOf({ southWest, northEast }: CellBox): Box {
  return { south: southWest.lat, west: southWest.lng, north: northEast.lat, east: northEast.lng };
}
