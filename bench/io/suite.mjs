// Importing and exporting rows of a time, a string, a float and an int, as whole processes.

import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildProject, runProcess, timeProcesses } from "../harness/index.mjs";

const ROWS = 3_000_000;
const peers = fileURLToPath(new URL("peers.mjs", import.meta.url));

const FORMATS = [
  {
    name: "typed CSV",
    job: "read_csv",
    header: "at,sensor,value,count\n",
    line: ({ at, sensor, value, count }) => `${at},${sensor},${value},${count}\n`,
    target: { peer: "uDSV", faster: 1.2 },
  },
  {
    name: "typed JSON Lines",
    job: "read_json",
    header: "",
    line: (reading) => `${JSON.stringify(reading)}\n`,
    target: { peer: "JSON.parse", within: 1.5 },
  },
];

function writeRows(path, { header, line }, count) {
  writeFileSync(path, header);
  for (let start = 0; start < count; start += 10_000) {
    const readings = Array.from({ length: 10_000 }, (_, offset) => readingAt(start + offset));
    appendFileSync(path, readings.map(line).join(""));
  }
}

function readingAt(index) {
  const at = new Date(Date.UTC(2024, 0, 1) + index * 1000).toISOString().replace(".000", "");
  return { at, sensor: `sensor-${index % 500}`, value: ((index * 7919 + 25) % 100_000) / 100, count: index % 1000 };
}

export default async function* ({ wanted }) {
  const { folder, bundle } = buildProject(new URL("project", import.meta.url));
  const path = join(folder, "rows");

  function compare(job, ...args) {
    const { ours, theirs } = timeProcesses({
      ours: { args: [bundle, "run", job, path, ...args], cwd: folder },
      theirs: { args: [peers, job, path, ...args], cwd: folder },
    });
    if (ours.stdout !== theirs.stdout) throw new Error(`${job} gave ${ours.stdout}, and its peer ${theirs.stdout}`);
    return { ours: ours.ms, theirs: theirs.ms };
  }

  function peakOf(job) {
    return runProcess({ args: [bundle, "run", job, path], cwd: folder }).peakMb;
  }

  for (const format of FORMATS) {
    const speed = `read 3M rows of ${format.name}`;
    const memory = `memory for 30M rows of ${format.name}`;
    if (!wanted(speed) && !wanted(memory)) continue;
    writeRows(path, format, ROWS);
    if (wanted(speed)) yield { name: speed, ...compare(format.job), ...format.target };
    if (!wanted(memory)) continue;

    const once = peakOf(format.job);
    const rows = readFileSync(path).subarray(format.header.length);
    for (let copy = 1; copy < 10; copy++) appendFileSync(path, rows);
    yield { name: memory, ours: peakOf(format.job), peer: "3M rows", theirs: once, unit: "MB", within: 1.25 };
  }

  const writing = "write 1M rows of JSON Lines";
  if (wanted(writing)) yield { name: writing, ...compare("write_json", "1000000"), peer: "JSON.stringify" };
}
