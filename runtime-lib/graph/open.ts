// The graph as TypeScript programs use it.

import { readBytes } from "../host/sizes.ts";
import type { Program } from "../types/program.ts";
import { fault } from "../values/error.ts";
import { EmbeddedGraph } from "./embedded.ts";

export interface OpenOptions {
  /** The folder that holds the graph; it is made if need be. By default `gcdata`. */
  readonly data?: string;
  /** How much of the graph is kept in memory: megabytes, or a text such as `"256M"` (the default) or `"2G"`. */
  readonly cache?: number | string;
}

/** An open graph. No other process can open its folder until it is closed. */
export interface Graph {
  /**
   * Runs a synchronous function as one transaction. The promise resolves to its result once its writes are on disk;
   * if it throws, they are undone and the promise rejects. Stored objects that it gives out are plain objects from then
   * on: changing them no longer changes the graph.
   */
  transaction<T>(body: () => T): Promise<T>;
  /** Waits for the transactions under way, and lets go of the folder. */
  close(): Promise<void>;
}

export async function openGraph(
  program: Program,
  { data = "gcdata", cache = "256M" }: OpenOptions = {},
): Promise<Graph> {
  const bytes = readBytes(String(cache));
  if (bytes === undefined) throw fault(`\`cache\` must be a size such as 256M or 2G, not ${cache}`);
  const graph = await EmbeddedGraph.open(program, { data, cache: bytes, audited: true });
  return {
    transaction: (body) => graph.transaction(() => callSynchronous(body)),
    close: () => graph.close(),
  };
}

function callSynchronous<T>(body: () => T): T {
  if (body.constructor.name !== "AsyncFunction") {
    const result = body();
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
  }
  throw fault("a transaction takes a synchronous function, not an async one: await what it needs first, then start it");
}
