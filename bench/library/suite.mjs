// The standard library, called from compiled GCL.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { buildProject, timeFunctions } from "../harness/index.mjs";

const DATES = 50_000;
/** Small enough to be allocated without page faults, which would hide the difference. */
const SIDE = 120;

/** The project's functions, to time without a process around them. */
async function loadProject() {
  const { folder } = buildProject(new URL("project", import.meta.url));
  const outfile = join(folder, "functions.mjs");
  const entryPoints = [join(folder, "gen/modules/project.ts")];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  return import(pathToFileURL(outfile));
}

/** Gives `use` what `Intl` shows for each of the instants that the project walks. */
function sumOverIntl(use) {
  const format = new Intl.DateTimeFormat("sv", { timeZone: "Europe/Paris", dateStyle: "short", timeStyle: "medium" });
  let sum = 0;
  for (let i = 0; i < DATES; i++) sum += use(format.format(Date.UTC(2019, 0, 1) + i * 41 * 60_000));
  return sum;
}

function rawCells(side) {
  const cells = new Float64Array(side * side);
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) cells[i * side + j] = i * 0.5 + j;
  }
  let sum = 0;
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) sum += cells[i * side + j];
  }
  return sum;
}

function* comparisons(project) {
  const intl = { peer: "Intl.DateTimeFormat", theirs: () => sumOverIntl((text) => Number(text.slice(11, 13))) };
  assert.equal(project.to_dates(DATES), intl.theirs());
  yield { name: "toDate, with daylight saving", ours: () => project.to_dates(DATES), ...intl, faster: 20 };
  yield { name: "calendar_floor to the day", ours: () => project.floor_to_days(DATES), ...intl, faster: 20 };
  yield { name: "format", ours: () => project.format_times(DATES), ...intl };

  const raw = { peer: "Float64Array", theirs: () => rawCells(SIDE) };
  assert.equal(project.tensor_cells(SIDE), raw.theirs());
  yield {
    name: "Tensor set and get",
    ours: () => project.tensor_cells(SIDE),
    ...raw,
    within: 3,
    rounds: { calls: 20, warmUps: 20, repeats: 100 },
  };

  for (const [kind, words] of [
    ["ASCII", "salt mist "],
    ["with emoji", "sält 🌊 Ωμ "],
  ]) {
    const texts = new Map([100_000, 1_000_000].map((size) => [size, words.repeat(size / 10)]));
    yield tenfold(`String.get walk, ${kind}`, (size) => project.count_spaces(texts.get(size)), 100_000);
  }
  // In a smaller window, values leave before the garbage collector has to move them, which would flatter the short runs.
  yield tenfold("SlidingWindow", project.slide_window, 150_000);
  yield tenfold("TimeWindow", project.slide_time_window, 150_000);
}

/** One run at ten times the size against ten runs: linear work takes the same time, and quadratic work ten times more. */
function tenfold(name, work, size) {
  const theirs = () => Array.from({ length: 10 }, () => work(size));
  const rounds = { warmUps: 1, repeats: 2 };
  return {
    name: `${name}, ten times the size`,
    ours: () => work(10 * size),
    peer: "ten runs",
    theirs,
    within: 2,
    rounds,
  };
}

export default async function* ({ wanted }) {
  for (const { ours, theirs, rounds, ...row } of comparisons(await loadProject())) {
    if (wanted(row.name)) yield { ...row, ...(await timeFunctions({ ours, theirs }, rounds)) };
  }
}
