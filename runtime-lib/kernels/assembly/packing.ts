// Copies blocks of a matrix into panels, in the order in which the matrix product reads them.
//
// A panel holds `width` lines (rows of A, or columns of B) side by side: first their elements at depth 0, then those at
// depth 1, and so on. The last panel is filled up with zeros. Packing is also where a transposition happens, so the
// product itself has one form.

import { real } from "./variant";
import { LANES, SIZE, VECTOR } from "./vector";

/** Element `d` of line `l` is at `source + l · lineStep + d · depthStep`. One of these steps is `SIZE`. */
// @inline
export function pack(
  width: usize,
  lines: usize,
  depth: usize,
  source: usize,
  lineStep: usize,
  depthStep: usize,
  panels: usize,
): void {
  const whole = lines - (lines % width);
  if (lineStep === SIZE) {
    packAdjacentLines(width, whole, depth, source, depthStep, panels);
  } else {
    for (let line: usize = 0; line < whole; line += LANES) {
      const panel = panels + (line - (line % width)) * depth * SIZE;
      packTransposed(depth, source + line * lineStep, lineStep, panel + (line % width) * SIZE, width * SIZE);
    }
  }
  if (whole < lines) {
    const panel = panels + whole * depth * SIZE;
    memory.fill(panel, 0, width * depth * SIZE);
    for (let line = whole; line < lines; line++) {
      packLine(depth, source + line * lineStep, depthStep, panel + (line - whole) * SIZE, width * SIZE);
    }
  }
}

// @inline
function packAdjacentLines(width: usize, lines: usize, depth: usize, source: usize, step: usize, panels: usize): void {
  const bytes = width * SIZE;
  // A few depths at a time, so that both the reads and the writes use up each cache line that they touch.
  for (let first: usize = 0; first < depth; first += 8) {
    const last = min(first + 8, depth);
    for (let line: usize = 0; line < lines; line += width) {
      for (let d = first; d < last; d++) {
        const from = source + d * step + line * SIZE;
        const to = panels + line * depth * SIZE + d * bytes;
        v128.store(to, v128.load(from));
        if (bytes > VECTOR) v128.store(to, v128.load(from, 16), 16);
      }
    }
  }
}

/** Packs one vector's worth of lines whose own elements are adjacent, transposing square blocks in registers. */
function packTransposed(depth: usize, source: usize, lineStep: usize, target: usize, targetStep: usize): void {
  let d: usize = 0;
  for (; d + LANES <= depth; d += LANES) {
    const from = source + d * SIZE;
    const to = target + d * targetStep;
    const line0 = v128.load(from);
    const line1 = v128.load(from + lineStep);
    if (LANES === 2) {
      v128.store(to, v128.shuffle<f64>(line0, line1, 0, 2));
      v128.store(to + targetStep, v128.shuffle<f64>(line0, line1, 1, 3));
    } else {
      const line2 = v128.load(from + 2 * lineStep);
      const line3 = v128.load(from + 3 * lineStep);
      const low01 = v128.shuffle<f32>(line0, line1, 0, 4, 1, 5);
      const low23 = v128.shuffle<f32>(line2, line3, 0, 4, 1, 5);
      const high01 = v128.shuffle<f32>(line0, line1, 2, 6, 3, 7);
      const high23 = v128.shuffle<f32>(line2, line3, 2, 6, 3, 7);
      v128.store(to, v128.shuffle<f64>(low01, low23, 0, 2));
      v128.store(to + targetStep, v128.shuffle<f64>(low01, low23, 1, 3));
      v128.store(to + 2 * targetStep, v128.shuffle<f64>(high01, high23, 0, 2));
      v128.store(to + 3 * targetStep, v128.shuffle<f64>(high01, high23, 1, 3));
    }
  }
  for (let lane: usize = 0; lane < LANES; lane++) {
    packLine(depth - d, source + lane * lineStep + d * SIZE, SIZE, target + d * targetStep + lane * SIZE, targetStep);
  }
}

function packLine(depth: usize, source: usize, sourceStep: usize, target: usize, targetStep: usize): void {
  for (let d: usize = 0; d < depth; d++) store<real>(target + d * targetStep, load<real>(source + d * sourceStep));
}
