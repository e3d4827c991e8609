import * as util from "../../declared/util.gen.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { fault, outOfBounds } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import type { MultiQuantizer } from "./multi-quantizer.ts";
import { convert } from "./quantity.ts";
import { QuantizerBase } from "./quantizer.gen.ts";
import type { DenseDim } from "./slots.gen.ts";

/** What is kept for each slot is kept in memory. */
const MAX_KEPT_SLOTS = 10_000_000;

export abstract class Quantizer<T = unknown> extends QuantizerBase<T> {
  static new(): MultiQuantizer<int> {
    // Made through its type, because a class cannot import its own heir.
    const dimensions = GclArray.from([], util.Quantizer.of(builtin.int));
    return util.MultiQuantizer.of(builtin.int).create([dimensions]) as MultiQuantizer<int>;
  }

  configure(_dimensions: GclArray<DenseDim>): void {
    throw fault(`\`configure\` needs a MultiQuantizer, not a \`${this.$type.def.name}\``);
  }

  slot_vector(_slot: int): GclArray<int> {
    throw fault(`\`slot_vector\` needs a MultiQuantizer, not a \`${this.$type.def.name}\``);
  }
}

/** The slot of a key that is held as `type`; -1 for null. The quantizer may be a project's own. */
export function slotOf(quantizer: Quantizer, key: unknown, type: Type): number {
  return key === null ? -1 : Number(quantizer.quantize(convert(key, type, quantizer.$type.slots[0])));
}

export function checkSlot(slot: int, size: int): number {
  if (slot < 0 || slot >= size) throw outOfBounds("slot", slot, size);
  return Number(slot);
}

/** The number of slots, for a `holder` that keeps something for each. */
export function keptSlots(quantizer: Quantizer, holder: string): number {
  const size = quantizer.size();
  if (size > MAX_KEPT_SLOTS) throw fault(`a ${holder} has up to the limit of ${MAX_KEPT_SLOTS} slots, not ${size}`);
  return Number(size);
}
