import fc from "fast-check";
import { Table as TableType } from "../../../../runtime-lib/declared/core.gen.ts";
import "../../../../runtime-lib/libraries/core.gen.ts";
import { Table } from "../../../../runtime-lib/std/core/table.ts";
import { GclArray } from "../../../../runtime-lib/values/array.ts";
import { box } from "../../../../runtime-lib/values/float.ts";

const seeded = { seed: 2, numRuns: 300 };
const WIDTH = 3;
const cell = fc.option(fc.nat(4));
const emptyRow = () => new Array(WIDTH).fill(null);

function reach(rows, row) {
  while (rows.length <= row) rows.push(emptyRow());
  return rows[row];
}

const changes = fc.oneof(
  fc.tuple(fc.nat(8), fc.nat(WIDTH - 1), cell).map(([row, col, value]) => (table, rows) => {
    table.set_cell(row, col, value);
    reach(rows, row)[col] = value;
  }),
  fc.tuple(fc.nat(8), fc.array(cell, { maxLength: WIDTH })).map(([row, cells]) => (table, rows) => {
    table.set_row(row, GclArray.from(cells));
    Object.assign(reach(rows, row), emptyRow(), cells);
  }),
  fc.tuple(fc.nat(8), fc.nat(8)).map(([from, to]) => (table, rows) => {
    table.remove(from, to);
    rows.splice(from, to - from);
  }),
  fc.tuple(fc.nat(WIDTH - 1), fc.boolean()).map(([col, ascending]) => (table, rows) => {
    table.sort(col, ascending);
    rows.sort((a, b) => (ascending ? 1 : -1) * ((a[col] ?? -1) - (b[col] ?? -1)));
  }),
);

test("a table behaves as an array of rows", () => {
  const agrees = (steps) => {
    const [table, rows] = [Table.new(TableType, WIDTH), []];
    for (const step of steps) step(table, rows);
    expect([...table]).toEqual(rows);
  };
  fc.assert(fc.property(fc.array(changes, { maxLength: 30, size: "max" }), agrees), seeded);
});

test("a column's statistics follow their definitions", () => {
  const agrees = (values) => {
    const table = Table.fromColumns([[null, ...values], values.map(box)]);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const std = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
    const extremes = { min: Math.min(...values), max: Math.max(...values) };
    const truncated = { avg: Math.trunc(mean) + 0, std: Math.trunc(std + 1e-9) };
    expect(table.getMeta(0)).toMatchObject({ type: "core.int", size: values.length, ...extremes, ...truncated });
    expect(Number(table.getMeta(1).avg)).toBeCloseTo(mean, 9);
    expect(Number(table.getMeta(1).std)).toBeCloseTo(std, 9);
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 2 }), agrees), seeded);
});
