// Times functions and processes. Contenders take turns, so that a busy moment slows all of them alike, and each is
// given its best run: other work on the machine only ever adds time.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const memoryProbe = fileURLToPath(new URL("peak-memory.cjs", import.meta.url));

/**
 * The best time of each function in milliseconds, under the same keys: `timeFunctions({ ours, theirs })`.
 * A function may be async. `calls` runs it several times per measurement, for work too short to time once.
 */
export async function timeFunctions(contenders, { repeats = 7, warmUps = 2, calls = 1 } = {}) {
  const best = {};
  for (let round = -warmUps; round < repeats; round++) {
    for (const [name, work] of Object.entries(contenders)) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) {
        const result = work();
        if (result instanceof Promise) await result;
      }
      if (round >= 0) best[name] = Math.min(best[name] ?? Infinity, (performance.now() - start) / calls);
    }
  }
  return best;
}

/**
 * Runs `node …args`, or `command …args`, to its end, and throws if it fails. `before` runs first and is not timed.
 * Gives `{ ms, peakMb, stdout }`. The peak resident memory is known for Node processes only.
 */
export function runProcess({ command, args, cwd, env, before }) {
  before?.();
  const [program, ...rest] = command ? [command, ...args] : [process.execPath, "--require", memoryProbe, ...args];
  const start = performance.now();
  const { status, signal, error, output } = spawnSync(program, rest, {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const ms = performance.now() - start;
  if (error) throw error;
  const [, stdout, stderr, peakKb] = output;
  if (status !== 0) throw new Error(`\`${args.join(" ")}\` ended with ${signal ?? status}:\n${stderr}`);
  return { ms, peakMb: command ? undefined : Number(peakKb) / 1024, stdout };
}

/** For each contender, which is `runProcess`'s argument, its fastest run with the highest `peakMb` of all its runs. */
export function timeProcesses(contenders, { repeats = 3 } = {}) {
  const best = {};
  for (let round = 0; round < repeats; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const run = runProcess(contender);
      const earlier = best[name] ?? run;
      const peakMb = run.peakMb && Math.max(run.peakMb, earlier.peakMb);
      best[name] = { ...(run.ms < earlier.ms ? run : earlier), peakMb };
    }
  }
  return best;
}
