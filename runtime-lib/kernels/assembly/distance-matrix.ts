// The distances between the rows of two matrices, tiled like the matrix product. A vector's lanes are different rows of
// `b`, so no sum runs across lanes, and the square roots of one tile overlap with the sums of the next.

import { squaredDistances } from "./distances";
import { squareRoot } from "./elementwise";
import { PANEL_WIDTH, packPanels } from "./packing";
import { real } from "./variant";
import { plusSquaredGap, root, SIZE, splat, VECTOR, write } from "./vector";

const TILE_ROWS: usize = 4;

/** The part of the workspace that holds packed rows of `b`. It fits in the second-level cache. */
const PACKED: usize = 0;
const PACKED_BYTES: usize = 256 * 1024;

/** `y[i, j]` is the distance from row `i` of `a` (`m × features`) to row `j` of `b`. Equal rows get equal distances. */
export function distanceMatrix(m: usize, n: usize, features: usize, a: usize, b: usize, y: usize): void {
  const rowBytes = features * SIZE;
  const blockColumns = (PACKED_BYTES / rowBytes / PANEL_WIDTH) * PANEL_WIDTH;
  if (blockColumns === 0) {
    squaredDistances(m, n, features, a, b, y);
    squareRoot(m * n, y, y);
    return;
  }
  for (let column: usize = 0; column < n; column += blockColumns) {
    const columns = min(n - column, blockColumns);
    packPanels(columns, features, b + column * rowBytes, rowBytes, SIZE, PACKED);
    for (let row: usize = 0; row < m; row += TILE_ROWS) {
      const target = y + (row * n + column) * SIZE;
      distancePanel(min(m - row, TILE_ROWS), columns, rowBytes, a + row * rowBytes, target, n * SIZE);
    }
  }
}

/** From up to four rows of `a` to the packed rows. Exported only to stay a function, as `multiplyPanel` is. */
export function distancePanel(rows: usize, columns: usize, rowBytes: usize, a: usize, y: usize, yStep: usize): void {
  // A short panel repeats its last row.
  const a1 = a + min<usize>(1, rows - 1) * rowBytes;
  const a2 = a + min<usize>(2, rows - 1) * rowBytes;
  const a3 = a + min<usize>(3, rows - 1) * rowBytes;
  const end = columns * SIZE;
  let b = PACKED;
  for (let at: usize = 0; at < end; at += 2 * VECTOR) {
    let left0 = splat(0);
    let left1 = left0;
    let left2 = left0;
    let left3 = left0;
    let right0 = left0;
    let right1 = left0;
    let right2 = left0;
    let right3 = left0;
    let i: usize = 0;
    do {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      const x0 = v128.load_splat<real>(a + i);
      left0 = plusSquaredGap(left0, x0, left);
      right0 = plusSquaredGap(right0, x0, right);
      const x1 = v128.load_splat<real>(a1 + i);
      left1 = plusSquaredGap(left1, x1, left);
      right1 = plusSquaredGap(right1, x1, right);
      const x2 = v128.load_splat<real>(a2 + i);
      left2 = plusSquaredGap(left2, x2, left);
      right2 = plusSquaredGap(right2, x2, right);
      const x3 = v128.load_splat<real>(a3 + i);
      left3 = plusSquaredGap(left3, x3, left);
      right3 = plusSquaredGap(right3, x3, right);
      i += SIZE;
      b += 2 * VECTOR;
    } while (i !== rowBytes);
    storeRoots(y, at, end, left0, right0);
    if (rows > 1) storeRoots(y + yStep, at, end, left1, right1);
    if (rows > 2) storeRoots(y + 2 * yStep, at, end, left2, right2);
    if (rows > 3) storeRoots(y + 3 * yStep, at, end, left3, right3);
  }
}

// @inline
function storeRoots(row: usize, at: usize, end: usize, left: v128, right: v128): void {
  write(row, at, end, root(left));
  if (at + VECTOR < end) write(row, at + VECTOR, end, root(right));
}
