// Child processes, on a thread whose event loop is free to watch them.
import type { ChildProcess } from "node:child_process";

/** A process that writes more than this is killed. */
const MAX_OUTPUT_BYTES = 256 << 20;
/** As shells have it. */
const SIGNAL_BASE = 128;

export interface ProcessResult {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface ProcessServices {
  /** Gives the process id. */
  startProcess(path: string, args: readonly string[]): Promise<number>;
  /** Gives the result once; after that the process is forgotten. */
  waitForProcess(pid: number): Promise<ProcessResult>;
  killProcess(pid: number): void;
}

/** A process that nobody waits for is forgotten once this many others have ended. */
const UNCLAIMED_KEPT = 256;

const children = new Map<number, { readonly child: ChildProcess; readonly result: Promise<ProcessResult> }>();
const ended = new Set<number>();

export const processes: ProcessServices = {
  startProcess(path, args) {
    return new Promise((resolve, reject) => {
      const child = process
        .getBuiltinModule("node:child_process")
        .spawn(path, args, { stdio: ["ignore", "pipe", "pipe"] });
      child.on("error", ({ code }: NodeJS.ErrnoException) => {
        const reason = { ENOENT: "there is no such program", EACCES: "it is not executable" }[code ?? ""] ?? code;
        reject(new Error(`cannot start \`${path}\`: ${reason}`));
      });
      child.on("spawn", () => {
        const result = resultOf(child, path);
        children.set(child.pid!, { child, result });
        result.catch(() => {}).then(() => noteEnded(child.pid!));
        resolve(child.pid!);
      });
    });
  },

  async waitForProcess(pid) {
    const known = children.get(pid);
    if (known === undefined) throw new Error(`the process ${pid} was not started here, or its result has been taken`);
    try {
      return await known.result;
    } finally {
      children.delete(pid);
    }
  },

  killProcess(pid) {
    children.get(pid)?.child.kill("SIGKILL");
  },
};

function noteEnded(pid: number): void {
  ended.add(pid);
  for (const oldest of ended) {
    if (ended.size <= UNCLAIMED_KEPT) return;
    ended.delete(oldest);
    if (children.get(oldest)?.child.stdout?.closed) children.delete(oldest);
  }
}

function resultOf(child: ChildProcess, path: string): Promise<ProcessResult> {
  let size = 0;
  const [stdout, stderr] = [child.stdout!, child.stderr!].map((stream) => {
    const chunks: Buffer[] = [];
    stream.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_OUTPUT_BYTES) chunks.push(chunk);
      else if (child.kill("SIGKILL")) stream.destroy();
    });
    return chunks;
  });
  return new Promise((resolve, reject) => {
    child.on("close", (code, signal) => {
      if (size > MAX_OUTPUT_BYTES) return reject(new Error(`\`${path}\` wrote more than the limit of 256 MB`));
      resolve({
        code: code ?? SIGNAL_BASE + process.getBuiltinModule("node:os").constants.signals[signal!],
        stdout: Buffer.concat(stdout).toString(),
        stderr: Buffer.concat(stderr).toString(),
      });
    });
  });
}
