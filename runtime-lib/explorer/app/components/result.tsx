// What a function or a task gave: as a grid and a chart if it has rows, and always as a tree.
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { counted } from "../format.ts";
import { isObject, type Json, Numeral, timeOf } from "../server/json.ts";
import { Chart, COLOURS, type Line, type Range, ZoomButtons } from "./chart.tsx";
import { Pager, Tabs } from "./controls.tsx";
import { Brief, JsonTree, membersOf } from "./json-tree.tsx";

const PAGE_SIZE = 25;
const MAX_COLUMNS = 50;

interface Grid {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Json[])[];
}

interface Plot {
  readonly axis: "time" | "index";
  readonly x: readonly number[];
  readonly lines: readonly Line[];
}

export function Result({ value }: { value: Json }): VNode {
  const grid = useMemo(() => gridOf(value), [value]);
  const plot = useMemo(() => grid && plotOf(grid), [grid]);
  const [chosen, choose] = useState("Grid");
  const [offset, setOffset] = useState(0);
  const [zoom, setZoom] = useState<Range | null>(null);
  if (grid === null) return <JsonTree value={value} />;
  const range = zoom ?? [plot?.x[0] ?? 0, plot?.x.at(-1) ?? 0];
  return (
    <>
      <div class="toolbar">
        <Tabs options={plot ? ["Grid", "Chart", "Tree"] : ["Grid", "Tree"]} value={chosen} onChange={choose} />
        <span class="faint grow">{counted(grid.rows.length, "row")}</span>
        {chosen === "Grid" && (
          <Pager offset={offset} pageSize={PAGE_SIZE} total={grid.rows.length} onMove={setOffset} />
        )}
        {chosen === "Chart" && <ZoomButtons range={range} onRange={setZoom} />}
      </div>
      {chosen === "Grid" && <Rows grid={grid} offset={offset} />}
      {chosen === "Chart" && plot && <Chart {...plot} range={range} onRange={setZoom} />}
      {chosen === "Tree" && <JsonTree value={value} />}
    </>
  );
}

function Rows({ grid: { columns, rows }, offset }: { grid: Grid; offset: number }): VNode {
  const shown = rows.slice(offset, offset + PAGE_SIZE);
  const align = (column: number): string | undefined =>
    shown.some((row) => row[column] instanceof Numeral) ? "right" : undefined;
  return (
    <div class="scroll">
      <table class="data">
        <thead>
          <tr>
            {columns.map((name, column) => (
              <th key={column} class={align(column)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row, i) => (
            <tr key={i}>
              {columns.map((_, column) => (
                <td key={column} class={align(column)}>
                  <Brief value={row[column] ?? null} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** From a Table, or an array of arrays or of objects. */
function gridOf(value: Json): Grid | null {
  const table = isObject(value) && value._type === "core.Table" ? value : undefined;
  const rows = table ? table.data : value;
  if (!Array.isArray(rows) || rows.length === 0) return null;
  if (rows.every((row) => Array.isArray(row))) {
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    const meta = Array.isArray(table?.meta) ? table.meta.filter(isObject) : [];
    const columns = Array.from({ length: Math.min(width, MAX_COLUMNS) }, (_, i) =>
      String(meta[i]?.header ?? `column ${i}`),
    );
    return { columns, rows };
  }
  if (!rows.every(isObject) || !areAlike(rows)) return null;
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((name) => name !== "_type").slice(0, MAX_COLUMNS);
  return { columns, rows: rows.map((row) => columns.map((name) => (Object.hasOwn(row, name) ? row[name] : null))) };
}

/** Objects of one family start with the same field. Dialect 6 writes times and nodes as objects, but they have none. */
function areAlike(rows: readonly Json[]): boolean {
  const firsts = new Set(rows.map((row) => membersOf(row).find(([name]) => name !== "_type")?.[0]));
  return firsts.size === 1 && !firsts.has(undefined);
}

/** A first column of ascending times is the axis. */
function plotOf({ columns, rows }: Grid): Plot | null {
  const lines = columns
    .map((name, column) => ({
      name,
      values: rows.map((row) => (row[column] instanceof Numeral ? Number(row[column]) : null)),
    }))
    .filter(({ values }) => values.some((value) => value !== null))
    .slice(0, COLOURS)
    .map((line, colour) => ({ ...line, colour }));
  if (lines.length === 0 || rows.length < 2) return null;
  const times = rows.map(([first]) => (timeOf(first) ?? Number.NaN) * 1000);
  const isTime = times.every((time, i) => time >= (times[i - 1] ?? time));
  return { axis: isTime ? "time" : "index", x: isTime ? times : rows.map((_, i) => i), lines };
}
