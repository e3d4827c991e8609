// Preloaded into a measured process: as it ends, writes its peak resident memory in kilobytes to descriptor 3.

const { existsSync, readFileSync, writeSync } = require("node:fs");

function peakKilobytes() {
  // On Linux `maxRSS` starts from the size of the process that spawned this one. `VmHWM` starts from nothing.
  if (!existsSync("/proc/self/status")) return process.resourceUsage().maxRSS;
  return /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
}

// Worker threads preload this file too.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => writeSync(3, String(peakKilobytes())));
}
