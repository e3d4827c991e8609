// `npm run bench [suite…]`: runs the suites in bench/<suite>/suite.mjs and prints each one's ratios.
//
// A suite's default export is an async generator of rows (see harness/report.mjs). It is given `wanted(name)`, which
// says whether `--only=text` selects a row, so that it can skip the work for the others.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { formatTable, meetsTarget } from "./harness/report.mjs";

const script = fileURLToPath(import.meta.url);
const folder = dirname(script);

function findSuites() {
  return readdirSync(folder).filter((name) => existsSync(join(folder, name, "suite.mjs")));
}

function installMissingPeers() {
  const { dependencies = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  if (Object.keys(dependencies).every((name) => existsSync(join(folder, "node_modules", name)))) return;
  console.error("Installing the benchmark peers…");
  const { status } = spawnSync("npm install --no-audit --no-fund", { cwd: folder, stdio: "inherit", shell: true });
  if (status !== 0) throw new Error("could not install the packages of bench/package.json");
}

/** Runs one suite in this process, and says whether it met every target. */
async function runSuite(name, only) {
  const { default: suite } = await import(pathToFileURL(join(folder, name, "suite.mjs")));
  const wanted = (row) => row.toLowerCase().includes(only.toLowerCase());
  const rows = [];
  for await (const row of suite({ wanted })) {
    if (wanted(row.name)) rows.push(row);
  }
  console.log(`\n## ${name}\n\n${formatTable(rows)}`);
  return rows.every((row) => meetsTarget(row) !== false);
}

/** A process for each suite keeps one suite's heap and compiled code out of the next one's figures. */
function runSuiteApart(name, only) {
  return spawnSync(process.execPath, [script, "--apart", `--only=${only}`, name], { stdio: "inherit" }).status === 0;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string", default: "" }, apart: { type: "boolean" } },
});
const suites = findSuites();
const unknown = positionals.find((name) => !suites.includes(name));

if (unknown !== undefined) {
  console.error(`There is no suite \`${unknown}\`. The suites are: ${suites.join(", ")}.`);
  process.exitCode = 2;
} else if (values.apart) {
  process.exitCode = (await runSuite(positionals[0], values.only)) ? 0 : 1;
} else {
  installMissingPeers();
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  const results = (positionals.length > 0 ? positionals : suites).map((name) => runSuiteApart(name, values.only));
  process.exitCode = results.every(Boolean) ? 0 : 1;
}
