// From a path to the value that it leads to.
import * as core from "../../declared/core.gen.ts";
import { handleOf } from "../../graph/codec/tags.ts";
import { enterGraph } from "../../graph/current.ts";
import { Node } from "../../graph/nodes/node.ts";
import { StoredNode } from "../../graph/nodes/stored-node.ts";
import type { Table } from "../../std/core/table.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { Refusal } from "../../tasks/failure.ts";
import { GclArray } from "../../values/array.ts";
import { toAny } from "../../values/float.ts";
import { GclMap } from "../../values/map.ts";
import { isInstance } from "../../values/object.ts";
import type { Path } from "../protocol.ts";
import { Container } from "./container.ts";
import { TableRows, TensorPart } from "./grids.ts";
import { Elements, Fields, Indirection, MapEntries, Variables } from "./plain.ts";
import { StoredEntries } from "./stored.ts";
import { shortened, typeText } from "./texts.ts";

export interface Place {
  readonly value: unknown;
  /** What each step is called. */
  readonly trail: readonly string[];
}

export function locate(path: Path): Place {
  const startsAtNode = path[0]?.startsWith("#") ?? false;
  const trail = startsAtNode ? [path[0]] : [];
  let value = startsAtNode ? nodeOf(path[0].slice(1)) : new Variables();
  for (const step of path.slice(trail.length)) {
    const container = containerOf(contentOf(value));
    const rank = container?.rankOf(step) ?? -1;
    if (container === null || rank < 0) {
      const missing = trail.length === 0 ? "there is no module variable" : `\`${trail.at(-1)}\` has no entry`;
      throw new Refusal(404, `${missing} \`${shortened(step, 100)}\``);
    }
    trail.push(shortened(container.nameAt(rank), 100));
    value = container.valueAt(rank);
  }
  return { value, trail };
}

/** What is at the end of `steps`; null if they lead nowhere. */
export function follow(start: unknown, steps: Path): unknown {
  let value = contentOf(start);
  for (const step of steps) {
    const container = containerOf(value);
    const rank = container?.rankOf(step) ?? -1;
    if (container === null || rank < 0) return null;
    value = contentOf(container.valueAt(rank));
  }
  return value;
}

/** What a `node<T>` holds; any other value is its own content. */
export function contentOf(value: unknown): unknown {
  if (!(value instanceof Node)) return value;
  const content = toAny(value.resolve(), value.$type.args[0]);
  return content instanceof Node ? new Indirection(typeText(value.$type), content) : content;
}

/** Null for a value without parts. */
export function containerOf(content: unknown): Container | null {
  if (typeof content !== "object" || content === null) return null;
  if (content instanceof Container) return content;
  if (content instanceof StoredNode) return new StoredEntries(content);
  if (content instanceof GclArray) return new Elements(content);
  if (content instanceof GclMap) return new MapEntries(content);
  if (!isInstance(content) || content.$type.def === core.Buffer.def) return null;
  // By their types, since their classes are only in the bundle of a program that uses them.
  if (content.$type.def === core.Table.def) return new TableRows(content as unknown as Table);
  if (content.$type.def === core.Tensor.def) return TensorPart.of(content as unknown as Tensor);
  return new Fields(content);
}

function nodeOf(digits: string): unknown {
  const id = /^[0-9a-f]{1,16}$/i.test(digits) ? Number.parseInt(digits, 16) : 0;
  const type = enterGraph().findNodeType(id);
  if (type === null) throw new Refusal(404, `there is no node \`${shortened(digits, 100)}\``);
  return handleOf(type.def, id);
}
