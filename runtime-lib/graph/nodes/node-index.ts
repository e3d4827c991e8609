import type { Table } from "../../std/core/table.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type, TypeDef } from "../../types/type.ts";
import type { GclArray } from "../../values/array.ts";
import type { int } from "../../values/int.ts";
import { enterGraph } from "../current.ts";
import type { NodeInfo, SamplingMode } from "../sampling.gen.ts";
import { kindOf, NodeCollection, open, removeEntry, setEntry, valueAtKey } from "./node-collection.ts";
import { infoOf, sampleExact } from "./sampling.ts";

/** GCL's `nodeIndex<K, V>`: values by key, in the sort order of the keys. */
export class NodeIndex<K = unknown, V = unknown> extends NodeCollection<K, V> {
  static new<K, V>(type: Type): NodeIndex<K, V> {
    return new NodeIndex<K, V>(enterGraph().createCollection(type));
  }

  static info(nodes: GclArray): GclArray<NodeInfo<unknown>> {
    return infoOf(nodes, builtin.nodeIndex);
  }

  static sample(refs: GclArray, from: unknown, maxRows: int, mode: SamplingMode): Table {
    return sampleExact({ of: builtin.nodeIndex, refs, from, to: null, maxRows, mode });
  }

  get $def(): TypeDef {
    return builtin.nodeIndex.def;
  }

  set(key: K, value: V): V {
    const tree = open(this);
    return setEntry(tree, kindOf(tree).keyToStore(key), value);
  }

  get(key: K): V | null {
    const tree = open(this);
    return valueAtKey(tree, kindOf(tree).keyToFind(key));
  }

  remove(key: K): void {
    const tree = open(this);
    removeEntry(tree, kindOf(tree).keyToFind(key));
  }
}
