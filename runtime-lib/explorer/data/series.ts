// The points of a chart. The range is cut into buckets, and of each the entries with the least and the greatest value
// are kept: a spike survives, which it would not if every nth entry were taken.

import { Refusal } from "../../tasks/failure.ts";
import type { Path, Series, SeriesRequest } from "../protocol.ts";
import type { Container } from "./container.ts";
import { numberOf } from "./measures.ts";
import { containerOf, contentOf, follow, locate } from "./paths.ts";

/** Of a range with more entries, each bucket reads only its share of this, so the work does not grow with the range. */
const MAX_READ = 50_000;

export function series(request: SeriesRequest): Series {
  const { measures, buckets = 500 } = request;
  const container = containerOf(contentOf(locate(request.path).value));
  const scale = container?.scale();
  if (!container || !scale) throw new Refusal(400, "this value has no chart");
  const { size } = container;
  if (size === 0) return { from: 0, to: 0, count: 0, read: 0, x: [], y: measures.map(() => []) };
  const { from = scale.xAt(0), to = scale.xAt(size - 1) } = request;
  const first = request.from === undefined ? 0 : scale.countBelow(from);
  const end = request.to === undefined ? size : Math.max(scale.countBelow(Math.floor(to) + 1), first);
  const share = end - first <= MAX_READ ? MAX_READ : Math.ceil(MAX_READ / buckets);

  // The neighbours outside the range let the line run to its edges.
  const kept = new Set([first - 1, first, end - 1, end].filter((rank) => rank >= 0 && rank < size));
  let read = 0;
  for (let bucket = 1, start = first; start < end; bucket++) {
    const edge = bucket >= buckets ? end : Math.min(scale.countBelow(from + ((to - from) * bucket) / buckets), end);
    const stop = Math.min(edge, start + share);
    const ranks = end - first <= 2 * buckets ? between(start, stop) : extremes(container, measures, start, stop);
    for (const rank of ranks) kept.add(rank);
    read += Math.max(stop - start, 0);
    start = Math.max(edge, start);
  }

  const ranks = [...kept].sort((a, b) => a - b);
  const rows = ranks.map((rank) => ({ x: scale.xAt(rank), y: numbersAt(container, rank, measures) }));
  const y = measures.map((_, measure) => rows.map((row) => row.y[measure]));
  return { from, to, count: end - first, read, x: rows.map((row) => row.x), y };
}

function between(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

/** The ranks at which each measure is least and greatest. Where there is no number, one rank marks the gap. */
function extremes(container: Container, measures: readonly Path[], start: number, end: number): number[] {
  if (start >= end) return [];
  const found = measures.map(() => ({ least: Infinity, leastAt: start, greatest: -Infinity, greatestAt: start }));
  for (let rank = start; rank < end; rank++) {
    numbersAt(container, rank, measures).forEach((value, measure) => {
      const best = found[measure];
      if (value !== null && value < best.least) Object.assign(best, { least: value, leastAt: rank });
      if (value !== null && value > best.greatest) Object.assign(best, { greatest: value, greatestAt: rank });
    });
  }
  return found.flatMap(({ leastAt, greatestAt }) => [leastAt, greatestAt]);
}

function numbersAt(container: Container, rank: number, measures: readonly Path[]): (number | null)[] {
  const entry = container.valueAt(rank);
  return measures.map((path) => numberOf(follow(entry, path)));
}
