import type { Variable } from "../model/variable.ts";

/** A line's elements are those from `start` up to `end`, `step` apart. `line` counts the lines in row-major order. */
export type LineVisitor = (start: number, end: number, step: number, line: number) => void;

/** Visits each line of elements that differ only in their position on `axis`. */
export function forEachLine({ lengths, size }: Variable, axis: number, visit: LineVisitor): void {
  let step = 1;
  for (let later = axis + 1; later < lengths.length; later++) step *= lengths[later];
  const span = step * lengths[axis];
  let line = 0;
  for (let block = 0; block < size; block += span) {
    for (let start = block; start < block + step; start++) visit(start, block + span, step, line++);
  }
}
