// One time step of LSTM cells. The states are `rows × units`; a row of `gates` has four parts of `units`: i, f, g, o.

import { sigmoidOf, tanhOf } from "./elementary";
import { accumulate, minus, mulAdd, read, SIZE, splat, times, VECTOR, write } from "./vector";

/** Activates `gates` in place, and computes the cell states `c` and the outputs `h` from the cell states `before`. */
export function lstmCells(rows: usize, units: usize, gates: usize, before: usize, c: usize, h: usize): void {
  const end = units * SIZE;
  for (let row: usize = 0; row < rows * end; row += end) {
    const parts = gates + 4 * row;
    for (let at: usize = 0; at < end; at += VECTOR) {
      const input = sigmoidOf(read(parts, at, end));
      const forget = sigmoidOf(read(parts + end, at, end));
      const candidate = tanhOf(read(parts + 2 * end, at, end));
      const output = sigmoidOf(read(parts + 3 * end, at, end));
      write(parts, at, end, input);
      write(parts + end, at, end, forget);
      write(parts + 2 * end, at, end, candidate);
      write(parts + 3 * end, at, end, output);
      const cell = mulAdd(forget, read(before + row, at, end), times(input, candidate));
      write(c + row, at, end, cell);
      write(h + row, at, end, times(output, tanhOf(cell)));
    }
  }
}

// @inline
function sigmoidSlope(y: v128): v128 {
  return times(y, minus(splat(1), y));
}

// @inline
function tanhSlope(y: v128): v128 {
  return minus(splat(1), times(y, y));
}

/** Adds to the gradients of the gates before their activation, and to `dBefore` unless that address is 0. */
export function lstmCellsBackward(
  rows: usize,
  units: usize,
  gates: usize,
  before: usize,
  c: usize,
  dc: usize,
  dh: usize,
  dGates: usize,
  dBefore: usize,
): void {
  const end = units * SIZE;
  for (let row: usize = 0; row < rows * end; row += end) {
    const parts = gates + 4 * row;
    const dParts = dGates + 4 * row;
    for (let at: usize = 0; at < end; at += VECTOR) {
      const input = read(parts, at, end);
      const forget = read(parts + end, at, end);
      const candidate = read(parts + 2 * end, at, end);
      const output = read(parts + 3 * end, at, end);
      const squashed = tanhOf(read(c + row, at, end));
      const dOutput = read(dh + row, at, end);
      const dCell = mulAdd(times(dOutput, output), tanhSlope(squashed), read(dc + row, at, end));
      accumulate(dParts, at, end, times(dCell, candidate), sigmoidSlope(input));
      accumulate(dParts + end, at, end, times(dCell, read(before + row, at, end)), sigmoidSlope(forget));
      accumulate(dParts + 2 * end, at, end, times(dCell, input), tanhSlope(candidate));
      accumulate(dParts + 3 * end, at, end, times(dOutput, squashed), sigmoidSlope(output));
      if (dBefore !== 0) accumulate(dBefore + row, at, end, dCell, forget);
    }
  }
}
