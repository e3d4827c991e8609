// Copies blocks of a matrix into the order in which the matrix product reads them. Packing is also where a
// transposition happens, so the product itself has one form.
//
// A line is a row of A or a column of B. Element `d` of line `l` is at `source + l · lineStep + d · depthStep`, and one of
// these steps is `SIZE`.

import { real } from "./variant";
import { LANES, read, SIZE, VECTOR } from "./vector";

/** The lines in a panel. */
export const PANEL_WIDTH: usize = 2 * LANES;
const PANEL_STEP: usize = 2 * VECTOR;

/** Packs each line's elements together, and the lines `pitch` bytes apart. */
export function packRows(
  lines: usize,
  depth: usize,
  source: usize,
  lineStep: usize,
  depthStep: usize,
  rows: usize,
  pitch: usize,
): void {
  if (depthStep === SIZE) {
    for (let line: usize = 0; line < lines; line++) copyLine(depth, source + line * lineStep, rows + line * pitch);
    return;
  }
  let d: usize = 0;
  for (; d + LANES <= depth; d += LANES)
    packTransposed(lines, source + d * depthStep, depthStep, rows + d * SIZE, pitch);
  for (; d < depth; d++) packLine(lines, source + d * depthStep, SIZE, rows + d * SIZE, pitch);
}

/**
 * Packs lines side by side in panels: first their elements at depth 0, then those at depth 1, and so on.
 * The last panel is filled up with zeros.
 */
export function packPanels(
  lines: usize,
  depth: usize,
  source: usize,
  lineStep: usize,
  depthStep: usize,
  panels: usize,
): void {
  const whole = lines - (lines % PANEL_WIDTH);
  if (lineStep === SIZE) {
    packAdjacentLines(whole, depth, source, depthStep, panels);
  } else {
    for (let line: usize = 0; line < whole; line += LANES) {
      const place = line % PANEL_WIDTH;
      const panel = panels + (line - place) * depth * SIZE;
      packTransposed(depth, source + line * lineStep, lineStep, panel + place * SIZE, PANEL_STEP);
    }
  }
  if (whole < lines) {
    const panel = panels + whole * depth * SIZE;
    memory.fill(panel, 0, depth * PANEL_STEP);
    for (let line = whole; line < lines; line++) {
      packLine(depth, source + line * lineStep, depthStep, panel + (line - whole) * SIZE, PANEL_STEP);
    }
  }
}

function packAdjacentLines(lines: usize, depth: usize, source: usize, step: usize, panels: usize): void {
  // A few depths at a time, so that both the reads and the writes use up each cache line that they touch.
  for (let first: usize = 0; first < depth; first += 8) {
    const bytes = min(depth - first, 8) * PANEL_STEP;
    for (let line: usize = 0; line < lines; line += PANEL_WIDTH) {
      const start = panels + line * depth * SIZE + first * PANEL_STEP;
      let from = source + first * step + line * SIZE;
      for (let to = start; to < start + bytes; to += PANEL_STEP, from += step) {
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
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

/** `memory.copy` leaves WebAssembly, which costs more than a short line does. */
// @inline
function copyLine(depth: usize, source: usize, target: usize): void {
  const end = depth * SIZE;
  let at: usize = 0;
  for (; end - at >= 4 * VECTOR; at += 4 * VECTOR) {
    v128.store(target + at, v128.load(source + at));
    v128.store(target + at, v128.load(source + at, 16), 16);
    v128.store(target + at, v128.load(source + at, 32), 32);
    v128.store(target + at, v128.load(source + at, 48), 48);
  }
  for (; at < end; at += VECTOR) v128.store(target + at, read(source, at, end));
}

function packLine(depth: usize, source: usize, sourceStep: usize, target: usize, targetStep: usize): void {
  for (let d: usize = 0; d < depth; d++) store<real>(target + d * targetStep, load<real>(source + d * sourceStep));
}
