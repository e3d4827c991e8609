import { Output } from "../../files/output.ts";
import type { GclArray } from "../../values/array.ts";
import { asInt, isFloat, isInt } from "../../values/cast.ts";
import { isNull, outOfBounds } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import type { Table } from "../core/table.ts";
import { Canvas, CHAR_HEIGHT, CHAR_WIDTH } from "./canvas.ts";
import { PlotBase } from "./plot.gen.ts";
import { Axis } from "./plot-axis.ts";
import { numberOf } from "./quantity.ts";

const WIDTH = 800;
const HEIGHT = 600;
const FRAME = { left: 100, top: 20, right: 760, bottom: 560 } as const;
const LABEL_GAP = 8;

const INK = 1;
const GRID = 2;
const FIRST_SERIES = 3;
const PALETTE = [
  0xffffff, 0x222222, 0xe4e4e4, 0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x7a4fb5, 0x8c564b,
];

interface Point {
  readonly x: unknown;
  readonly y: unknown;
  readonly series: number;
}

export class Plot extends PlotBase {
  static scatter_plot(table: Table, xColumn: int, yColumns: GclArray<int>, path: string): void {
    const columns = yColumns.elements.map((column) => asInt(column) ?? isNull("y_cols[…]"));
    const picture = draw(pointsOf(table, xColumn, columns)).toPng();
    const output = new Output(path, false);
    output.write(picture);
    output.flush();
  }
}

function pointsOf(table: Table, xColumn: int, yColumns: readonly int[]): Point[] {
  const rows = Number(table.rows());
  const missing = [xColumn, ...yColumns].find((column) => column < 0 || column >= table.cols());
  if (missing !== undefined && rows > 0) throw outOfBounds("column", missing, table.cols());
  const points = yColumns.flatMap((column, series) =>
    Array.from({ length: rows }, (_, row) => ({
      x: table.get_cell(row, xColumn),
      y: table.get_cell(row, column),
      series,
    })),
  );
  return points.filter(({ x, y }) => isDrawable(x) && isDrawable(y));
}

function isDrawable(cell: unknown): boolean {
  return isFloat(cell)
    ? Number.isFinite(Number(cell))
    : isInt(cell) || cell instanceof Time || cell instanceof Duration;
}

function draw(points: readonly Point[]): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT, PALETTE);
  const [xCells, yCells] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const horizontal = axisOf(xCells, FRAME.left, FRAME.right);
  const vertical = axisOf(yCells, FRAME.bottom, FRAME.top);
  drawAxes(canvas, horizontal, vertical);
  for (const point of points) {
    const [x, y] = [horizontal.pixel(numberOf(point.x)), vertical.pixel(numberOf(point.y))];
    const colour = FIRST_SERIES + (point.series % (PALETTE.length - FIRST_SERIES));
    canvas.rectangle(x - 2, y - 1, 5, 3, colour);
    canvas.rectangle(x - 1, y - 2, 3, 5, colour);
  }
  return canvas;
}

function axisOf(cells: readonly unknown[], start: number, end: number): Axis {
  return new Axis(cells.map(numberOf), start, end, cells.length > 0 && cells.every((cell) => cell instanceof Time));
}

function drawAxes(canvas: Canvas, horizontal: Axis, vertical: Axis): void {
  const { left, top, right, bottom } = FRAME;
  for (const { pixel, label } of horizontal.ticks()) {
    canvas.rectangle(pixel, top, 1, bottom - top, GRID);
    canvas.text(pixel - (label.length * CHAR_WIDTH) / 2, bottom + LABEL_GAP, label, INK);
  }
  for (const { pixel, label } of vertical.ticks()) {
    canvas.rectangle(left, pixel, right - left, 1, GRID);
    canvas.text(left - LABEL_GAP - label.length * CHAR_WIDTH, pixel - CHAR_HEIGHT / 2, label, INK);
  }
  canvas.rectangle(left, top, 1, bottom - top, INK);
  canvas.rectangle(left, bottom, right - left, 1, INK);
}
