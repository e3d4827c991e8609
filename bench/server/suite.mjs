// The server beside bare `node:http`, over 32 keep-alive connections on loopback.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { buildProject, runProcess, timeFunctions } from "../harness/index.mjs";
import { load } from "./load.mjs";

const byHand = fileURLToPath(new URL("by-hand.mjs", import.meta.url));
const ROUNDS = 4;

export default async function* ({ wanted }) {
  const project = buildProject(new URL("project", import.meta.url));
  const [read, write, jobs, memory] = [
    "a read call",
    "a durable write call",
    "two CPU-bound jobs on two workers",
    "memory after 1,000,000 requests",
  ];
  if (wanted(read) || wanted(write)) {
    const servers = { ours: await serve(project, "calls"), theirs: await listen([byHand], project.folder) };
    servers.theirs.token = servers.ours.token;
    if (wanted(read)) yield { name: read, ...(await race(servers, "read", 40_000)), peer: "node:http", within: 2.5 };
    if (wanted(write)) {
      yield { name: write, ...(await race(servers, "write", 6000)), peer: "node:http and SQLite", faster: 1 };
    }
    await Promise.all(Object.values(servers).map((server) => server.stop()));
  }
  if (wanted(jobs)) yield { name: jobs, ...(await timeJobs(project)), peer: "on one", faster: 1.7 };
  if (wanted(memory)) yield { name: memory, ...(await measureMemory(project)), peer: "after 250,000", within: 1.2 };
}

async function listen(args, cwd) {
  const child = spawn(process.execPath, args, { cwd, stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => child.kill());
  const [output] = await once(child.stdout, "data");
  child.stdout.resume();
  return { url: /http:\S+\//.exec(output)[0], stop: () => child.kill() && once(child, "exit") };
}

async function serve({ folder, bundle }, data, ...flags) {
  const server = await listen([bundle, "serve", "--port=0", `--data=${data}`, ...flags], folder);
  return { ...server, token: runProcess({ args: [bundle, "token", `--data=${data}`], cwd: folder }).stdout.trim() };
}

async function call({ url, token }, name, ...args) {
  const init = { method: "POST", headers: { authorization: token }, body: JSON.stringify(args) };
  const response = await fetch(url + name, init);
  if (!response.ok) throw new Error(`${name} failed: ${await response.text()}`);
  return response.json();
}

async function race(servers, name, count) {
  const best = { ours: Infinity, theirs: Infinity, unit: "µs" };
  for (let round = 0; round < ROUNDS; round++) {
    for (const who of ["ours", "theirs"]) best[who] = Math.min(best[who], await load(servers[who], name, count));
  }
  const [ours, theirs] = await Promise.all(Object.values(servers).map((server) => call(server, `project::${name}`, 0)));
  if (ours !== theirs) throw new Error(`the answers differ: ${ours} and ${theirs}`);
  return best;
}

async function timeJobs(project) {
  const [two, one] = [await serve(project, "two", "--workers=2"), await serve(project, "one", "--workers=1")];
  const work = (server) => () => call(server, "project::two_jobs", 40_000_000);
  const times = await timeFunctions({ ours: work(two), theirs: work(one) }, { repeats: 5, warmUps: 1 });
  await Promise.all([two.stop(), one.stop()]);
  return times;
}

async function measureMemory(project) {
  const server = await serve(project, "memory");
  async function residentAfter(thousands) {
    for (let done = 0; done < thousands; done += 50) {
      await load(server, "read", 45_000);
      await load(server, "write", 5000);
    }
    return (await call(server, "runtime::Runtime::info")).mem_total / 2 ** 20;
  }
  const theirs = await residentAfter(250);
  const ours = await residentAfter(750);
  await server.stop();
  return { ours, theirs, unit: "MB" };
}
