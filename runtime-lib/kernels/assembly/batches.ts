// What the compute engine does with each row of a batch, a `rows × columns` matrix `x`.

import { sum } from "./reductions";
import { real } from "./variant";
import { over, plus, read, SIZE, splat, VECTOR, write } from "./vector";

/** Each row of `y` is that of `x` over `row`, element by element, or 0 where `row` is 0. */
export function rowsOverNonzero(rows: usize, columns: usize, x: usize, row: usize, y: usize): void {
  const end = columns * SIZE;
  for (let at: usize = 0; at < rows * end; at += end) {
    for (let i: usize = 0; i < end; i += VECTOR) {
      const divisor = read(row, i, end);
      write(y + at, i, end, v128.and(over(read(x + at, i, end), divisor), v128.ne<real>(divisor, splat(0))));
    }
  }
}

/** Adds the sum of each row, over `divisor`, to its element of `y`. */
export function addRowSums(rows: usize, columns: usize, x: usize, y: usize, divisor: real): void {
  for (let row: usize = 0; row < rows; row++) {
    const total = y + row * SIZE;
    store<real>(total, load<real>(total) + sum(columns, x + row * columns * SIZE) / divisor);
  }
}

export function rowSumsBackward(rows: usize, columns: usize, dy: usize, dx: usize, divisor: real): void {
  const end = columns * SIZE;
  for (let row: usize = 0; row < rows; row++) {
    const slope = splat(load<real>(dy + row * SIZE) / divisor);
    const slopes = dx + row * end;
    for (let i: usize = 0; i < end; i += VECTOR) write(slopes, i, end, plus(read(slopes, i, end), slope));
  }
}

/** Whether all of `n` elements are 0. */
export function isZero(n: usize, x: usize): bool {
  const end = n * SIZE;
  for (let i: usize = 0; i < end; i += VECTOR) {
    if (v128.any_true(v128.ne<real>(read(x, i, end), splat(0)))) return false;
  }
  return true;
}
