import type { Table } from "../../std/core/table.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type, TypeDef } from "../../types/type.ts";
import type { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { Geo } from "../../values/geo.ts";
import type { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";
import type { Tuple } from "../../values/object.ts";
import type { Range } from "../../values/walk.ts";
import { CellBox, geoKey } from "../codec/geo-keys.ts";
import { enterGraph } from "../current.ts";
import type { NodeInfo, SamplingMode } from "../sampling.gen.ts";
import {
  entryHere,
  keyHere,
  OrderedCollection,
  open,
  removeEntry,
  setEntry,
  valueAtKey,
  valueInForce,
} from "./node-collection.ts";
import { infoOf, sampleExact } from "./sampling.ts";
import { type NodeWalk, TreeWalk } from "./tree-walk.ts";

/** After this many entries in a row outside the box, a search for the way back in is cheaper than stepping on. */
const STRAYS_BEFORE_JUMP = 8;

/** GCL's `nodeGeo<T>`: values by place. */
export class NodeGeo<T = unknown> extends OrderedCollection<Geo, T> {
  static new<T>(type: Type): NodeGeo<T> {
    return new NodeGeo<T>(enterGraph().createCollection(type));
  }

  static info(nodes: GclArray): GclArray<NodeInfo<Geo>> {
    return infoOf(nodes, builtin.nodeGeo, builtin.geo);
  }

  static sample(refs: GclArray, from: Geo | null, to: Geo | null, maxRows: int, mode: SamplingMode): Table {
    return sampleExact({ of: builtin.nodeGeo, refs, from, to, maxRows, mode });
  }

  get $def(): TypeDef {
    return builtin.nodeGeo.def;
  }

  set(place: Geo, value: T): T {
    return setEntry(open(this), geoKey(place), value);
  }

  get(place: Geo): T | null {
    return valueAtKey(open(this), geoKey(place));
  }

  remove(place: Geo): void {
    removeEntry(open(this), geoKey(place));
  }

  firstIndex(): Geo | null {
    const tree = open(this);
    return tree.first() ? keyHere(tree) : null;
  }

  lastIndex(): Geo | null {
    const tree = open(this);
    return tree.last() ? keyHere(tree) : null;
  }

  resolve(place: Geo): T | null {
    return valueInForce(open(this), geoKey(place));
  }

  resolveEntry(place: Geo): Tuple<Geo, T> | null {
    const tree = open(this);
    return tree.floor(geoKey(place), true) ? entryHere(tree) : null;
  }

  override rangeSize(from: Geo, to: Geo): number {
    let count = 0;
    for (const walk = this.$walk({ from, to }); walk.next(); ) count++;
    return count;
  }

  override $walk(range: Range = {}): NodeWalk<Geo, T> {
    if ((range.sampling ?? null) !== null) throw fault("a loop over a nodeGeo takes no `sampling`");
    return new BoxWalk(this, range);
  }
}

/**
 * Walks the entries within a box, in the order of their keys. That order leaves the box and comes back many times.
 * A bracket that is turned outward leaves out that corner.
 */
class BoxWalk<T> implements NodeWalk<Geo, T> {
  key = new Geo(0, 0);
  private readonly box: CellBox;
  private readonly leftOut: Geo[] = [];
  private readonly entries: TreeWalk<Geo, T>;

  constructor(handle: NodeHandle, range: Range) {
    const from = asA(range.from ?? null, Geo);
    const to = asA(range.to ?? null, Geo);
    if (from !== null && range.excludeFrom) this.leftOut.push(from);
    if (to !== null && range.excludeTo) this.leftOut.push(to);
    this.box = new CellBox(from ?? new Geo(0, 0), to ?? new Geo(2 ** 32 - 1, 2 ** 32 - 1));
    const keys = { from: geoKey(this.box.southWest), to: geoKey(this.box.northEast) };
    this.entries = new TreeWalk(handle, { ...keys, includesFrom: true, includesTo: true });
  }

  get value(): T {
    return this.entries.value;
  }

  get $glance(): T {
    return this.entries.$glance;
  }

  next(): boolean {
    for (let strays = 1; this.entries.next(); strays++) {
      const place = this.entries.key;
      if (this.box.contains(place) && !this.leftOut.some((corner) => corner.compare(place) === 0)) {
        this.key = place;
        return true;
      }
      if (strays % STRAYS_BEFORE_JUMP !== 0) continue;
      const inside = this.box.firstAfter(place);
      if (inside === null) return false;
      this.entries.jumpTo(geoKey(inside));
    }
    return false;
  }
}
