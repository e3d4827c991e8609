// A loop with `sampling`: one round for each step of the key, with the value in force there.

import type { Collection } from "../../store/collection.ts";
import { integerKey } from "../../store/tree/columns.ts";
import { builtin } from "../../types/builtin.ts";
import { fromAny } from "../../values/cast.ts";
import { fault } from "../../values/error.ts";
import type { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";
import { Duration } from "../../values/time.ts";
import type { NodeKind } from "../codec/node-kind.ts";
import { current, enterGraph } from "../current.ts";
import { isDescending, type KeyRange, type NodeWalk } from "./tree-walk.ts";

/**
 * The steps are counted from the range's start, or from the first key if that is open. Steps at which no entry is in
 * force yet are left out, and an open end is the last key.
 */
export class SampledWalk<K, V> implements NodeWalk<K, V> {
  key = null as K;
  value = null as V;
  private readonly step: bigint;
  private position: bigint | null = null;

  constructor(
    private readonly handle: NodeHandle,
    private readonly range: KeyRange,
    sampling: unknown,
  ) {
    const step = stepOf(this.open().meaning as NodeKind, sampling);
    this.step = isDescending(range) ? -step : step;
  }

  get $glance(): V {
    return this.value;
  }

  next(): boolean {
    const tree = this.open();
    if (!tree.first()) return false;
    const first = BigInt(tree.key);
    const position = this.position === null ? this.start(first) : this.position + this.step;
    if (position < first || this.isPastEnd(tree, position)) return false;
    this.position = position;
    const key = integerKey(position);
    tree.floor(key, true);
    this.key = (tree.meaning as NodeKind).valueOfKey(key) as K;
    this.value = current.view!.contents.entry(tree, tree.leaf, tree.index) as V;
    return true;
  }

  private open(): Collection {
    return enterGraph().collection(this.handle.id, this.handle.$def);
  }

  private start(first: bigint): bigint {
    const { from, includesFrom } = this.range;
    if (from === null) return first;
    const start = BigInt(from) + (includesFrom ? 0n : this.step);
    if (start >= first || this.step < 0n) return start;
    return start + ((first - start + this.step - 1n) / this.step) * this.step;
  }

  private isPastEnd(tree: Collection, position: bigint): boolean {
    const { to, includesTo } = this.range;
    if (to === null) return tree.last() && position > BigInt(tree.key);
    if (position === BigInt(to)) return !includesTo;
    return this.step > 0n ? position > BigInt(to) : position < BigInt(to);
  }
}

function stepOf({ keyForm, type }: NodeKind, sampling: unknown): bigint {
  if (keyForm !== "int" && keyForm !== "time" && keyForm !== "duration") {
    throw fault(`\`sampling\` needs keys that are ints, times or durations, which a \`${type}\` does not have`);
  }
  const given = fromAny(sampling, keyForm === "int" ? builtin.int : builtin.duration);
  const step = given instanceof Duration ? given.us : (given as int);
  if (step <= 0) throw fault("`sampling` needs a positive step");
  return BigInt(step);
}
