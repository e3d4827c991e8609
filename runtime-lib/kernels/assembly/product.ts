// The matrix product, after Goto and van de Geijn: blocks of both operands are packed to stay in the caches, and a small
// tile of the result is summed in registers.

import { addScaled, fill, scale } from "./elementwise";
import { PANEL_WIDTH, packPanels, packRows } from "./packing";
import { dot } from "./reductions";
import { real } from "./variant";
import { mulAdd, read, SIZE, splat, times, VECTOR, write } from "./vector";

// A tile is 5 rows of 2 vectors. Two multiply-add units that take 5 cycles each need 10 sums to stay busy, and with 4
// operands those fill the 14 registers that V8 hands out on x64.
const TILE_ROWS: usize = 5;

// A tile's rows of A fit in the first-level cache, and a block of B in the second.
const BLOCK_DEPTH: usize = 2048 / SIZE;
const BLOCK_ROWS: usize = ((512 + TILE_ROWS - 1) / TILE_ROWS) * TILE_ROWS;
const BLOCK_COLUMNS: usize = 96;

/** Bytes from one packed row of A to the next. The extra cache line keeps a column from falling into one cache set. */
const PITCH: usize = BLOCK_DEPTH * SIZE + 64;

// Addresses in the workspace. They end within WORKSPACE_BYTES of ../memory.ts.
const PACKED_B: usize = 0;
const PACKED_A: usize = PACKED_B + BLOCK_COLUMNS * BLOCK_DEPTH * SIZE;

/**
 * `C = alpha · A · B + beta · C`, where A is `m × k`, B is `k × n` and C is `m × n`. All are row-major, and a stride is
 * the distance between rows as they are stored. A transposed operand is stored as `k × m`, or `n × k`.
 * When `beta` is 0, what C held does not matter.
 */
export function matrixProduct(
  m: usize,
  n: usize,
  k: usize,
  alpha: real,
  a: usize,
  aStride: usize,
  aTransposed: bool,
  b: usize,
  bStride: usize,
  bTransposed: bool,
  beta: real,
  c: usize,
  cStride: usize,
): void {
  const aRowStep = aTransposed ? SIZE : aStride * SIZE;
  const aDepthStep = aTransposed ? aStride * SIZE : SIZE;
  const bColumnStep = bTransposed ? bStride * SIZE : SIZE;
  const bDepthStep = bTransposed ? SIZE : bStride * SIZE;
  const cRowStep = cStride * SIZE;

  if (k === 0 || (m === 1 && aDepthStep === SIZE)) {
    for (let row: usize = 0; row < m; row++)
      rowProduct(n, k, alpha, a, b, bStride, bTransposed, beta, c + row * cRowStep);
    return;
  }
  for (let row: usize = 0; row < m; row += BLOCK_ROWS) {
    const rows = min(m - row, BLOCK_ROWS);
    for (let d: usize = 0; d < k; d += BLOCK_DEPTH) {
      const depth = min(k - d, BLOCK_DEPTH);
      packRows(rows, depth, a + row * aRowStep + d * aDepthStep, aRowStep, aDepthStep, PACKED_A, PITCH);
      for (let i = rows; i % TILE_ROWS !== 0; i++) fill(depth, 0, PACKED_A + i * PITCH);
      for (let column: usize = 0; column < n; column += BLOCK_COLUMNS) {
        const columns = min(n - column, BLOCK_COLUMNS);
        packPanels(columns, depth, b + column * bColumnStep + d * bDepthStep, bColumnStep, bDepthStep, PACKED_B);
        for (let i: usize = 0; i < rows; i += TILE_ROWS) {
          const target = c + (row + i) * cRowStep + column * SIZE;
          const panel = PACKED_A + i * PITCH;
          multiplyPanel(min(rows - i, TILE_ROWS), columns, depth, alpha, panel, d === 0 ? beta : 1, target, cRowStep);
        }
      }
    }
  }
}

/** A single row uses each element of B once, so packing would only double the work. */
function rowProduct(
  n: usize,
  k: usize,
  alpha: real,
  a: usize,
  b: usize,
  bStride: usize,
  bTransposed: bool,
  beta: real,
  c: usize,
): void {
  if (beta === 0) fill(n, 0, c);
  else scale(n, c, c, beta);
  if (bTransposed) {
    for (let j: usize = 0; j < n; j++) {
      store<real>(c + j * SIZE, load<real>(c + j * SIZE) + alpha * dot(k, a, b + j * bStride * SIZE));
    }
  } else {
    for (let d: usize = 0; d < k; d++) addScaled(n, b + d * bStride * SIZE, c, alpha * load<real>(a + d * SIZE));
  }
}

