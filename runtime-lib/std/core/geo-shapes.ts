import type { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { Geo } from "../../values/geo.ts";
import { mul, sub } from "../../values/int.ts";
import { EARTH_RADIUS, GeoOps, RADIANS_PER_DEGREE } from "./geo.ts";
import { GeoBoxBase, GeoCircleBase, GeoPolyBase } from "./geo-shapes.gen.ts";

export class GeoBox extends GeoBoxBase {
  static new(sw: Geo, ne: Geo): GeoBox {
    return new GeoBox({ sw, ne });
  }

  contains({ latCell, lngCell }: Geo): boolean {
    const { sw, ne } = this;
    return latCell >= sw.latCell && latCell <= ne.latCell && lngCell >= sw.lngCell && lngCell <= ne.lngCell;
  }
}

export class GeoCircle extends GeoCircleBase {
  static new(center: Geo, radius: number): GeoCircle {
    return new GeoCircle({ center, radius });
  }

  contains(point: Geo): boolean {
    return GeoOps.distance(this.center, point) <= this.radius;
  }

  sw(): Geo {
    return this.corner(-1);
  }

  ne(): Geo {
    return this.corner(1);
  }

  private corner(direction: number): Geo {
    const { lat, lng } = this.center;
    const degrees = (direction * this.radius) / EARTH_RADIUS / RADIANS_PER_DEGREE;
    return Geo.at(lat + degrees, lng + degrees / Math.cos(lat * RADIANS_PER_DEGREE));
  }
}

/** Works on cell numbers, which are linear in degrees, so that "on an edge" is exact. */
export class GeoPoly extends GeoPolyBase {
  static new(points: GclArray<Geo>): GeoPoly {
    return new GeoPoly({ points });
  }

  contains(point: Geo): boolean {
    const count = this.points.size();
    let inside = false;
    for (let i = 0; i < count; i++) {
      const from = this.vertex(i);
      const to = this.vertex(i + 1 < count ? i + 1 : 0);
      if (!isBetween(point.latCell, from.latCell, to.latCell)) continue;
      const side = sideOf(point, from, to);
      if (side === 0 && isBetween(point.lngCell, from.lngCell, to.lngCell)) return true;
      // Counts the edges that a ray to the east crosses. An edge has its southern end, and not its northern one.
      if (side > 0 ? to.latCell > point.latCell : side < 0 && from.latCell > point.latCell) inside = !inside;
    }
    return inside;
  }

  sw(): Geo {
    return this.corner(Math.min);
  }

  ne(): Geo {
    return this.corner(Math.max);
  }

  private corner(pick: (a: number, b: number) => number): Geo {
    if (this.points.size() === 0) throw fault("a GeoPoly without points has no corners");
    return this.points.elements
      .map((_, index) => this.vertex(index))
      .reduce((a, b) => new Geo(pick(a.latCell, b.latCell), pick(a.lngCell, b.lngCell)));
  }

  private vertex(index: number): Geo {
    return asA(this.points.get(index), Geo) ?? isNull(`points[${index}]`);
  }
}

function isBetween(value: number, a: number, b: number): boolean {
  return value >= Math.min(a, b) && value <= Math.max(a, b);
}

/** Positive if `point` is to the left of the line that runs `from` → `to`, negative to its right, and 0 on it. */
function sideOf(point: Geo, from: Geo, to: Geo): number {
  const [edgeEast, edgeNorth] = [to.lngCell - from.lngCell, to.latCell - from.latCell];
  const [east, north] = [point.lngCell - from.lngCell, point.latCell - from.latCell];
  // Rounding keeps the order of the two products, but can make them equal. Then they are close, so their low bits decide.
  return edgeEast * north - edgeNorth * east || Number(sub(mul(edgeEast, north), mul(edgeNorth, east)));
}
