import * as core from "../../declared/core.gen.ts";
import * as util from "../../declared/util.gen.ts";
import { builtin } from "../../types/builtin.ts";
import { asFloat } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import { add, type int, sub } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { Table } from "../core/table.ts";
import { GaussianProfileBase } from "./gaussian-profile.gen.ts";
import { MOMENT_CELLS, Moments } from "./moments.ts";
import { checkSlot, keptSlots, slotOf } from "./quantizer.ts";
import { LinearQuantizer } from "./range-quantizers.ts";

const SUM = 0;
const SUMSQ = 1;
const COUNT = 2;

export class GaussianProfile<T = unknown> extends GaussianProfileBase<T> {
  static new(slots: int): GaussianProfile<int> {
    if (slots < 1) throw fault(`a GaussianProfile needs at least 1 slot, not ${slots}`);
    const range = { min: 0, max: sub(slots, 1), bins: slots };
    const quantizer = new LinearQuantizer<int>(range, util.LinearQuantizer.of(builtin.int));
    return new GaussianProfile<int>({ quantizer }, util.GaussianProfile.of(builtin.int));
  }

  add(key: T, value: number): void {
    if (!Number.isFinite(value)) return;
    const slot = this.slotOf(key);
    if (slot < 0 || (this.value_min !== null && value < this.value_min)) {
      this.nb_rejected = edit(this, add(this.nb_rejected ?? 0, 1));
      return;
    }
    const bins = this.binsToFill();
    const moments = this.momentsOf(checkSlot(slot, bins.rows()));
    moments.add(this.precision === null ? value : stepsIn(value, this.stepsPerUnit));
    this.writeRow(bins, slot, moments);
    moments.save(edit(this, this.moments as Float64Array), slot);
  }

  avg(key: T): number {
    return this.momentsOf(this.slotOf(key)).average / this.stepsPerUnit;
  }

  std(key: T): number {
    return this.momentsOf(this.slotOf(key)).deviation / this.stepsPerUnit;
  }

  sum(key: T): number {
    return this.momentsOf(this.slotOf(key)).sum / this.stepsPerUnit;
  }

  count(key: T): int {
    return this.momentsOf(this.slotOf(key)).count;
  }

  private get stepsPerUnit(): number {
    return this.precision === null ? 1 : Math.round(1 / Number(this.precision.value));
  }

  private slotOf(key: T): number {
    return slotOf(this.quantizer ?? isNull("quantizer"), key, this.$type.args[0]);
  }

  /** In steps. */
  private momentsOf(slot: number): Moments {
    const { bins } = this;
    if (bins === null || slot < 0 || slot >= bins.rows()) return new Moments();
    const cell = (column: number): number => asFloat(bins.get_cell(slot, column)) ?? 0;
    return Moments.behind(this.moments as Float64Array | null, slot, cell(COUNT), cell(SUM), cell(SUMSQ));
  }

  private binsToFill(): Table {
    if (this.bins === null || this.bins.rows() === 0) {
      const table = Table.new(core.Table, 3);
      const [slots, empty] = [keptSlots(this.quantizer, "GaussianProfile"), new Moments()];
      for (let slot = 0; slot < slots; slot++) this.writeRow(table, slot, empty);
      this.bins = replace(this, table, this.bins);
    }
    const cells = this.bins.rows() * MOMENT_CELLS;
    if (this.moments?.length !== cells) this.moments = edit(this, new Float64Array(cells));
    return this.bins;
  }

  private writeRow(bins: Table, slot: number, { sum, sumsq, count }: Moments): void {
    // Steps are whole, and a bare number in a cell is an int for as long as it is exact.
    const inSteps = this.precision !== null;
    bins.set_cell(slot, SUM, inSteps ? sum : box(sum));
    bins.set_cell(slot, SUMSQ, inSteps ? sumsq : box(sumsq));
    bins.set_cell(slot, COUNT, count);
  }
}

/** Cuts toward zero, taking `value` as the decimal that it was written as: 0.29 is 29 hundredths, not 28.999…. */
function stepsIn(value: number, stepsPerUnit: number): number {
  const size = Math.abs(value);
  const nearest = Math.round(size * stepsPerUnit);
  const steps = nearest / stepsPerUnit > size ? nearest - 1 : nearest;
  return value < 0 ? 0 - steps : steps;
}
