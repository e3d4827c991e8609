// The static members `sample` and `info` of the node collections.

import * as core from "../../declared/core.gen.ts";
import type { Table } from "../../std/core/table.ts";
import { integerKey, type Key } from "../../store/tree/columns.ts";
import { builtin } from "../../types/builtin.ts";
import { anything, type Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { defOf, fromAny, mismatch } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { box, toAny, unbox } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import type { int } from "../../values/int.ts";
import { Time } from "../../values/time.ts";
import type { Range, Walk } from "../../values/walk.ts";
import { geoKey } from "../codec/geo-keys.ts";
import { mixedKey } from "../codec/mixed-keys.ts";
import { NodeInfo, SamplingMode } from "../sampling.gen.ts";
import { isWithin, keyHere, kindOf, type NodeCollection, open, valueHere } from "./node-collection.ts";

type Source = NodeCollection<unknown, unknown>;

const MAX_ROWS = 100_000_000;

export interface SampleRequest {
  /** One of the four collection types. */
  readonly of: Type;
  readonly refs: GclArray;
  /** As an `any` holds them. */
  readonly from: unknown;
  readonly to: unknown;
  readonly maxRows: int;
  readonly mode: SamplingMode;
}

/** For a nodeTime or nodeList: each cell is the value in force, unless that is more than `maxAge` old. */
export function sampleInForce(request: SampleRequest, maxAge: int | null): Table {
  const sources = sourcesOf(request.refs, request.of);
  const isTime = request.of.def === builtin.nodeTime.def;
  const asValue = (key: int): unknown => (isTime ? new Time(key) : key);
  const ends = sources.flatMap((source) => extent(source).map(orderOf)).sort((a, b) => (a < b ? -1 : 1));
  const from = (request.from === null ? ends[0] : orderOf(request.from)) as int | undefined;
  const to = (request.to === null ? ends.at(-1) : orderOf(request.to)) as int | undefined;
  const isFixed = request.mode === SamplingMode.fixed || request.mode === SamplingMode.fixed_reg;
  let keys: int[] = [];
  if (from !== undefined && to !== undefined && from <= to && request.maxRows >= 1) {
    keys = isFixed
      ? evenKeys(BigInt(from), BigInt(to), BigInt(request.maxRows))
      : (entryKeys(sources, { from: asValue(from), to: asValue(to) }, request, orderOf).map(orderOf) as int[]);
  }
  const interpolates = request.mode === SamplingMode.fixed_reg;
  const columns = sources.map((source) => keys.map((key) => cellInForce(source, key, maxAge, interpolates)));
  return tableOf([keys.map(asValue), ...columns]);
}

/** For a nodeGeo or nodeIndex: each cell is the value at exactly its row's key. */
export function sampleExact(request: SampleRequest): Table {
  const sources = sourcesOf(request.refs, request.of);
  const order = request.of.def === builtin.nodeGeo.def ? orderOf : (key: unknown) => mixedKey(key, () => {});
  const keys = request.maxRows < 1 ? [] : entryKeys(sources, { from: request.from, to: request.to }, request, order);
  return tableOf([keys, ...sources.map((source) => keys.map((key) => cellAt(source, key)))]);
}

export function infoOf<K>(nodes: GclArray, of: Type, keyType: Type = anything): GclArray<NodeInfo<K>> {
  const type = core.NodeInfo.of(keyType);
  const infos = sourcesOf(nodes, of).map((source) => {
    const [from = null, to = null] = extent(source) as K[];
    return new NodeInfo<K>({ size: source.size(), from, to }, type);
  });
  return new GclArray(builtin.Array.of(type), infos);
}

function sourcesOf(refs: GclArray, type: Type): Source[] {
  return refs.elements.map((ref) => {
    if (defOf(ref) !== type.def) throw mismatch(ref, type);
    return ref as Source;
  });
}

/** The first and last key, as an `any` holds them, unless there are none. */
function extent(source: Source): unknown[] {
  const tree = open(source);
  const here = (): unknown => toAny(keyHere(tree), kindOf(tree).keyType);
  return tree.first() ? [here(), tree.last() && here()] : [];
}

/** Something that `<` orders as GCL orders a time, an int or a geo. */
function orderOf(key: unknown): Key {
  if (key instanceof Time) return key.us;
  return key instanceof Geo ? geoKey(key) : (key as int);
}

function evenKeys(from: bigint, to: bigint, maxRows: bigint): int[] {
  const step = to === from ? 1n : (to - from + maxRows - 1n) / maxRows;
  const rows = Math.min(Number((to - from) / step) + 1, Number(maxRows));
  if (rows > MAX_ROWS) throw fault(`a sample of ${rows} rows is past the limit of ${MAX_ROWS}`);
  return Array.from({ length: rows }, (_, row) => integerKey(from + BigInt(row) * step));
}

/** The keys of the modes that take them from the entries. */
function entryKeys(sources: Source[], range: Range, request: SampleRequest, order: (key: unknown) => Key): unknown[] {
  const maxRows = Number(request.maxRows);
  const isDense = request.mode === SamplingMode.dense;
  const keys: unknown[] = [];
  if (!isDense && sources.length === 1 && request.of.def !== builtin.nodeGeo.def) {
    return keysByRank(sources[0], range, maxRows);
  }
  let count = 0;
  if (!isDense) for (const _ of distinctKeys(sources, range, order)) count++;
  let rank = 0;
  for (const key of distinctKeys(sources, range, order)) {
    if (isDense || rank++ === rankOfRow(keys.length, count, maxRows)) keys.push(key);
    if (keys.length === maxRows) break;
  }
  return keys;
}

function rankOfRow(row: number, count: number, maxRows: number): number {
  if (count <= maxRows || row === 0) return row;
  const product = row * (count - 1);
  if (product <= Number.MAX_SAFE_INTEGER) return Math.floor(product / (maxRows - 1));
  return Number((BigInt(row) * BigInt(count - 1)) / BigInt(maxRows - 1));
}

/** One collection knows the rank of each key, so thinning it out reads only the rows. */
function keysByRank(source: Source, { from, to }: Range, maxRows: number): unknown[] {
  const kind = kindOf(open(source));
  const first = from === null ? 0 : open(source).rank(kind.keyToFind(fromAny(from, kind.keyType))!, false);
  const end = to === null ? source.size() : open(source).rank(kind.keyToFind(to)!, true);
  return Array.from({ length: Math.min(end - first, maxRows) }, (_, row) => {
    const tree = open(source);
    tree.select(first + rankOfRow(row, end - first, maxRows));
    return toAny(keyHere(tree), kind.keyType);
  });
}

interface Head {
  readonly walk: Walk;
  readonly keyType: Type;
  key: unknown;
  /** Null at the end. */
  order: Key | null;
}

/** Merges the keys that the sources have in a range. */
function* distinctKeys(sources: Source[], range: Range, order: (key: unknown) => Key): Iterable<unknown> {
  function advance(head: Head): Head {
    const hasMore = head.walk.next();
    head.key = hasMore ? toAny(head.walk.key, head.keyType) : null;
    head.order = hasMore ? order(head.key) : null;
    return head;
  }
  const heads = sources.map((source) =>
    advance({ walk: source.$walk(range), keyType: kindOf(open(source)).keyType, key: null, order: null }),
  );
  for (;;) {
    let least: Head | null = null;
    for (const head of heads) {
      if (head.order !== null && (least === null || head.order < least.order!)) least = head;
    }
    if (least === null) return;
    const { key, order: taken } = least;
    yield key;
    for (const head of heads) {
      if (head.order === taken) advance(head);
    }
  }
}

function cellInForce(source: Source, key: int, maxAge: int | null, interpolates: boolean): unknown {
  const tree = open(source);
  if (!tree.floor(key, true)) return null;
  const since = tree.key as int;
  if (maxAge !== null && !isWithin(since, key, maxAge)) return null;
  const value = toAny(valueHere(tree), kindOf(tree).valueType);
  const start = interpolates ? floatOf(value) : null;
  if (start === null) return value;
  if (since === key || !tree.ceiling(key, false)) return box(start);
  const share = Number(BigInt(key) - BigInt(since)) / Number(BigInt(tree.key) - BigInt(since));
  const end = floatOf(valueHere(tree));
  return box(end === null ? start : start + (end - start) * share);
}

function floatOf(value: unknown): number | null {
  const bare = unbox(value);
  return typeof bare === "number" || typeof bare === "bigint" ? Number(bare) : null;
}

function cellAt(source: Source, key: unknown): unknown {
  const tree = open(source);
  const { keyType, valueType } = kindOf(tree);
  // The row may be there for another index, whose keys are of another type.
  if (keyType.kind !== "any" && key !== null && defOf(key) !== keyType.def) return null;
  const stored = kindOf(tree).keyToFind(fromAny(key, keyType));
  return stored !== null && tree.find(stored) ? toAny(valueHere(tree), valueType) : null;
}

/** The class is found through its type, since the library that has it is built on the graph. */
function tableOf(columns: unknown[][]): Table {
  return (core.Table.def.implementation as typeof Table).fromColumns(columns, true);
}
