// The helper thread's side of the bridge.

import { type BridgeLink, type Reply, type Request, Signal, State } from "./bridge.ts";

/** The functions of each service, by its name. */
export type Services = Readonly<Record<string, object>>;

/** Answers the calls that come over `link`, for as long as the thread lives. Calls overlap. */
export function serveBridge({ port, signals }: BridgeLink, services: Services): void {
  function wake(): void {
    Atomics.add(signals, Signal.events, 1);
    Atomics.notify(signals, Signal.events);
  }

  function enter(state: number): void {
    Atomics.store(signals, Signal.state, state);
    wake();
  }

  async function answer({ id, service, method, args }: Request): Promise<void> {
    try {
      const functions = services[service] as Record<string, (...args: unknown[]) => unknown>;
      port.postMessage({ id, value: await functions[method](...args) } satisfies Reply);
    } catch (thrown) {
      const { message = String(thrown), code } = thrown as { message?: string; code?: unknown };
      port.postMessage({ id, error: { message, code } } satisfies Reply);
    }
    wake();
  }

  process.on("exit", () => enter(State.gone));
  port.on("message", answer);
  enter(State.serving);
}
