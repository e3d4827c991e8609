import { timeInForce } from "../../host/at.ts";
import type { Table } from "../../std/core/table.ts";
import { builtin } from "../../types/builtin.ts";
import type { Type, TypeDef } from "../../types/type.ts";
import type { GclArray } from "../../values/array.ts";
import { fromAny } from "../../values/cast.ts";
import { toAny } from "../../values/float.ts";
import { add, type int } from "../../values/int.ts";
import type { Tuple } from "../../values/object.ts";
import type { Duration, Time } from "../../values/time.ts";
import { enterGraph } from "../current.ts";
import type { NodeInfo, SamplingMode } from "../sampling.gen.ts";
import {
  entryHere,
  isWithin,
  keyHere,
  OrderedCollection,
  open,
  removeEntry,
  setEntry,
  valueAtKey,
  valueHere,
  valueInForce,
} from "./node-collection.ts";
import { infoOf, sampleInForce } from "./sampling.ts";

/** GCL's `nodeTime<T>`: a series of values by time. */
export class NodeTime<T = unknown> extends OrderedCollection<Time, T> {
  static new<T>(type: Type): NodeTime<T> {
    return new NodeTime<T>(enterGraph().createCollection(type));
  }

  static newAt<T>(type: Type, time: Time, value: T): NodeTime<T> {
    const series = NodeTime.new<T>(type);
    series.setAt(time, value);
    return series;
  }

  static info(nodes: GclArray): GclArray<NodeInfo<Time>> {
    return infoOf(nodes, builtin.nodeTime, builtin.time);
  }

  static sample(
    refs: GclArray,
    from: Time | null,
    to: Time | null,
    maxRows: int,
    mode: SamplingMode,
    maxDephasing: Duration | null,
    _zone?: unknown,
  ): Table {
    return sampleInForce({ of: builtin.nodeTime, refs, from, to, maxRows, mode }, maxDephasing?.us ?? null);
  }

  get $def(): TypeDef {
    return builtin.nodeTime.def;
  }

  setAt(time: Time, value: T): T {
    return setEntry(open(this), time.us, value);
  }

  setAll(from: Time, values: GclArray<T>, step: Duration): void {
    const [given] = values.$type.args;
    const [held] = this.$type.args;
    let us = from.us;
    for (const value of values.elements.map((element) => fromAny(toAny(element, given), held))) {
      setEntry(open(this), us, value);
      us = add(us, step.us);
    }
  }

  getAt(time: Time): T | null {
    return valueAtKey(open(this), time.us);
  }

  removeAt(time: Time): void {
    removeEntry(open(this), time.us);
  }

  firstTime(): Time | null {
    const tree = open(this);
    return tree.first() ? keyHere(tree) : null;
  }

  lastTime(): Time | null {
    const tree = open(this);
    return tree.last() ? keyHere(tree) : null;
  }

  prev(time: Time): Time | null {
    const tree = open(this);
    return tree.floor(time.us, false) ? keyHere(tree) : null;
  }

  next(time: Time): Time | null {
    const tree = open(this);
    return tree.ceiling(time.us, false) ? keyHere(tree) : null;
  }

  resolve(): T | null {
    const time = timeInForce();
    return time === null ? this.last() : this.resolveAt(time);
  }

  resolveAt(time: Time): T | null {
    return valueInForce(open(this), time.us);
  }

  resolveAtWithin(time: Time, age: Duration): T | null {
    const tree = open(this);
    return tree.floor(time.us, true) && isWithin(tree.key as int, time.us, age.us) ? valueHere(tree) : null;
  }

  resolveTimeAt(time: Time): Time | null {
    const tree = open(this);
    return tree.floor(time.us, true) ? keyHere(tree) : null;
  }

  resolveTimeValueAt(time: Time): Tuple<Time, T> | null {
    const tree = open(this);
    return tree.floor(time.us, true) ? entryHere(tree) : null;
  }
}
