import { EmbeddedGraph } from "../graph/embedded.ts";
import type { Invocation } from "./commands.ts";

/** Runs one entry point as a transaction. */
export type Transact = <T>(body: () => T) => Promise<T>;

/** Lends `work` the graph of an invocation. Its folder is made, or found to be in use, only if GCL code touches it. */
export async function withGraph<T>(
  { program, options }: Invocation,
  work: (transact: Transact) => Promise<T>,
): Promise<T> {
  const graph = await EmbeddedGraph.onDemand(program, options);
  try {
    return await work((body) => graph.transaction(body));
  } finally {
    await graph.close();
  }
}
