import { ROOT, ScratchProject, succeeded } from "../../support/project.ts";

const threads = `${ROOT}/lib/runtime-lib/threads`;

const SCRIPT = `
import { setTimeout } from "node:timers/promises";
import { BridgedService } from ${JSON.stringify(`${threads}/bridge.js`)};
import { serveBridge } from ${JSON.stringify(`${threads}/bridge-host.js`)};
import { assignment, setWorkerScript } from ${JSON.stringify(`${threads}/workers.js`)};

const service = {
  after: (ms, value) => setTimeout(ms, value),
  fail: () => Promise.reject(Object.assign(new Error("no luck"), { code: "E_LUCK" })),
  die: () => process.exit(1),
};

function show(call) {
  try { console.log(call()); } catch (error) { console.log(error.code, error.message); }
}

if (assignment() !== null) {
  serveBridge(assignment().data, { test: service });
} else {
  const bridged = new BridgedService("test");
  setWorkerScript("gone.js");
  show(() => bridged.call("after", 0, "never"));
  setWorkerScript(new URL(import.meta.url));
  const [slow, quick] = [bridged.start("after", 30, "slow"), bridged.start("after", 0, "quick")];
  show(() => slow.wait() + " " + quick.wait());
  show(() => bridged.call("fail"));
  show(() => bridged.call("die"));
  show(() => bridged.call("after", 0, "started again"));
}`;

test("blocking calls get their own results and errors, and a dead thread is an error, not a hang", async () => {
  const { stdout } = succeeded(await new ScratchProject({ "main.mjs": SCRIPT }).node(["main.mjs"]));
  expect(stdout.trim().split("\n")).toEqual([
    "undefined cannot start a thread: gone.js is missing",
    "slow quick",
    "E_LUCK no luck",
    "undefined the thread that does blocking input and output has stopped",
    "started again",
  ]);
});
