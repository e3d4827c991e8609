// Values in brief, for the lines of a listing.
import * as core from "../../declared/core.gen.ts";
import { Node } from "../../graph/nodes/node.ts";
import type { Kind } from "../../types/type.ts";
import { typeOf } from "../../values/cast.ts";
import type { Cell, Part } from "../protocol.ts";
import type { Container } from "./container.ts";
import { Row, TensorPart } from "./grids.ts";
import { containerOf, contentOf } from "./paths.ts";
import { keyText, shortened, typeText } from "./texts.ts";

const LINE_LENGTH = 200;
const MAX_FIELDS = 12;
const MAX_COLUMNS = 50;

const STYLES: Partial<Record<Kind, Cell["style"]>> = { null: "null", int: "number", float: "number", string: "string" };

/** An entry, with the first of its own parts if `withParts`. */
export function partAt(container: Container, rank: number, withParts: boolean): Part {
  const value = container.valueAt(rank);
  const cell = cellOf(value, withParts);
  const type = value === null ? (container.declaredAt(rank) ?? cell.type) : cell.type;
  return {
    step: container.stepAt(rank),
    name: shortened(container.nameAt(rank), LINE_LENGTH),
    value: { ...cell, type },
  };
}

export function scalarCell(value: unknown, length: number): Cell {
  const type = typeOf(value);
  const text = keyText(value);
  const style = STYLES[type.kind] ?? "literal";
  return { style, type: typeText(type), text: shortened(text, length), opens: text.length > length || /\n/.test(text) };
}

function cellOf(value: unknown, withParts: boolean): Cell {
  if (value instanceof Node) {
    const type = typeText(value.$type);
    if (!withParts || mayBeLarge(value))
      return { style: "container", type, text: `node ${keyText(value)}`, opens: true };
    return { ...cellOf(contentOf(value), withParts), type, opens: true };
  }
  const container = containerOf(value);
  if (container === null) return scalarCell(value, LINE_LENGTH);
  const count = withParts ? Math.min(container.size, partsToShow(container)) : 0;
  const parts = Array.from({ length: count }, (_, rank) => partAt(container, rank, false));
  return { style: "container", type: container.type, text: sizeText(container), opens: true, ...(count && { parts }) };
}

/** A page of such nodes would load far more than it shows. */
function mayBeLarge(node: Node): boolean {
  const { kind, def } = node.$type.args[0];
  return kind === "array" || kind === "map" || def === core.Table.def || def === core.Tensor.def;
}

function partsToShow(container: Container): number {
  if (container instanceof Row || (container instanceof TensorPart && container.shape.length === 1)) return MAX_COLUMNS;
  return container.isRecord ? MAX_FIELDS : 0;
}

function sizeText({ size, isRecord }: Container): string {
  const [one, many] = isRecord ? ["field", "fields"] : ["entry", "entries"];
  return `${size.toLocaleString("en")} ${size === 1 ? one : many}`;
}