/**
 * Multiplies one panel of A by the packed block of B, tile by tile.
 * Exported only to stay a function: V8 optimises a hot function for its next call, never in the middle of one.
 */
export function multiplyPanel(
  rows: usize,
  columns: usize,
  depth: usize,
  alpha: real,
  panel: usize,
  beta: real,
  c: usize,
  cRowStep: usize,
): void {
  const panelEnd = panel + depth * SIZE;
  const end = columns * SIZE;
  let b = PACKED_B;
  for (let at: usize = 0; at < end; at += 2 * VECTOR) {
    // With the first depth outside the loop, V8 also keeps the rows' addresses outside it.
    let left0 = firstTerm(v128.load_splat<real>(panel), b);
    let right0 = firstTerm(v128.load_splat<real>(panel), b + VECTOR);
    let left1 = firstTerm(v128.load_splat<real>(panel, PITCH), b);
    let right1 = firstTerm(v128.load_splat<real>(panel, PITCH), b + VECTOR);
    let left2 = firstTerm(v128.load_splat<real>(panel, 2 * PITCH), b);
    let right2 = firstTerm(v128.load_splat<real>(panel, 2 * PITCH), b + VECTOR);
    let left3 = firstTerm(v128.load_splat<real>(panel, 3 * PITCH), b);
    let right3 = firstTerm(v128.load_splat<real>(panel, 3 * PITCH), b + VECTOR);
    let left4 = firstTerm(v128.load_splat<real>(panel, 4 * PITCH), b);
    let right4 = firstTerm(v128.load_splat<real>(panel, 4 * PITCH), b + VECTOR);
    b += PANEL_WIDTH * SIZE;
    for (let a = panel + SIZE; a !== panelEnd; a += SIZE, b += PANEL_WIDTH * SIZE) {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      const a0 = v128.load_splat<real>(a);
      left0 = mulAdd(a0, left, left0);
      right0 = mulAdd(a0, right, right0);
      const a1 = v128.load_splat<real>(a, PITCH);
      left1 = mulAdd(a1, left, left1);
      right1 = mulAdd(a1, right, right1);
      // These two exits are never taken, as the panel lies further on in memory. Without them V8 does all the loads
      // first, and runs out of registers.
      if (a === 0) break;
      const a2 = v128.load_splat<real>(a, 2 * PITCH);
      left2 = mulAdd(a2, left, left2);
      right2 = mulAdd(a2, right, right2);
      const a3 = v128.load_splat<real>(a, 3 * PITCH);
      left3 = mulAdd(a3, left, left3);
      right3 = mulAdd(a3, right, right3);
      if (a === 1) break;
      const a4 = v128.load_splat<real>(a, 4 * PITCH);
      left4 = mulAdd(a4, left, left4);
      right4 = mulAdd(a4, right, right4);
    }
    storeTileRow(c, at, end, left0, right0, alpha, beta);
    if (rows > 1) storeTileRow(c + cRowStep, at, end, left1, right1, alpha, beta);
    if (rows > 2) storeTileRow(c + 2 * cRowStep, at, end, left2, right2, alpha, beta);
    if (rows > 3) storeTileRow(c + 3 * cRowStep, at, end, left3, right3, alpha, beta);
    if (rows > 4) storeTileRow(c + 4 * cRowStep, at, end, left4, right4, alpha, beta);
  }
}

// @inline
function firstTerm(a: v128, b: usize): v128 {
  return mulAdd(a, v128.load(b), splat(0));
}

// @inline
function storeTileRow(row: usize, at: usize, end: usize, left: v128, right: v128, alpha: real, beta: real): void {
  if (beta === 0 && end - at >= 2 * VECTOR) {
    v128.store(row + at, times(left, splat(alpha)));
    v128.store(row + at, times(right, splat(alpha)), 16);
    return;
  }
  storeBlended(row, at, end, left, alpha, beta);
  if (at + VECTOR < end) storeBlended(row, at + VECTOR, end, right, alpha, beta);
}

// @inline
function storeBlended(row: usize, at: usize, end: usize, sum: v128, alpha: real, beta: real): void {
  const scaled = times(sum, splat(alpha));
  write(row, at, end, beta === 0 ? scaled : mulAdd(read(row, at, end), splat(beta), scaled));
}
