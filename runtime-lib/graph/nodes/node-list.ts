import type { Table } from "../../std/core/table.ts";
import type { Collection } from "../../store/collection.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type, TypeDef } from "../../types/type.ts";
import type { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import { add, INT_MAX, type int } from "../../values/int.ts";
import type { Tuple } from "../../values/object.ts";
import { current, enterGraph } from "../current.ts";
import { noteAppended } from "../jobs/journal.ts";
import type { NodeInfo, SamplingMode } from "../sampling.gen.ts";
import {
  entryHere,
  keyHere,
  OrderedCollection,
  open,
  removeEntry,
  setEntry,
  valueAtKey,
  valueInForce,
} from "./node-collection.ts";
import { infoOf, sampleInForce } from "./sampling.ts";

/** GCL's `nodeList<T>`: values by int, with gaps allowed. */
export class NodeList<T = unknown> extends OrderedCollection<int, T> {
  static new<T>(type: Type): NodeList<T> {
    return new NodeList<T>(enterGraph().createCollection(type));
  }

  static info(nodes: GclArray): GclArray<NodeInfo<int>> {
    return infoOf(nodes, builtin.nodeList, builtin.int);
  }

  static sample(
    refs: GclArray,
    from: int | null,
    to: int | null,
    maxRows: int,
    mode: SamplingMode,
    maxDephasing: int | null,
  ): Table {
    return sampleInForce({ of: builtin.nodeList, refs, from, to, maxRows, mode }, maxDephasing);
  }

  get $def(): TypeDef {
    return builtin.nodeList.def;
  }

  add(value: T): T {
    const tree = open(this);
    const index = nextIndex(tree);
    const kept = setEntry(tree, index, value);
    const { journal } = current.view!.contents;
    if (journal !== null) noteAppended(journal, tree.node, index);
    return kept;
  }

  set(index: int, value: T): T {
    return setEntry(open(this), index, value);
  }

  get(index: int): T | null {
    return valueAtKey(open(this), index);
  }

  remove(index: int): boolean {
    return removeEntry(open(this), index);
  }

  firstIndex(): int | null {
    const tree = open(this);
    return tree.first() ? keyHere(tree) : null;
  }

  lastIndex(): int | null {
    const tree = open(this);
    return tree.last() ? keyHere(tree) : null;
  }

  resolve(index: int): T | null {
    return valueInForce(open(this), index);
  }

  resolveEntry(index: int): Tuple<int, T> | null {
    const tree = open(this);
    return tree.floor(index, true) ? entryHere(tree) : null;
  }
}

/** The index that `add` uses. */
export function nextIndex(tree: Collection): int {
  if (!tree.last()) return 0;
  const last = tree.key as int;
  if (typeof last === "bigint" && last === INT_MAX) {
    throw fault("the next index of this nodeList is out of bounds: its last is int::max");
  }
  return add(last, 1);
}
