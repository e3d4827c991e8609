// Shapes, and positions in them.
import { nestedText } from "../../text/text.ts";
import type { GclArray } from "../../values/array.ts";
import { fault, type GclError, isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";

const MAX_DIMENSIONS = 8;
/** Twice this, for complex elements, still fits in an int32. */
const MAX_ELEMENTS = 2 ** 30 - 1;

export type Shape = ArrayLike<int> & Iterable<int>;

/** An index for each axis. They are checked when they are used, since a cast array may hold anything. */
export type Position = readonly unknown[];

export function intsOf(array: GclArray<int>, name: string): int[] {
  return array.elements.map((_, axis) => array.getInt(axis) ?? isNull(`${name}[${axis}]`));
}

export function checkedShape(shape: Shape): Int32Array {
  if (shape.length < 1 || shape.length > MAX_DIMENSIONS) {
    throw fault(`a Tensor's shape has 1 to ${MAX_DIMENSIONS} dimensions, not ${shape.length}`);
  }
  const lengths = Array.from(shape, Number);
  if (!lengths.every((length) => Number.isInteger(length) && length >= 0)) {
    throw fault(`the shape ${shapeText(shape)} is impossible: a length is a whole number, 0 or more`);
  }
  checkCount(Math.max(countOf(lengths), ...lengths), shape);
  return Int32Array.from(lengths);
}

export function checkCount(count: number, shape: Shape): void {
  if (count > MAX_ELEMENTS) {
    throw fault(`the shape ${shapeText(shape)} is past a Tensor's limit of ${MAX_ELEMENTS} elements`);
  }
}

/** The number of elements in the axes from `firstAxis` on. */
export function countOf(shape: ArrayLike<number>, firstAxis = 0): number {
  let count = 1;
  for (let axis = firstAxis; axis < shape.length; axis++) count *= shape[axis];
  return count;
}

export function sameShape(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return a.length === b.length && Array.from(a).every((length, axis) => length === b[axis]);
}

export function shapeText(shape: Iterable<int>): string {
  return `[${[...shape]}]`;
}

/** The flat offset of a position. */
export function offsetOf(pos: Position, shape: Int32Array): number {
  if (pos.length !== shape.length || shape.length === 0) throw badPosition(pos, shape);
  let offset = 0;
  for (let axis = 0; axis < shape.length; axis++) {
    const index = pos[axis] as number;
    if (!Number.isInteger(index) || index < 0 || index >= shape[axis]) throw badPosition(pos, shape);
    offset = offset * shape[axis] + index;
  }
  return offset;
}

export function badPosition(pos: Position, shape: Int32Array): GclError {
  const hint = shape.length === 0 ? ": call `init` first" : "";
  return fault(
    `the position [${pos.map((index) => nestedText(index))}] is out of bounds for the shape ${shapeText(shape)}${hint}`,
  );
}

/** Moves a valid position to the next one, unless it is the last. */
export function advance(pos: GclArray<int>, shape: Int32Array): boolean {
  let axis = shape.length - 1;
  while (axis >= 0 && pos.getInt(axis) === shape[axis] - 1) axis--;
  if (axis < 0) return false;
  pos.setInt(axis, Number(pos.getInt(axis)) + 1);
  while (++axis < shape.length) pos.setInt(axis, 0);
  return true;
}

/** Calls `visit` with the flat offset of each run along the last axis of a block, in order. */
export function forEachRun(
  shape: Int32Array,
  start: readonly int[],
  block: Int32Array,
  visit: (offset: number) => void,
): void {
  const descend = (axis: number, offset: number): void => {
    const first = offset * shape[axis] + Number(start[axis]);
    if (axis === shape.length - 1) visit(first);
    else for (let i = 0; i < block[axis]; i++) descend(axis + 1, first + i);
  };
  if (countOf(block) > 0) descend(0, 0);
}
