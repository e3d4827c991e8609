// The Explorer's data calls on a large graph, each the first of its kind on a server that has just started.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { buildProject, runProcess } from "../harness/index.mjs";

const STARTS = 3;
/** What a person takes for no wait. */
const AT_MOST_MS = 500;
const FEBRUARY_US = Date.parse("2025-02-01") * 1000;

const chart = { path: ["project::levels"], measures: [[]], buckets: 640 };
const index = { path: ["project::words"] };
const CALLS = {
  "a page of 1,000,000 keys": ["browse", index],
  "their last page": ["browse", { ...index, offset: 999_950 }],
  "a search among them": ["browse", { ...index, search: "word5432" }],
  "a chart of 10,000,000 points": ["series", chart],
  "a zoom to one day of them": ["series", { ...chart, from: FEBRUARY_US, to: FEBRUARY_US + 86_400e6 }],
};

export default async function* ({ wanted }) {
  if (!Object.keys(CALLS).some(wanted)) return;
  const { folder: cwd, bundle } = buildProject(new URL("../../fixtures/cabinet", import.meta.url));
  const gclc = (...args) => runProcess({ args: [bundle, ...args], cwd }).stdout.trim();
  gclc("run", "add_sites");
  gclc("run", "fill", "10000000", "1000000");
  const token = gclc("token");
  const rounds = [];
  for (let start = 0; start < STARTS; start++) rounds.push(await timeCalls(bundle, cwd, token));
  for (const name of Object.keys(CALLS)) {
    yield { name, ours: Math.min(...rounds.map((times) => times[name])), atMost: AT_MOST_MS };
  }
}

async function timeCalls(bundle, cwd, token) {
  const server = spawn(process.execPath, [bundle, "serve", "--port=0"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => server.kill());
  const [url] = /http:\S+?\d\//.exec(await once(server.stdout, "data"));
  async function time(call, request) {
    const start = performance.now();
    const init = { method: "POST", headers: { authorization: token }, body: JSON.stringify(request) };
    const response = await fetch(`${url}explorer/api/${call}`, init);
    const answer = await response.text();
    if (!response.ok) throw new Error(`${call} failed: ${answer}`);
    return performance.now() - start;
  }
  // The home page, which everyone passes, has started a worker by then.
  await time("overview", {});
  const times = {};
  for (const [name, [call, request]] of Object.entries(CALLS)) times[name] = await time(call, request);
  server.kill();
  await once(server, "exit");
  return times;
}
