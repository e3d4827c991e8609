import type { ComponentChildren, VNode } from "preact";
import type { Measure, Path, Picture, Series } from "../../../protocol.ts";
import { Chart, COLOURS, type Range, ZoomButtons } from "../../components/chart.tsx";
import { Awaited } from "../../components/states.tsx";
import { count, counted } from "../../format.ts";
import { useLoad } from "../../hooks.ts";
import { navigate, numberIn, withParameters } from "../../router.tsx";
import { ask } from "../../server/http.ts";

interface SeriesViewProps {
  tabs: ComponentChildren;
  picture: Picture & { kind: "chart" };
  path: Path;
  query: URLSearchParams;
  /** Changes when the user asks to read again. */
  version: number;
}

export function SeriesView({ tabs, picture: { axis, measures }, path, query, version }: SeriesViewProps): VNode {
  const named = measures.filter(({ name }) => query.getAll("field").includes(name)).slice(0, COLOURS);
  const chosen = named.length > 0 ? named : measures.slice(0, 1);
  const request = {
    path,
    measures: chosen.map((measure) => measure.path),
    from: numberIn(query, "from"),
    to: numberIn(query, "to"),
    buckets: Math.min(Math.ceil(innerWidth / 2), 1000),
  };
  const loaded = useLoad(
    async (signal) => {
      const series = await ask("series", request, signal);
      const lines = chosen.map((measure, i) => ({
        name: measure.name,
        colour: measures.indexOf(measure),
        values: series.y[i],
      }));
      return { series, lines };
    },
    [request, version],
  );
  const range: Range = [request.from ?? loaded.value?.series.from ?? 0, request.to ?? loaded.value?.series.to ?? 0];
  const zoom = (to: Range | null): void => navigate(withParameters({ from: to?.[0], to: to?.[1] }));

  function toggle(measure: Measure): void {
    const next = chosen.includes(measure)
      ? chosen.filter((each) => each !== measure)
      : [...chosen, measure].slice(-COLOURS);
    if (next.length > 0) navigate(withParameters({ field: next.map(({ name }) => name) }), "replace");
  }

  return (
    <>
      <div class="toolbar">
        {tabs}
        <div class="chips grow">
          {measures.length > 1 &&
            measures.map((measure, i) => (
              <button
                key={measure.name}
                type="button"
                class={`chip series-${i % COLOURS}`}
                aria-pressed={chosen.includes(measure)}
                onClick={() => toggle(measure)}
              >
                {measure.name}
              </button>
            ))}
        </div>
        <ZoomButtons range={range} onRange={zoom} />
      </div>
      <Awaited loaded={loaded}>
        {({ series, lines }) => (
          <>
            <Chart axis={axis} x={series.x} lines={lines} range={range} onRange={zoom} />
            <footer class="caption">
              <span role="status">{describe(series)}</span>
              <span class="hint">Drag or scroll to zoom, double-click to see all</span>
            </footer>
          </>
        )}
      </Awaited>
    </>
  );
}

function describe(series: Series): string {
  const inView = `${counted(series.count, "entry", "entries")} in view`;
  if (series.read < series.count) return `${inView}, sampled from ${count(series.read)}: zoom in to miss no peak`;
  return series.x.length < series.count ? `${inView}, drawn by their lows and highs` : inView;
}
