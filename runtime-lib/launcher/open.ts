// The graph as TypeScript programs use it.

import { EmbeddedGraph } from "../graph/embedded.ts";
import { type LogLevel, type Settings, settings } from "../host/settings.ts";
import { ROOT } from "../security/accounts.ts";
import type { Executor } from "../tasks/calls.ts";
import { Engine } from "../tasks/engine.ts";
import { LocalExecutor } from "../tasks/local.ts";
import type { Program } from "../types/program.ts";
import { fault } from "../values/error.ts";
import { hostOptions } from "./engine.ts";
import { logTaskFailure } from "./failure.ts";
import { type Options, resolveOptions } from "./options.ts";

export interface OpenOptions {
  /** The folder that holds the graph; it is made if need be. By default `gcdata`. */
  readonly data?: string;
  /** How much of the graph is kept in memory: megabytes, or a text such as `"256M"` (the default) or `"2G"`. */
  readonly cache?: number | string;
  /** The time zone of dates that name none, inside transactions. By default `UTC`. */
  readonly tz?: string;
  /** The most detailed log lines shown, inside transactions. By default `info`. */
  readonly log?: LogLevel;
}

/** An open graph. No other process can open its folder until it is closed. */
export interface Graph {
  /**
   * Runs a synchronous function as one transaction. The promise resolves to its result once its writes are on disk;
   * if it throws, they are undone and the promise rejects. Stored objects that it gives out are plain objects from then
   * on: changing them no longer changes the graph. Its jobs, and after the commit its tasks, run on this thread.
   */
  transaction<T>(body: () => T): Promise<T>;
  /** Waits for the transactions and tasks under way, and lets go of the folder. */
  close(): Promise<void>;
}

export async function openGraph(program: Program, given: OpenOptions = {}): Promise<Graph> {
  const options = readOptions(given);
  const graph = await EmbeddedGraph.open(program, { data: options.data, cache: options.cache, audited: true });
  const engine = new Engine(graph, { taskFailed: logTaskFailure }, (security, services) => {
    const executor = new LocalExecutor(graph, { ...hostOptions(options), workers: 1 }, security, services);
    return withSettings(executor, { zone: options.tz, log: options.log });
  });
  const running = new Set<Promise<unknown>>();
  return {
    async transaction<T>(body: () => T): Promise<T> {
      const done = engine.perform({
        routine: callSynchronous<T>,
        input: body,
        actor: { userId: ROOT },
        name: body.name,
      });
      running.add(done);
      try {
        return (await done).output;
      } finally {
        running.delete(done);
      }
    },
    async close(): Promise<void> {
      // These may yet spawn tasks.
      await Promise.allSettled(running);
      await engine.close();
    },
  };
}

/** The environment is the host program's business, so it is not read. */
function readOptions({ data, cache, tz, log }: OpenOptions): Options {
  const given = Object.entries({ data, cache, tz, log }).filter(([, value]) => value !== undefined);
  try {
    return resolveOptions(new Map(given.map(([name, value]) => [name, String(value)])), {}, {});
  } catch (error) {
    throw fault((error as Error).message.replace("`--", "`"));
  }
}

/** Settings belong to the thread, which several graphs may share, so each call puts its own in place. */
function withSettings(executor: Executor, own: Pick<Settings, "zone" | "log">): Executor {
  function inPlace<T>(body: () => T): T {
    const { zone, log } = settings;
    Object.assign(settings, own);
    try {
      return body();
    } finally {
      Object.assign(settings, { zone, log });
    }
  }
  return {
    execute: (call) => executor.execute({ ...call, routine: (input) => inPlace(() => call.routine(input)) }),
    close: () => executor.close(),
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
