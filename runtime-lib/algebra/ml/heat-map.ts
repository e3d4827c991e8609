import { Table } from "../../std/core/table.ts";
import { GclArray } from "../../values/array.ts";
import { asInt } from "../../values/cast.ts";
import { add, type int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { intWithin } from "../arguments.ts";
import { HeatMapProfileBase } from "./heat-map.gen.ts";

const MAX_CELLS = 10_000_000;

export class HeatMapProfile extends HeatMapProfileBase {
  static new(rows: int, cols: int): HeatMapProfile {
    const height = intWithin("rows", rows, 0, MAX_CELLS);
    const width = intWithin("cols", cols, 0, Math.floor(MAX_CELLS / Math.max(height, 10)));
    return new HeatMapProfile({
      counts: Table.fromColumns(Array.from({ length: width }, () => new Array(height).fill(0))),
      x_labels: GclArray.from([]),
      y_labels: GclArray.from([]),
      counts_max: 0,
      counts_sum: 0,
    });
  }

  add(row: int, col: int): void {
    const count = add(asInt(this.counts.get_cell(row, col)) ?? 0, 1);
    this.counts.set_cell(row, col, count);
    this.counts_sum = edit(this, add(this.counts_sum, 1));
    if (count > this.counts_max) this.counts_max = count;
  }
}
