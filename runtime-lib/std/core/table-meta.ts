// The statistics of a Table's column.
import { dottedName } from "../../text/json-form.ts";
import type { Kind } from "../../types/type.ts";
import { defOf } from "../../values/cast.ts";
import { box } from "../../values/float.ts";
import { INT_MAX, type int, wrapToInt } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import { max, min } from "./math.ts";
import { TableColumnMeta } from "./table-column.gen.ts";

interface Moments<T> {
  readonly avg: T;
  readonly std: T | null;
}

export function describeColumn(column: readonly unknown[], header: string | null, index: boolean): TableColumnMeta {
  const cells: unknown[] = column.filter((cell) => cell !== null);
  const def = cells.length > 0 ? defOf(cells[0]) : undefined;
  const uniform = def !== undefined && cells.every((cell) => defOf(cell) === def);
  const moments = uniform ? momentsOf(cells, def.kind) : undefined;
  const statistics = moments && { min: cells.reduce(min), max: cells.reduce(max), ...moments };
  return new TableColumnMeta({
    type: uniform ? dottedName(def) : null,
    size: cells.length,
    index,
    header,
    ...statistics,
  });
}

function momentsOf(cells: readonly unknown[], kind: Kind): Moments<unknown> | undefined {
  if (kind === "float") return floatMoments(cells.map(Number));
  if (kind === "int") return intMoments(cells as int[]);
  if (kind !== "time" && kind !== "duration") return undefined;
  const { avg, std } = intMoments(cells.map((cell) => (cell as Time).us));
  return { avg: kind === "time" ? new Time(avg) : new Duration(avg), std: std === null ? null : new Duration(std) };
}

function floatMoments(values: readonly number[]): Moments<unknown> {
  const avg = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - avg) ** 2, 0);
  return { avg: box(avg), std: values.length > 1 ? box(Math.sqrt(squares / (values.length - 1))) : null };
}

/** The sums are exact, since a float would drop the last digits of a time. */
function intMoments(values: readonly int[]): Moments<int> {
  const count = BigInt(values.length);
  let sum = 0n;
  let squares = 0n;
  for (const value of values) {
    sum += BigInt(value);
    squares += BigInt(value) ** 2n;
  }
  const avg = wrapToInt(sum / count);
  if (count === 1n) return { avg, std: null };
  const variance = (count * squares - sum * sum) / (count * (count - 1n));
  const std = BigInt(Math.trunc(Math.sqrt(Number(variance))));
  return { avg, std: wrapToInt(std < INT_MAX ? std : INT_MAX) };
}
