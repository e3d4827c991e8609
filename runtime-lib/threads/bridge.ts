// Lets synchronous code wait for asynchronous work: a helper thread does the work while the caller sleeps in
// `Atomics.wait`. Each thread has at most one bridge, started by its first call.

import type { MessagePort } from "node:worker_threads";
import { startWorker } from "./workers.ts";

export const BRIDGE_ROLE = "bridge";

/** The cells of the array that both sides share. */
export const Signal = { events: 0, state: 1 } as const;
export const State = { starting: 0, serving: 1, gone: 2 } as const;

const START_TIMEOUT_MS = 60_000;

export interface BridgeLink {
  readonly port: MessagePort;
  readonly signals: Int32Array;
}

export interface Request {
  readonly id: number;
  readonly service: string;
  readonly method: string;
  readonly args: unknown[];
}

export interface Reply {
  readonly id: number;
  readonly value?: unknown;
  readonly error?: { readonly message: string; readonly code: unknown };
}

/** A call that is under way. `wait` blocks until it is over, and gives its result or throws its error. */
export interface Call<T> {
  wait(): T;
}

/** A service is a module of functions whose arguments and results can be cloned. */
type Method = (...args: never[]) => unknown;
type MethodName<S> = { [K in keyof S]: S[K] extends Method ? K : never }[keyof S] & string;
type Arguments<F> = F extends (...args: infer A) => unknown ? A : never;
type Result<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

/** The calling side of the service `S`, which `worker.ts` lists under `name`. */
export class BridgedService<S> {
  constructor(private readonly name: string) {}

  /** Calls a function of the service, and blocks until it is done. An error keeps its `message` and `code`. */
  call<K extends MethodName<S>>(method: K, ...args: Arguments<S[K]>): Result<S[K]> {
    return this.start(method, ...args).wait();
  }

  /** Starts a call that runs while the caller goes on. It must be waited for, once. */
  start<K extends MethodName<S>>(method: K, ...args: Arguments<S[K]>): Call<Result<S[K]>> {
    bridge ??= new Bridge();
    return bridge.start(this.name, method, args) as Call<Result<S[K]>>;
  }
}

let bridge: Bridge | null = null;

class Bridge {
  private readonly threads = process.getBuiltinModule("node:worker_threads");
  private readonly port: MessagePort;
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  /** Replies that came while another call was waited for. */
  private readonly replies = new Map<number, Reply>();
  private lastId = 0;

  constructor() {
    const { port1, port2 } = new this.threads.MessageChannel();
    this.port = port1;
    const link: BridgeLink = { port: port2, signals: this.signals };
    const worker = startWorker(BRIDGE_ROLE, link, { transferList: [port2], execArgv: [] });
    // Callers learn of a failure through the signals; unheard, the event would end the process.
    worker.on("error", () => {});
    worker.unref();
  }

  start(service: string, method: string, args: unknown[]): Call<unknown> {
    const request: Request = { id: ++this.lastId, service, method, args };
    this.port.postMessage(request);
    return { wait: () => this.resultOf(request.id) };
  }

  private resultOf(id: number): unknown {
    while (!this.replies.has(id)) this.receive();
    const { value, error } = this.replies.get(id)!;
    this.replies.delete(id);
    if (error !== undefined) throw Object.assign(new Error(error.message), { code: error.code });
    return value;
  }

  private receive(): void {
    // Read before the port is, so that a reply that comes in between ends the wait at once.
    const events = Atomics.load(this.signals, Signal.events);
    const reply = this.threads.receiveMessageOnPort(this.port)?.message as Reply | undefined;
    if (reply !== undefined) {
      this.replies.set(reply.id, reply);
      return;
    }
    const state = Atomics.load(this.signals, Signal.state);
    const patience = state === State.starting ? START_TIMEOUT_MS : Infinity;
    if (state === State.gone || Atomics.wait(this.signals, Signal.events, events, patience) === "timed-out") {
      if (bridge === this) bridge = null;
      throw new Error("the thread that does blocking input and output has stopped");
    }
  }
}
