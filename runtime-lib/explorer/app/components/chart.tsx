// A line chart. It reports the range that the user asks for, and shows what it is given.
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Axis } from "../../protocol.ts";
import { moment } from "../format.ts";
import { useDebounce, usePalette, useSize } from "../hooks.ts";
import { IconButton } from "./icon.tsx";

export type Range = readonly [from: number, to: number];

export interface Line {
  readonly name: string;
  /** Its place among all that could be shown, so that it keeps its colour. */
  readonly colour: number;
  readonly values: readonly (number | null)[];
}

interface ChartProps {
  axis: Axis;
  x: readonly number[];
  lines: readonly Line[];
  range: Range;
  /** Null asks for everything. */
  onRange(range: Range | null): void;
}

export const COLOURS = 6;
const FONT = "12px Inter, system-ui, sans-serif";
const LEAST_SPAN = 4;

/** For each distance between ticks, in milliseconds: the label, and a second line for a new year, month or day. */
const TIME_LABELS = [
  [365 * 86_400_000, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * 86_400_000, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [86_400_000, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [60_000, "{HH}:{mm}", "\n{D} {MMM} {YYYY}", null, "\n{D} {MMM}", null, null, null, 1],
  [1000, "{HH}:{mm}:{ss}", "\n{D} {MMM} {YYYY}", null, "\n{D} {MMM}", null, null, null, 1],
  [1, "{ss}.{fff}", "\n{D} {MMM} {HH}:{mm}", null, null, null, "\n{HH}:{mm}", null, 1],
];

/** `range` scaled by `factor` about the point that is `anchor` of the way along it. */
function zoomed([from, to]: Range, factor: number, anchor = 0.5): Range {
  const span = Math.min(Math.max((to - from) * factor, LEAST_SPAN), 2 ** 56);
  const start = from + (to - from - span) * anchor;
  return [Math.floor(start), Math.ceil(start + span)];
}

function shifted([from, to]: Range, share: number): Range {
  const by = Math.round((to - from) * share);
  return [from + by, to + by];
}

export function ZoomButtons({ range, onRange }: Pick<ChartProps, "range" | "onRange">): VNode {
  return (
    <div class="buttons">
      <IconButton icon="left" title="Earlier" onClick={() => onRange(shifted(range, -0.5))} />
      <IconButton icon="right" title="Later" onClick={() => onRange(shifted(range, 0.5))} />
      <IconButton icon="plus" title="Zoom in" onClick={() => onRange(zoomed(range, 0.5))} />
      <IconButton icon="minus" title="Zoom out" onClick={() => onRange(zoomed(range, 2))} />
      <IconButton icon="fit" title="Show all" onClick={() => onRange(null)} />
    </div>
  );
}

export function Chart({ axis, x, lines, range, onRange }: ChartProps): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const report = useRef(onRange);
  report.current = onRange;
  const { width, height } = useSize(holder);
  const palette = usePalette();
  const later = useDebounce(150);
  // uPlot counts time in milliseconds.
  const unit = axis === "time" ? 1000 : 1;
  const identity = JSON.stringify([axis, lines.map(({ name, colour }) => [name, colour]), width, height]);

  useLayoutEffect(() => {
    if (width === 0) return;
    const chart = new uPlot(
      optionsOf(axis, lines, palette, width, height),
      [[], ...lines.map(() => [])],
      holder.current!,
    );
    const rangeBetween = (left: number, right: number): Range => [
      chart.posToVal(left, "x") * unit,
      chart.posToVal(right, "x") * unit,
    ];
    chart.hooks.setSelect = [
      ({ select }) => {
        if (select.width > 4) report.current(zoomed(rangeBetween(select.left, select.left + select.width), 1));
        chart.setSelect({ ...select, width: 0 }, false);
      },
    ];
    chart.over.addEventListener("dblclick", () => report.current(null));
    chart.over.addEventListener("wheel", (event) => {
      event.preventDefault();
      const { left, width } = chart.over.getBoundingClientRect();
      const next = zoomed(rangeBetween(0, width), Math.exp(event.deltaY / 400), (event.clientX - left) / width);
      chart.setScale("x", { min: next[0] / unit, max: next[1] / unit });
      later(() => report.current(next));
    });
    plot.current = chart;
    return () => chart.destroy();
  }, [identity, palette]);

  useLayoutEffect(() => {
    const margin = range[0] === range[1] ? unit * unit : 0;
    plot.current?.batch((chart: uPlot) => {
      chart.setData([x.map((value) => value / unit), ...lines.map(({ values }) => [...values])], false);
      chart.setScale("x", { min: (range[0] - margin) / unit, max: (range[1] + margin) / unit });
    });
  }, [identity, palette, x, ...range]);

  return <div class="chart" ref={holder} />;
}

function optionsOf(
  axis: Axis,
  lines: readonly Line[],
  palette: (name: string) => string,
  width: number,
  height: number,
): uPlot.Options {
  const isTime = axis === "time";
  const look = {
    stroke: palette("faint"),
    font: FONT,
    grid: { stroke: palette("line"), width: 1 },
    ticks: { show: false },
  };
  const position = (value: number): string => (isTime ? moment(value, true) : value.toLocaleString("en"));
  return {
    width,
    height,
    ms: 1,
    padding: [12, 36, 0, 0],
    tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
    scales: { x: { time: isTime } },
    cursor: { y: false, drag: { setScale: false }, bind: { dblclick: () => null } },
    axes: [
      { ...look, space: 80, ...(isTime && { values: TIME_LABELS }) },
      {
        ...look,
        values: (_, ticks) => ticks.map(shortNumber),
        size: (_, labels) => 20 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
      },
    ],
    series: [
      { label: isTime ? "UTC" : "index", value: (_, value) => (value === null ? "–" : position(value)) },
      ...lines.map(
        ({ name, colour }): uPlot.Series => ({
          label: name,
          stroke: palette(`series-${colour % COLOURS}`),
          width: 1.5,
          points: { filter: (chart, line, showsAll) => (showsAll ? null : lonePoints(chart.data[line])) },
          value: (_, value) => (value === null ? "–" : String(value)),
        }),
      ),
    ],
  };
}

/** A value between two nulls is on no line, and would not be seen without a dot. */
function lonePoints(values: ArrayLike<number | null | undefined>): number[] {
  const has = (i: number): boolean => typeof values[i] === "number";
  return Array.from(values, (_, i) => i).filter((i) => has(i) && !has(i - 1) && !has(i + 1));
}

function shortNumber(value: number): string {
  const isExtreme = value !== 0 && (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e12);
  return isExtreme
    ? Number(value.toPrecision(10)).toExponential()
    : value.toLocaleString("en", { maximumSignificantDigits: 12 });
}
