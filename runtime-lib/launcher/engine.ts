// The engine of the commands that run functions and end: `run` and `test`.
import { fstatSync } from "node:fs";
import { EmbeddedGraph } from "../graph/embedded.ts";
import { ROOT } from "../security/accounts.ts";
import type { SecurityStore } from "../security/store.ts";
import { Engine, type MakeExecutor } from "../tasks/engine.ts";
import type { HostOptions } from "../tasks/entry.ts";
import { LocalExecutor } from "../tasks/local.ts";
import { graphRefusal, Pool } from "../tasks/pool/pool.ts";
import type { Invocation } from "./commands.ts";
import type { Options } from "./options.ts";
import { callFunction, type FunctionCall } from "./routines.ts";

export interface Runner {
  /** Runs one entry point as a transaction, and gives what is to be printed. */
  call(call: FunctionCall): Promise<string>;
  /** Waits for the tasks that have been spawned, and gives what those that failed threw. */
  finishTasks(): Promise<unknown[]>;
}

/** Lends `work` a runner. The graph's folder is made, or found to be in use, only if GCL code touches the graph. */
export async function withRunner<T>(
  { program, options }: Invocation,
  work: (runner: Runner) => Promise<T>,
): Promise<T> {
  const graph = await EmbeddedGraph.onDemand(program, options);
  const failures: unknown[] = [];
  const engine = new Engine(
    graph,
    { taskFailed: (_, thrown) => failures.push(thrown) },
    await executorFor(graph, options),
  );
  try {
    const actor = { userId: actingUser(engine.security, options) };
    return await work({
      call: async (input) => (await engine.perform({ routine: callFunction, input, actor, name: input.name })).output,
      finishTasks: () => engine.tasks.idle().then(() => failures.splice(0)),
    });
  } finally {
    await engine.close();
  }
}

/** A thread takes as long to start as the whole process does, so only a program that needs others gets a pool. */
async function executorFor(graph: EmbeddedGraph, options: Options): Promise<MakeExecutor> {
  if (!graph.program.usesThreads)
    return (security, services) => new LocalExecutor(graph, hostOptions(options), security, services);
  const refusal = await graphRefusal(graph);
  const poolOptions = { ...hostOptions(options), foreground: 1, buffersOutput: !fstatSync(1).isCharacterDevice() };
  return (_, services) => new Pool(graph, refusal, poolOptions, services);
}

export function hostOptions(options: Options): HostOptions {
  return {
    data: options.data,
    cache: options.cache,
    get workers() {
      return options.workers;
    },
    get validityMs() {
      return options.validity;
    },
  };
}

export function actingUser(security: SecurityStore, { user }: Options): number {
  return user === "" ? ROOT : security.directory.resolve(user).id;
}
