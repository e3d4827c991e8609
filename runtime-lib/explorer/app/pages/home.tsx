import type { VNode } from "preact";
import type { ModuleInfo, Overview } from "../../protocol.ts";
import { Heading } from "../components/heading.tsx";
import { Awaited } from "../components/states.tsx";
import { bytes, counted, span } from "../format.ts";
import { useLoad } from "../hooks.ts";
import { addressOf, Link } from "../router.tsx";
import { ask, runtime } from "../server/http.ts";
import { entryName, type JsonObject } from "../server/json.ts";

export function HomePage(): VNode {
  const loaded = useLoad(() => Promise.all([ask("overview", {}), runtime("Runtime::info")]), null, 5000);
  return (
    <>
      <Heading title="Home">The program that is served at {location.host}</Heading>
      <Awaited loaded={loaded}>
        {([overview, info]) => (
          <>
            <Figures overview={overview} info={info as JsonObject} />
            <section class="card">
              <h2 class="toolbar">{counted(overview.modules.length, "module")}</h2>
              {overview.modules.map((module) => (
                <Module key={module.name} module={module} />
              ))}
            </section>
          </>
        )}
      </Awaited>
    </>
  );
}

function Figures({ overview, info }: { overview: Overview; info: JsonObject }): VNode {
  const figures = [
    ["Version", `gclc ${info.version}`, `dialect ${overview.dialect}, Node ${overview.nodeVersion}`],
    ["Storage", bytes(Number(info.disk_data_bytes)), "the graph on disk"],
    ["Memory", bytes(Number(info.mem_total)), `of ${bytes(overview.machineBytes)}`],
    [
      "Workers",
      String(Number(info.bg_threads)),
      `up ${span(overview.uptimeSeconds * 1000)}, zone ${entryName(info.timezone)}`,
    ],
  ];
  return (
    <dl class="figures">
      {figures.map(([name, value, note]) => (
        <div key={name} class="card">
          <dt>{name}</dt>
          <dd class="figure">{value}</dd>
          <dd class="faint">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

function Module({ module }: { module: ModuleInfo }): VNode {
  const local = (name: string): string => name.slice(`${module.name}::`.length);
  const groups: [string, VNode[]][] = [
    [
      "Variables",
      module.variables.map((at) => (
        <Link key={at} class="chip" to={addressOf("graph", { at })}>
          {local(at)}
        </Link>
      )),
    ],
    [
      "Exposed",
      module.exposed.map((name) => (
        <Link key={name} class="chip" to={addressOf("functions", { name })}>
          {local(name)}
        </Link>
      )),
    ],
    [
      "Types",
      module.types.map((name) => (
        <span key={name} class="chip">
          {name}
        </span>
      )),
    ],
  ];
  const filled = groups.filter(([, chips]) => chips.length > 0);
  return (
    <div class="module">
      <div>
        <h3>{module.name}</h3>
        <small class="faint">{module.file}</small>
      </div>
      {filled.length === 0 && <span class="faint">No variables, types or exposed functions</span>}
      <dl>
        {filled.map(([title, chips]) => (
          <div key={title}>
            <dt class="faint">{title}</dt>
            <dd class="chips">{chips}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
