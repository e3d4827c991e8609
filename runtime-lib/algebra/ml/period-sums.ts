// Sums of a series by calendar period. Values here are as an `any` holds them.

import { calendarCeiling, calendarFloor, type Unit } from "../../calendar/arithmetic.ts";
import type { NodeTime } from "../../graph/nodes/node-time.ts";
import { asFloat, fromSlot, isFloat, isInt, toSlot, typeName } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import { add, type int, roundToInt } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import type { Range } from "../../values/walk.ts";

/** The periods of one unit in one zone, from the one that holds `since`, or all of them. */
export interface Periods {
  readonly unit: Unit;
  readonly zone: string;
  readonly since: Time | null;
}

/** Writes each period's sum at its start, and zero over the destination's other entries. */
export function writeSums(source: NodeTime, destination: NodeTime, periods: Periods, factor: number | null): void {
  if (source.id === destination.id) throw fault("`destinationTS` must be another series than `originalTS`");
  // A factor makes floats of ints, which a series of ints could not hold.
  const rounds = factor !== null && destination.$type.slots[0].kind === "int";
  let unwritten: Range = { from: startOf(periods) };
  for (const [start, sum] of sumsOf(source, periods, factor)) {
    writeZeros(destination, { ...unwritten, to: start, excludeTo: true });
    destination.setAt(start, toSlot(destination, 0, rounds && isFloat(sum) ? roundToInt(asFloat(sum)!) : sum));
    unwritten = { from: start, excludeFrom: true };
  }
  writeZeros(destination, unwritten);
}

export function resetSums(series: NodeTime, periods: Periods): void {
  writeZeros(series, { from: startOf(periods) });
}

function startOf({ unit, zone, since }: Periods): Time | null {
  return since && new Time(calendarFloor(since.us, unit, zone));
}

function* sumsOf(source: NodeTime, periods: Periods, factor: number | null): Generator<[Time, unknown]> {
  let period: { start: Time; end: int; sum: Sum } | undefined;
  const holdsFloats = source.$type.slots[0].kind === "float";
  for (const walk = source.$walk({ from: startOf(periods) }); walk.next(); ) {
    const { key, value } = walk;
    if (value === null) continue;
    if (period === undefined || key.us > period.end) {
      if (period) yield [period.start, period.sum.total()];
      const start = new Time(calendarFloor(key.us, periods.unit, periods.zone));
      period = { start, end: calendarCeiling(key.us, periods.unit, periods.zone), sum: new Sum(factor) };
    }
    if (holdsFloats) period.sum.addFloat(value as number);
    else period.sum.add(value);
  }
  if (period) yield [period.start, period.sum.total()];
}

/** Ints stay exact until a float joins them. */
class Sum {
  private ints: int | null = null;
  private floats: number | null = null;
  private duration: Duration | null = null;

  constructor(private readonly factor: number | null) {}

  add(value: unknown): void {
    if (value instanceof Duration) {
      this.duration = value.times(this.factor ?? 1).plus(this.duration ?? new Duration(0));
    } else if (isInt(value) && this.factor === null) {
      this.ints = add(this.ints ?? 0, value);
    } else if (isInt(value) || isFloat(value)) {
      this.addFloat(asFloat(value)!);
    } else {
      throw cannotSum(value);
    }
  }

  addFloat(value: number): void {
    this.floats = (this.floats ?? 0) + value * (this.factor ?? 1);
  }

  total(): unknown {
    const number = this.floats === null ? this.ints : box(this.floats + Number(this.ints ?? 0));
    if (number !== null && this.duration !== null) throw fault("a period has both numbers and durations to sum");
    return number ?? this.duration;
  }
}

function writeZeros(series: NodeTime, range: Range): void {
  for (const walk = series.$walk(range); walk.next(); ) {
    const value = fromSlot(series, 0, walk.value);
    if (value !== null) series.setAt(walk.key, toSlot(series, 0, zeroLike(value)));
  }
}

function zeroLike(value: unknown): unknown {
  if (isInt(value)) return 0;
  if (isFloat(value)) return box(0);
  if (value instanceof Duration) return new Duration(0);
  throw cannotSum(value);
}

function cannotSum(value: unknown): Error {
  return fault(`a series to sum holds \`int\`, \`float\` or \`duration\`, not \`${typeName(value)}\``);
}
