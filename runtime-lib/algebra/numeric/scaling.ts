import { type Matrix, zeros } from "./matrix.ts";

/** For each column, the value that scales to 0 and the distance that scales to 1. */
export interface Scaling {
  readonly offset: Float64Array;
  readonly spread: Float64Array;
}

/** A column with no spread scales to 0. */
export function scale({ rows, columns, data }: Matrix, { offset, spread }: Scaling): Matrix {
  const result = zeros(rows, columns);
  for (let row = 0; row < data.length; row += columns) {
    for (let j = 0; j < columns; j++) {
      result.data[row + j] = spread[j] === 0 ? 0 : (data[row + j] - offset[j]) / spread[j];
    }
  }
  return result;
}

export function unscale({ rows, columns, data }: Matrix, { offset, spread }: Scaling): Matrix {
  const result = zeros(rows, columns);
  for (let row = 0; row < data.length; row += columns) {
    for (let j = 0; j < columns; j++) result.data[row + j] = data[row + j] * spread[j] + offset[j];
  }
  return result;
}
