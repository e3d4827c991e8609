// `node peers.mjs <job> <path> [rows]`: the work of project/project.gcl, as one would write it in JavaScript.

import { closeSync, createReadStream, openSync, writeSync } from "node:fs";

/** Streaming, like ours, and with a callback for each row, which is uDSV's fastest way. */
async function readCsv(path) {
  const { inferSchema, initParser } = await import("udsv");
  let parser;
  let total = 0;
  const onRow = (row) => {
    total += row.count;
  };
  for await (const chunk of createReadStream(path, "utf8")) {
    parser ??= initParser(inferSchema(chunk));
    parser.chunk(chunk, parser.typedObjs, onRow);
  }
  parser.end();
  return total;
}

/** It leaves the time a string, and checks no member. */
async function readJson(path) {
  let rest = "";
  let total = 0;
  for await (const chunk of createReadStream(path, "utf8")) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop();
    for (const line of lines) total += JSON.parse(line).count;
  }
  return total;
}

function writeJson(path, rows) {
  const file = openSync(path, "w");
  let text = "";
  for (let i = 0; i < Number(rows); i++) {
    const at = new Date(Date.UTC(2024, 0, 1) + i * 1000);
    text += `${JSON.stringify({ at, sensor: `sensor-${i % 500}`, value: (i % 100000) / 100, count: i % 1000 })}\n`;
    if (text.length < 65536) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text);
  closeSync(file);
  return rows;
}

const [job, ...args] = process.argv.slice(2);
console.log(await { read_csv: readCsv, read_json: readJson, write_json: writeJson }[job](...args));
