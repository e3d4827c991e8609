// Choosing intervals greedily, so that none shares too much of its time with the others.

export interface Interval {
  readonly start: number;
  readonly length: number;
}

export interface Chosen<T extends Interval> {
  readonly interval: T;
  /** The sum of the time that it shares with each other chosen interval. */
  overlap: number;
}

/**
 * Takes each candidate in turn, if that leaves it and all those taken before with an overlap of at most `ratio` times
 * their length. Gives them by start.
 */
export function chooseIntervals<T extends Interval>(candidates: readonly T[], ratio: number): Chosen<T>[] {
  // With buckets as wide as the longest interval, only those in the same or the next bucket can meet.
  const width = candidates.reduce((longest, { length }) => Math.max(longest, length), 1);
  const buckets = new Map<number, Chosen<T>[]>();
  for (const interval of candidates) {
    const index = Math.floor(interval.start / width);
    const near = (buckets.get(index) ?? []).concat(buckets.get(index - 1) ?? [], buckets.get(index + 1) ?? []);
    const overlap = near.reduce((sum, other) => sum + shared(interval, other.interval), 0);
    const hasRoom = (other: Chosen<T>): boolean =>
      other.overlap + shared(interval, other.interval) <= ratio * other.interval.length;
    if (overlap > ratio * interval.length || !near.every(hasRoom)) continue;

    for (const other of near) other.overlap += shared(interval, other.interval);
    if (!buckets.has(index)) buckets.set(index, []);
    buckets.get(index)!.push({ interval, overlap });
  }
  return [...buckets.values()].flat().sort((a, b) => a.interval.start - b.interval.start);
}

function shared(a: Interval, b: Interval): number {
  return Math.max(Math.min(a.start + a.length, b.start + b.length) - Math.max(a.start, b.start), 0);
}
