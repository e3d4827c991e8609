// How a worker thread is started, and how it learns what it is for.

import type { Worker, WorkerOptions } from "node:worker_threads";

/** Marks a worker's `process.argv`, so that the main thread never loads `worker_threads` to find out what it is. */
const WORKER_FLAG = "--gclc-worker";

/** What a worker was started to do. */
export interface Assignment {
  readonly role: string;
  readonly data: unknown;
}

let script: string | URL | null = null;

/**
 * Names the file that workers run, which must call `assignment` and take up the role. A bundle names itself; the
 * default is the runtime's own `worker.js`.
 */
export function setWorkerScript(file: string | URL): void {
  script = file;
}

/** Starts a thread in a role. `data` is cloned, and reaches the thread through `assignment`. */
export function startWorker(role: string, data: unknown, options: WorkerOptions = {}): Worker {
  const file = script ?? new URL("../worker.js", import.meta.url);
  // A thread that cannot load says so in an event, which a caller that blocks on it would never see.
  if (!process.getBuiltinModule("node:fs").existsSync(file)) {
    throw new Error(`cannot start a thread: ${file} is missing`);
  }
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const workerData: Assignment = { role, data };
  return new Worker(file, { ...options, argv: [WORKER_FLAG], workerData });
}

/** This thread's assignment, or null unless `startWorker` started it. */
export function assignment(): Assignment | null {
  if (process.argv[2] !== WORKER_FLAG) return null;
  return process.getBuiltinModule("node:worker_threads").workerData as Assignment | null;
}
