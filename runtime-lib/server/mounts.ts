// Where a built-in library puts an application of its own. A program's bundle makes the mounts of its libraries, on
// every thread, before it launches.
import type { Routine } from "../tasks/calls.ts";
import type { Exchange } from "./exchange.ts";

export interface Mount {
  /** Answers a GET or HEAD from anyone. What it throws, a `Refusal` above all, becomes the answer. */
  pages(exchange: Exchange): void | Promise<void>;
  /** Gives the JSON for a `POST /<mount>/api/<name>`. It runs on a worker, and nothing that it writes is kept. */
  readonly answer: Routine<Query, string>;
  /** What a caller of `answer` needs. */
  readonly permission: string;
}

export interface Query {
  readonly name: string;
  readonly body: string;
}

/** By the first segment of their paths. Root's first link leads to the first. */
export const mounts = new Map<string, Mount>();
