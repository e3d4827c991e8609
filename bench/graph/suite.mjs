// The graph beside SQLite, as whole processes. Each pair must print the same result.

import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { buildProject, runProcess, timeProcesses } from "../harness/index.mjs";

const sqlite = fileURLToPath(new URL("sqlite.mjs", import.meta.url));
const M = 1_000_000;
const REPEATS = 2;

export default async function* ({ wanted }) {
  const { folder, bundle } = buildProject(new URL("project", import.meta.url));
  const bench = new Bench(folder, bundle);
  const groups = [series, scattered, objects, strings, inTurn, tiny, commits, largerThanCache];
  for (const group of groups) yield* group(bench, (...names) => names.some(wanted));
}

class Bench {
  constructor(folder, bundle) {
    Object.assign(this, { folder, bundle });
  }

  ours(...call) {
    return { args: [this.bundle, "run", ...call.map(String)], cwd: this.folder };
  }

  theirs(...call) {
    return { args: [sqlite, "data.sqlite", ...call.map(String)], cwd: this.folder };
  }

  remove(name) {
    rmSync(join(this.folder, name), { recursive: true, force: true });
  }

  /** Times work that starts from nothing. Its data stays for the next `read`. */
  write(call, ours = this.ours(...call)) {
    return this.compare({
      ours: { ...ours, before: () => this.remove("gcdata") },
      theirs: { ...this.theirs(...call), before: () => this.remove("data.sqlite") },
    });
  }

  read(call) {
    return this.compare({ ours: this.ours(...call), theirs: this.theirs(...call) });
  }

  compare(contenders) {
    const { ours, theirs } = timeProcesses(contenders, { repeats: REPEATS });
    if (ours.stdout !== theirs.stdout) throw new Error(`the results differ: ${ours.stdout} and ${theirs.stdout}`);
    return { ours: ours.ms, peer: "SQLite", theirs: theirs.ms };
  }

  bytesEach(count) {
    const graph = join(this.folder, "gcdata/graph");
    const ours = readdirSync(graph).reduce((sum, name) => sum + statSync(join(graph, name)).size, 0);
    const theirs = statSync(join(this.folder, "data.sqlite")).size;
    return { ours: ours / count, peer: "SQLite", theirs: theirs / count, unit: "B" };
  }
}

function* series(bench, wanted) {
  const [append, bytes, sum, resolve, start] = [
    "series: append 10M points",
    "series: a point on disk",
    "series: sum them",
    "series: 1M scattered resolveAt",
    "series: start and read one value",
  ];
  if (!wanted(append, bytes, sum, resolve, start)) return;
  yield { name: append, ...bench.write(["append", 10 * M]), faster: 3 };
  yield { name: bytes, ...bench.bytesEach(10 * M) };
  if (wanted(sum)) yield { name: sum, ...bench.read(["sum"]), faster: 4 };
  if (wanted(resolve)) yield { name: resolve, ...bench.read(["resolve", M, 10 * M]), faster: 2 };
  if (!wanted(start)) return;
  const contenders = { ours: bench.ours("resolve", 1, 10 * M), theirs: { args: ["-e", "0"] } };
  const { ours, theirs } = timeProcesses(contenders, { repeats: 15 });
  yield { name: start, ours: ours.ms, peer: "node -e 0", theirs: theirs.ms, within: 2 };
}

function* scattered(bench, wanted) {
  const name = "index: 2M scattered int keys";
  if (wanted(name)) yield { name, ...bench.write(["scattered", 2 * M]), faster: 1.5 };
}

function* objects(bench, wanted) {
  const [insert, bytes, filter] = ["objects: insert 10M in nodes", "objects: one on disk", "objects: a filtered walk"];
  if (!wanted(insert, bytes, filter)) return;
  yield { name: insert, ...bench.write(["insert", 10 * M]), faster: 2 };
  yield { name: bytes, ...bench.bytesEach(10 * M), atMost: 34 };
  if (wanted(filter)) yield { name: filter, ...bench.read(["filter"]), faster: 2 };
}

function* strings(bench, wanted) {
  const name = "index: set and get 1M scattered String keys";
  if (wanted(name)) yield { name, ...bench.write(["strings", M]) };
}

function* inTurn(bench, wanted) {
  const [roomy, tight] = ["10,000 series of 300 points, written in turn", "the same in turn, with --cache=32M"];
  if (!wanted(roomy, tight)) return;
  const call = ["in_turn", 10_000, 300];
  const row = bench.write(call);
  yield { name: roomy, ...row };
  const { ms } = runProcess({ ...bench.ours(...call, "--cache=32M"), before: () => bench.remove("gcdata") });
  yield { name: tight, ours: ms, peer: "256M", theirs: row.ours };
}

function* tiny(bench, wanted) {
  const name = "1M indexes of two entries, made and read";
  if (wanted(name)) yield { name, ...bench.write(["tiny", M]) };
}

function* commits(bench, wanted) {
  const { folder } = bench;
  for (const clients of [1, 32]) {
    const name = `5,000 durable commits, ${clients} at a time`;
    if (!wanted(name)) continue;
    const outfile = join(folder, "commits.mjs");
    const entryPoints = [join(folder, "commits.ts")];
    buildSync({ entryPoints, outfile, bundle: true, packages: "external", format: "esm", platform: "node" });
    yield { name, ...bench.write(["commits", 5000], { args: [outfile, "gcdata", "5000", `${clients}`], cwd: folder }) };
  }
}

function* largerThanCache(bench, wanted) {
  const [time, memory] = ["--cache=64M: 100M points in one transaction", "--cache=64M: their peak of memory"];
  if (!wanted(time, memory)) return;
  const append = (count) => ({ ...bench.ours("append", count, "--cache=64M"), before: () => bench.remove("gcdata") });
  const { small } = timeProcesses({ small: append(10 * M) }, { repeats: REPEATS });
  const large = runProcess(append(100 * M));
  yield { name: time, ours: large.ms, peer: "10M points", theirs: small.ms, within: 12 };
  yield { name: memory, ours: large.peakMb, unit: "MB", atMost: 400 };
}
