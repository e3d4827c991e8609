// How a worker thread is started, and how it learns what it is for.

import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Worker, WorkerOptions } from "node:worker_threads";
import { pinSourceMap } from "../values/frames.ts";

/** Marks a worker's `process.argv`, so that the main thread never loads `worker_threads` to find out what it is. */
const WORKER_FLAG = "--gclc-worker";

/** What a worker was started to do. */
export interface Assignment {
  readonly role: string;
  readonly data: unknown;
  readonly pinned: PinnedScript | null;
}

/** A bundle and its source map as they once were on disk, in memory that all threads share. */
interface PinnedScript {
  readonly path: string;
  readonly source: Uint8Array;
  readonly map: Uint8Array;
}

/** Runs a pinned bundle under its own name, as Node runs a CommonJS file. */
const PINNED_START = `const load = process.getBuiltinModule;
const { path, source } = load("node:worker_threads").workerData.pinned;
const start = load("node:vm").compileFunction(new TextDecoder().decode(source), ["require", "__filename"], { filename: path });
start(load("node:module").createRequire(path), path);`;

let script: string | null = null;
let pinned: PinnedScript | null = null;

/**
 * Names the file that workers run, which must call `assignment` and take up the role. A bundle names itself; the
 * default is the runtime's own `worker.js`.
 */
export function setWorkerScript(file: string): void {
  script = file;
}

/** From now on threads run the bundle as it is now. Otherwise a rebuild would put two programs in one process. */
export function pinWorkerScript(): void {
  if (script === null || pinned !== null) return;
  const path = typeof script === "string" ? script : fileURLToPath(script);
  pin({
    path,
    source: sharedBytes(path),
    map: existsSync(`${path}.map`) ? sharedBytes(`${path}.map`) : new Uint8Array(),
  });
}

function pin(given: PinnedScript): void {
  pinned = given;
  pinSourceMap(given.path, given.map);
}

function sharedBytes(path: string): Uint8Array {
  const bytes = readFileSync(path);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

/** Starts a thread in a role. `data` is cloned, and reaches the thread through `assignment`. */
export function startWorker(role: string, data: unknown, options: WorkerOptions = {}): Worker {
  const file = script ?? new URL("../worker.js", import.meta.url);
  // A thread that cannot load says so in an event, which a caller that blocks on it would never see.
  if (pinned === null && !existsSync(file)) throw new Error(`cannot start a thread: ${file} is missing`);
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const workerData: Assignment = { role, data, pinned };
  return new Worker(pinned ? PINNED_START : file, {
    ...options,
    eval: pinned !== null,
    argv: [WORKER_FLAG],
    workerData,
  });
}

/** This thread's assignment, or null unless `startWorker` started it. */
export function assignment(): Assignment | null {
  if (process.argv[2] !== WORKER_FLAG) return null;
  const given: Assignment | null = process.getBuiltinModule("node:worker_threads").workerData;
  if (given?.pinned) pin(given.pinned);
  return given;
}
