// A window ten times as wide, given ten times the values, should take ten times as long: not a hundred.
import { buildProject, runProcess } from "../harness/index.mjs";

const NARROW = 100_000;
const WIDE = 10 * NARROW;
const REPEATS = 3;

export default async function* ({ wanted }) {
  const windows = Object.entries({ SlidingWindow: "sliding_window", TimeWindow: "time_window" })
    .map(([type, entry]) => ({ name: `${type}, span 1,000,000`, entry }))
    .filter(({ name }) => wanted(name));
  if (windows.length === 0) return;
  const { folder, bundle } = buildProject(new URL("project", import.meta.url));
  for (const { name, entry } of windows) {
    // The program times itself: Node's start-up would hide part of the growth.
    const time = (span) =>
      Number.parseFloat(runProcess({ args: [bundle, "run", entry, `${span}`], cwd: folder }).stdout);
    const rounds = Array.from({ length: REPEATS }, () => [time(WIDE), time(NARROW)]);
    const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
    yield { name, ours, peer: "span 100,000", theirs, within: 15 };
  }
}
