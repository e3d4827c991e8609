// Kernels that pair every row of a `rows × columns` matrix `x` with one row of `columns` elements.

import { differenceOf, productOf, sumOf } from "./elementwise";
import { real } from "./variant";
import { read, SIZE, VECTOR, write } from "./vector";

/** Each row of `y` is that of `x` plus `row`. */
export function rowsPlus(rows: usize, columns: usize, x: usize, row: usize, y: usize): void {
  const width = columns * SIZE;
  for (let at: usize = 0; at < rows * width; at += width) sumOf(columns, x + at, row, y + at);
}

/** Each row of `y` is that of `x` minus `row`. */
export function rowsMinus(rows: usize, columns: usize, x: usize, row: usize, y: usize): void {
  const width = columns * SIZE;
  for (let at: usize = 0; at < rows * width; at += width) differenceOf(columns, x + at, row, y + at);
}

/** Each row of `y` is that of `x` times `row`, element by element. */
export function rowsTimes(rows: usize, columns: usize, x: usize, row: usize, y: usize): void {
  const width = columns * SIZE;
  for (let at: usize = 0; at < rows * width; at += width) productOf(columns, x + at, row, y + at);
}

/** Adds every row of `x` to `total`. */
export function addRows(rows: usize, columns: usize, x: usize, total: usize): void {
  const width = columns * SIZE;
  for (let at: usize = 0; at < rows * width; at += width) sumOf(columns, x + at, total, total);
}

/** Lowers `least` and raises `greatest` until they enclose every row of `x`, passing over NaNs. */
export function encloseRows(rows: usize, columns: usize, x: usize, least: usize, greatest: usize): void {
  const end = columns * SIZE;
  for (let at: usize = 0; at < rows * end; at += end) {
    for (let i: usize = 0; i < end; i += VECTOR) {
      const value = read(x + at, i, end);
      write(least, i, end, v128.pmin<real>(read(least, i, end), value));
      write(greatest, i, end, v128.pmax<real>(read(greatest, i, end), value));
    }
  }
}
