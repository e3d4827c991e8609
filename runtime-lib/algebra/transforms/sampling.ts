// Evenly spaced samples, placed in time.

import { Table } from "../../std/core/table.ts";
import { text } from "../../text/text.ts";
import { fault } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import { add, div, floorDiv, type int, mod, mul } from "../../values/int.ts";
import type { Duration, Time } from "../../values/time.ts";
import { intWithin } from "../arguments.ts";

const MAX_ROWS = 10_000_000;

/** In microseconds. */
export function checkedStep(step: Duration): number {
  if (step.us <= 0) throw fault(`\`sampling_step\` must be positive, not ${text(step)}`);
  return Number(step.us);
}

/** Rows of a time and the real part of the complex sample in force then. The samples repeat before and after. */
export function repeatedSamples(
  samples: Float64Array,
  { step, start }: { step: Duration; start: Time },
  { from, to, skip }: { from: Time; to: Time; skip: int | null },
): Table {
  const n = samples.length / 2;
  const stride = intWithin("skip_elements", skip ?? 0, 0) + 1;
  const steps = div(to.since(from).us, checkedStep(step));
  const rows = to.us < from.us ? 0 : Math.floor(Number(steps) / stride) + 1;
  if (rows > MAX_ROWS || (to.us >= from.us && steps < 0)) {
    throw fault(`the table from \`from\` to \`to\` would be past the limit of ${MAX_ROWS} rows: use \`skip_elements\``);
  }
  const first = floorDiv(from.since(start).us, step.us);
  const sampleAt = (row: number): number => samples[2 * ((Number(mod(add(first, mul(row, stride)), n)) + n) % n)];
  return Table.fromColumns([
    Array.from({ length: rows }, (_, row) => from.plus(step.times(row * stride))),
    Array.from({ length: rows }, (_, row) => box(sampleAt(row))),
  ]);
}
