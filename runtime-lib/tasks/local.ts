// Runs calls on the thread that owns the graph, one after the other: for a program that needs no other thread, and for
// transactions that TypeScript starts.
import type { EmbeddedGraph } from "../graph/embedded.ts";
import type { SecurityStore } from "../security/store.ts";
import { BridgedService } from "../threads/bridge.ts";
import { fault } from "../values/error.ts";
import type { Call, Done, Executor } from "./calls.ts";
import { type AllServices, type Chore, Entry, type Host, type HostOptions, type Services } from "./entry.ts";
import type { ProcessServices } from "./processes.ts";

const bridged = new BridgedService<ProcessServices>("processes");

/** The services for child processes where there is no pool: the bridge watches them. */
export function askBridge<K extends keyof ProcessServices>(
  name: K,
  ...args: Parameters<ProcessServices[K]>
): Awaited<ReturnType<ProcessServices[K]>> {
  try {
    return (bridged.call as (...args: unknown[]) => never)(name, ...args);
  } catch (error) {
    throw fault((error as Error).message);
  }
}

export class LocalExecutor implements Executor {
  constructor(
    private readonly graph: EmbeddedGraph,
    private readonly options: HostOptions,
    private readonly security: SecurityStore,
    private readonly services: Services,
  ) {}

  async execute<I, O>({ routine, input, actor, isTask, stopper, onState }: Call<I, O>): Promise<Done<O>> {
    // Whoever spawned it hears of their commit first.
    if (isTask) await new Promise((resolve) => setImmediate(resolve));
    const chores = new Set<Chore>();
    const done = await this.graph.transaction(() => {
      stopper?.throwIfStopped();
      onState?.("running");
      const entry = new Entry(this.hostFor(chores), actor);
      const output = entry.run(() => routine(input));
      stopper?.throwIfStopped();
      return { output, effects: entry.effects, droppedWrites: false };
    });
    for (const chore of chores) await this.services.maintain(chore);
    return done;
  }

  async close(): Promise<void> {}

  /** A chore needs this thread's event loop, so it is put off until the entry point is over. */
  private hostFor(chores: Set<Chore>): Host {
    const { options, security, services } = this;
    function ask(name: keyof AllServices, ...args: unknown[]): unknown {
      if (name === "maintain") return void chores.add(args[0] as Chore);
      if (name in services) return Reflect.apply(services[name as keyof Services], services, args);
      return Reflect.apply(askBridge, undefined, [name, ...args]);
    }
    return { options, security, hasHelpers: false, hasGraph: this.graph.program.usesGraph, ask: ask as Host["ask"] };
  }
}
