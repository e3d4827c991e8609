// Writing files that nobody closes. A writer holds no descriptor: what it writes waits in its file's queue, which all
// writers of that file share, and each flush opens the file anew.
import { appendFileSync, closeSync, mkdirSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { onEntryEnd } from "../host/entry.ts";
import { fault } from "../values/error.ts";
import { fileFault } from "./errors.ts";

const FLUSH_AT = 64 << 10;
const MAX_QUEUES = 512;

interface Queue {
  /** As the program spells it. */
  readonly path: string;
  readonly parts: (string | Uint8Array)[];
  size: number;
  lastWriter: Output;
}

/** By real path. */
const queues = new Map<string, Queue>();
let changes = 0;

export class Output {
  private readonly realPath: string;

  /** Makes the file and its folders, and empties it unless `append`. */
  constructor(
    readonly path: string,
    append: boolean,
  ) {
    try {
      mkdirSync(dirname(path), { recursive: true });
      closeSync(openSync(path, append ? "a" : "w"));
    } catch (error) {
      throw fileFault("write", path, error);
    }
    this.realPath = realPathOf(path);
    if (!append) queues.delete(this.realPath);
    changes++;
    if (append && ["\xff\xfe", "\xfe\xff"].includes(this.onDisk(0, 2))) {
      throw fault(`cannot append to ${path}: it is in UTF-16, and would be garbled by UTF-8`);
    }
  }

  /** Whether the file is known to end with what this output wrote last. */
  get wroteLast(): boolean {
    return queues.get(this.realPath)?.lastWriter === this;
  }

  /** The last byte of the file and of all that waits for it, as a char; none if it is empty. */
  lastChar(): string {
    const last = queues.get(this.realPath)?.parts.findLast((part) => part.length > 0);
    if (last !== undefined)
      return typeof last === "string" ? last.slice(-1) : String.fromCharCode(last[last.length - 1]);
    return this.onDisk(-1, 1);
  }

  /** Up to `length` of the file's bytes, with a char for each. A negative `offset` counts from the end. */
  private onDisk(offset: number, length: number): string {
    try {
      const size = statSync(this.realPath, { throwIfNoEntry: false })?.size ?? 0;
      if (size === 0) return "";
      const bytes = Buffer.alloc(length);
      const descriptor = openSync(this.realPath, "r");
      const count = readSync(descriptor, bytes, 0, length, offset < 0 ? size + offset : offset);
      closeSync(descriptor);
      return bytes.toString("latin1", 0, count);
    } catch (error) {
      throw fileFault("read", this.path, error);
    }
  }

  /** Keeps `data`. */
  write(data: string | Uint8Array): void {
    const queue = queues.get(this.realPath) ?? this.startQueue();
    queue.parts.push(data);
    queue.lastWriter = this;
    queue.size += data.length + 1;
    if (queue.size >= FLUSH_AT) this.flush();
  }

  flush(): void {
    flushFile(this.realPath);
  }

  private startQueue(): Queue {
    if (queues.size >= MAX_QUEUES) flushFile(queues.keys().next().value!);
    const queue = { path: this.path, parts: [], size: 0, lastWriter: this };
    queues.set(this.realPath, queue);
    onEntryEnd(flushFiles);
    return queue;
  }
}

/** One name for all the spellings of a path, and all links to it. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // A pipe such as /dev/stdout has none.
    return resolve(path);
  }
}

export function flushFile(realPath: string): void {
  const queue = queues.get(realPath);
  if (queue === undefined) return;
  queues.delete(realPath);
  changes++;
  const { parts } = queue;
  const data = parts.every((part) => typeof part === "string") ? parts.join("") : Buffer.concat(parts.map(toBytes));
  try {
    appendFileSync(realPath, data);
  } catch (error) {
    throw fileFault("write", queue.path, error);
  }
}

function toBytes(part: string | Uint8Array): Uint8Array {
  return typeof part === "string" ? Buffer.from(part) : part;
}

/**
 * Brings every file up to date, for whatever looks at files by other means: a subprocess, a job, `File`. One failure
 * does not hold up the other files.
 */
export function flushFiles(): void {
  const failures: unknown[] = [];
  for (const realPath of queues.keys()) {
    try {
      flushFile(realPath);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Grows whenever this thread changes a file, so that a reader knows when to ask for its file's size again. */
export function changeCount(): number {
  return changes;
}
