// Compute programs, against the same written by hand. Each is timed inside a process of its own, as the best of several
// runs, so that start-up does not flatter the ratio.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildProject, runProcess } from "../harness/index.mjs";

const SIZES = {
  calls: 32,
  integers: 200_000,
  collatz: 30_000,
  sieve: 100_000,
  matrices: 220,
  orbits: 15_000,
  trees: 60,
  words: 300_000,
  dispatch: 8000,
};
const REPEATS = 7;

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The best time of each contender. All must print the same result. */
function race(contenders, repeats) {
  const best = {};
  const results = new Set();
  for (let round = 0; round < repeats; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      if (name === "python" && round > 0) continue;
      const [result, ms] = runProcess(contender).stdout.trim().split(" ");
      results.add(result);
      best[name] = Math.min(best[name] ?? Infinity, Number(ms));
    }
  }
  if (results.size > 1) throw new Error(`the contenders disagree: ${[...results].join(", ")}`);
  return best;
}

export default async function* ({ wanted }) {
  const { folder, bundle } = buildProject(new URL("project", import.meta.url));
  const hasPython = spawnSync("python3", ["--version"]).status === 0;
  const races = [];
  for (const [name, size] of Object.entries(SIZES)) {
    if (!wanted(name) && !wanted("geometric mean")) continue;
    const args = [name, String(size)];
    const gcl = (wide) => ({ args: [bundle, "run", "measure", ...args, String(wide)], cwd: folder });
    const python =
      hasPython && wanted("CPython") ? { python: { command: "python3", args: [here("by-hand.py"), ...args] } } : {};
    races.push({
      name,
      ...race(
        { plain: gcl(false), wide: gcl(true), byHand: { args: [here("by-hand.mjs"), ...args] }, ...python },
        REPEATS,
      ),
    });
  }
  yield* rows(races, "plain", "byHand", "", { peer: "JavaScript", within: 2 }, { within: 1.3 });
  yield* rows(races, "wide", "byHand", ", after ints beyond 2^53", { peer: "JavaScript", within: 2 }, { within: 1.3 });
  if (races[0]?.python) yield* rows(races, "plain", "python", ", beside CPython", { peer: "CPython" }, {});
}

function* rows(races, ours, theirs, suffix, each, overall) {
  for (const times of races)
    yield { name: `${times.name}${suffix}`, ours: times[ours], theirs: times[theirs], ...each };
  const mean = (contender) => geometricMean(races.map((times) => times[contender]));
  yield { name: `geometric mean${suffix}`, ours: mean(ours), theirs: mean(theirs), ...each, ...overall };
}
