import * as util from "../../declared/util.gen.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { replace } from "../../values/ownership.ts";
import { MultiQuantizerBase } from "./multi-quantizer.gen.ts";
import { convert } from "./quantity.ts";
import { checkSlot, Quantizer, slotOf } from "./quantizer.ts";
import { DenseQuantizer } from "./range-quantizers.ts";
import { DenseDim, QuantizerSlotBound } from "./slots.gen.ts";

export class MultiQuantizer<T = unknown> extends MultiQuantizerBase<T> {
  size(): int {
    return withinLimit(this.dimensions().reduce((product, dimension) => product * Number(dimension.size()), 1));
  }

  quantize(key: GclArray<T>): int {
    const dimensions = this.dimensions();
    if (key.size() !== dimensions.length) {
      throw fault(`a key of this MultiQuantizer needs a length of ${dimensions.length}, not ${key.size()}`);
    }
    let slot = 0;
    for (let i = 0; i < dimensions.length; i++) {
      const part = slotOf(dimensions[i], key.get(i), key.$type.args[0]);
      if (part < 0) return -1;
      slot = slot * Number(dimensions[i].size()) + part;
    }
    return withinLimit(slot);
  }

  bounds(slot: int): QuantizerSlotBound<GclArray<T>> {
    const vector = this.slot_vector(slot);
    const parts = this.dimensions().map((dimension, i) => dimension.bounds(vector.get(i)));
    const [element] = this.$type.args;
    const gather = (name: "min" | "max" | "center"): GclArray<T> =>
      GclArray.from(
        parts.map((part) => convert<T>(part[name], part.$type.args[0], element)),
        element,
      );
    return new QuantizerSlotBound(
      { min: gather("min"), max: gather("max"), center: gather("center") },
      util.QuantizerSlotBound.of(builtin.Array.of(element)),
    );
  }

  override slot_vector(slot: int): GclArray<int> {
    let rest = checkSlot(slot, this.size());
    const vector: int[] = [];
    for (const dimension of this.dimensions().reverse()) {
      const size = Number(dimension.size());
      vector.unshift(rest % size);
      rest = Math.floor(rest / size);
    }
    return GclArray.from(vector, builtin.int);
  }

  override configure(dimensions: GclArray<DenseDim>): void {
    const dense = dimensions.elements.map((element) => {
      const { min, max, step } = asA(element, DenseDim) ?? isNull("dimensions[…]");
      return new DenseQuantizer({ min, max, step });
    });
    // Asking for its size checks a dimension, before anything changes.
    for (const dimension of dense) dimension.size();
    const quantizers = GclArray.from(dense as Quantizer[], util.Quantizer.of(builtin.int));
    this.quantizers = replace(this, quantizers as GclArray<Quantizer<T>>, this.quantizers);
  }

  private dimensions(): Quantizer[] {
    const { elements } = this.quantizers ?? isNull("quantizers");
    return elements.map((element) => asA(element, Quantizer) ?? isNull("quantizers[…]"));
  }
}

function withinLimit(slots: number): number {
  if (!Number.isSafeInteger(slots)) throw fault("a MultiQuantizer has up to the limit of 2^53 slots");
  return slots;
}
