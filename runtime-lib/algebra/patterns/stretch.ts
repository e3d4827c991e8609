// Series, windows and tables as plain arrays. Scoring reads each entry once per window that holds it, which would be far
// too often to read it from the graph.

import * as util from "../../declared/util.gen.ts";
import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { Table } from "../../std/core/table.ts";
import { TimeWindow } from "../../std/util/time-window.ts";
import { text } from "../../text/text.ts";
import { builtin } from "../../types/builtin.ts";
import { asA } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { add, roundToInt, sub } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import { type Samples, spanOf } from "../numeric/samples.ts";
import { numberOf } from "../series.ts";

/** Samples whose times count from `origin`. */
export interface Stretch extends Samples {
  readonly origin: Time;
}

export function timeIn({ origin }: Stretch, offset: number): Time {
  return new Time(add(origin.us, roundToInt(offset)));
}

export function durationOf(stretch: Stretch): Duration {
  return new Duration(roundToInt(spanOf(stretch)));
}

/** The entries from `from` to `to`, both included, or all of them. */
export function readSeries(series: NodeTime, range?: { from: Time; to: Time }): Stretch {
  const size = range === undefined ? series.size() : series.rangeSize(range.from, range.to);
  const walk = series.$walk(range);
  return collect(size, () => {
    walk.next();
    return walk;
  });
}

export function readWindow(window: TimeWindow): Stretch {
  return window.values === null ? collect(0, () => isNull("values")) : readTable(window.values);
}

/** From rows of a time and a value. */
export function readTable(table: Table): Stretch {
  return collect(table.rows(), (row) => ({
    key: asA(table.get_cell(row, 0), Time) ?? isNull(`get_cell(${row}, 0)`),
    value: table.get_cell(row, 1),
  }));
}

export function windowOf(stretch: Stretch): TimeWindow {
  const window = new TimeWindow<number>({ span: durationOf(stretch) }, util.TimeWindow.of(builtin.float));
  for (let i = 0; i < stretch.times.length; i++) window.add(timeIn(stretch, stretch.times[i]), stretch.values[i]);
  return window as TimeWindow;
}

function collect(size: number, entryAt: (index: number) => { key: Time; value: unknown }): Stretch {
  const [times, values] = [new Float64Array(size), new Float64Array(size)];
  let origin = new Time(0);
  for (let i = 0; i < size; i++) {
    const { key, value } = entryAt(i);
    if (i === 0) origin = key;
    const offset = sub(key.us, origin.us);
    times[i] = Number(offset);
    values[i] = numberOf(value);
    if (offset < 0 || roundToInt(times[i]) !== offset) {
      throw fault(`${text(key)} is not within the limit of 285 years after the first entry, at ${text(origin)}`);
    }
  }
  return { origin, times, values };
}
