// How long `gclc build` takes, and how that grows with the program.

import { spawn } from "node:child_process";
import { on } from "node:events";
import { appendFileSync, cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gclc, scratchFolder, timeProcesses } from "../harness/index.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Reading extra certificates can double the time that Node takes to start, which would flatter every ratio. */
const env = { NODE_EXTRA_CA_CERTS: undefined };

export default async function* ({ wanted }) {
  if (wanted("bike twin: from nothing") || wanted("bike twin: again under --watch")) yield* bikeTwin();
  if (wanted("50,000 lines: time") || wanted("50,000 lines: memory")) yield* growth();
}

async function* bikeTwin() {
  const folder = scratchFolder();
  for (const part of ["project.gcl", "src"])
    cpSync(join(root, "fixtures/bikes", part), join(folder, part), { recursive: true });
  const clean = () => {
    for (const output of ["gen", "dist"]) rmSync(join(folder, output), { recursive: true, force: true });
  };
  const { load, build } = timeProcesses(
    {
      load: { args: ["-e", 'require("ts-morph"); require("esbuild")'], cwd: root, env },
      build: { args: [gclc, "build", folder], env, before: clean },
    },
    { repeats: 5 },
  );
  const peer = { peer: "loading ts-morph and esbuild", theirs: load.ms };
  yield { name: "bike twin: from nothing", ours: build.ms, ...peer, within: 2 };
  yield { name: "bike twin: again under --watch", ours: await fastestRebuild(folder), ...peer, within: 0.4 };
}

/** As `--watch` reports it: from noticing a change until the bundle is written. */
async function fastestRebuild(folder) {
  const watcher = spawn(process.execPath, [gclc, "build", "--watch", folder], { stdio: ["ignore", "pipe", "inherit"] });
  const times = [];
  for await (const [output] of on(watcher.stdout, "data", { close: ["end"] })) {
    const built = / in (\d+) ms/.exec(output);
    if (built === null) continue;
    if (times.push(Number(built[1])) > 8) break;
    appendFileSync(join(folder, "src/model.gcl"), `fn added_${times.length}() {}\n`);
  }
  watcher.kill();
  return Math.min(...times);
}

function* growth() {
  const build = (lines) => ({ args: [gclc, "build", projectOf(lines)], env });
  const { small, large } = timeProcesses({ small: build(5_000), large: build(50_000) }, { repeats: 2 });
  const target = { peer: "5,000 lines", within: 10 };
  yield { name: "50,000 lines: time", ours: large.ms, theirs: small.ms, ...target };
  yield { name: "50,000 lines: memory", ours: large.peakMb, theirs: small.peakMb, unit: "MB", ...target };
}

/** Modules of 500 lines, each of which calls the one before. */
function projectOf(lines) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "src"));
  writeFileSync(join(folder, "project.gcl"), '@include("src");');
  for (let module = 0; module < lines / 500; module++) {
    const parts = Array.from({ length: 25 }, (_, part) =>
      twentyLines(`${module}_${part}`, `${Math.max(module - 1, 0)}_${part}`),
    );
    writeFileSync(join(folder, `src/module${module}.gcl`), parts.join(""));
  }
  return folder;
}

function twentyLines(id, other) {
  return `type Meter${id} {
  name: String;
  readings: Array<float>;
  limit: float?;
  fn excess(): float {
    var sum = 0.0;
    for (_, reading in this.readings) {
      if (reading > this.limit ?? 1.0) {
        sum = sum + reading;
      }
    }
    return sum;
  }
}
fn report${id}(depth: int): String {
  var meter = Meter${id} { name: "meter \${depth}", readings: [1.5, 2.0] };
  if (depth > 0) { return report${other}(depth - 1); }
  return "\${meter.name}: \${meter.excess() * depth}";
}

`;
}
