// What gives away a header that is being taken for data, and one that disagrees with the row's type.
import { quoted } from "../parsing/bytes.ts";
import { toIso } from "./dates.ts";
import type { Cell } from "./layout.ts";
import { isNumeral } from "./numerals.ts";
import { CellFault } from "./row.ts";

/** How far down a header is looked for. */
export const MAX_HEADER_LINES = 20;

export function filledCount(cells: readonly string[]): number {
  return cells.filter((cell) => cell.trim() !== "").length;
}

/** Whether no cell is a number, a bool or a date. */
export function isTextOnly(cells: readonly string[]): boolean {
  return !cells.some(
    (cell) => isNumeral(cell) || /^\s*(true|false)\s*$/i.test(cell) || toIso(cell.trim(), false) !== undefined,
  );
}

/**
 * The first field whose name the header has over another column. `cells` are by column. Names are not matched, so
 * two floats that have changed places would otherwise go unnoticed.
 */
export function misplacedField(header: readonly string[], cells: readonly (Cell | undefined)[]): CellFault | undefined {
  const titles = header.map(folded);
  const names = cells.map((cell) => (cell?.path.length ? [cell.path.join(""), cell.path.at(-1)!].map(folded) : []));
  const agrees = (column: number): boolean => names[column]?.includes(titles[column]) ?? false;
  for (let column = 0; column < names.length; column++) {
    if (agrees(column)) continue;
    const place = titles.findIndex((title, other) => title !== "" && names[column].includes(title) && !agrees(other));
    if (place < 0) continue;
    const cause = `the header has ${quoted(header[place].trim())} in column ${place + 1}`;
    const remedy = "fields take the cells from left to right, whatever their names";
    return new CellFault(column, cells[column]!.path.join("."), `${cause}; ${remedy}`);
  }
  return undefined;
}

function folded(name: string): string {
  const plain = name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return plain.replace(/^latitude$/, "lat").replace(/^lon(g|gitude)?$/, "lng");
}
