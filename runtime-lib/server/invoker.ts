// The one way from a client to a function, whichever protocol it speaks: permission, room, then a worker.
import { isAscii } from "node:buffer";
import type { Endpoint } from "../api/endpoints.ts";
import type { JsonText } from "../json/read.ts";
import type { Call } from "../tasks/calls.ts";
import type { Engine } from "../tasks/engine.ts";
import { Refusal, Stopped } from "../tasks/failure.ts";
import { type Caller, type Callers, demand } from "./callers.ts";
import type { Exchange } from "./exchange.ts";
import type { Mount, Query } from "./mounts.ts";
import type { ServerOptions } from "./options.ts";
import { answerRequest, type RequestInput, readResultAsJson } from "./routines.ts";

/** Beyond these the server answers 503, rather than let its memory grow. */
const MAX_PENDING_CALLS = 1024;
const MAX_PENDING_BYTES = 256 << 20;
const MAX_UNFINISHED_TASKS = 10_000;

/** Up to this size a string crosses to a worker faster than bytes do. */
const SHORT_BODY = 4096;

export interface Invocation {
  readonly exchange: Exchange;
  readonly caller: Caller;
  readonly endpoint: Endpoint;
  /** The arguments, as a JSON array or object. */
  readonly body: string | Buffer;
  /** The body is the only argument. */
  readonly takesBody?: boolean;
  /** Spawn it, although it is not declared a task. */
  readonly asTask?: boolean;
}

export class Invoker {
  private pendingCalls = 0;
  private pendingBytes = 0;
  private onIdle: (() => void) | null = null;
  private isClosed = false;

  constructor(
    private readonly engine: Engine,
    private readonly callers: Callers,
    private readonly options: ServerOptions,
  ) {}

  /** Gives the JSON of the result, once the call has committed. */
  async invoke(invocation: Invocation): Promise<string> {
    const { exchange, caller, endpoint, body } = invocation;
    demand(caller, endpoint.permissions);
    const input = inputOf(invocation);
    if (input.spawn && this.engine.tasks.size >= MAX_UNFINISHED_TASKS) throw busy(`${MAX_UNFINISHED_TASKS} tasks`);
    const output = await this.perform(body.length, {
      routine: answerRequest,
      input,
      actor: { userId: caller.userId },
      name: endpoint.name,
      timeoutMs: this.options.timeoutMs,
      dropsWrites: endpoint.dropsWrites,
    });
    if (typeof output === "string") return output;
    this.callers.setCookie(exchange, output.cookie);
    return output.json;
  }

  resultAsJson(path: string, { userId }: Caller): Promise<string> {
    const { timeoutMs } = this.options;
    return this.perform(0, {
      routine: readResultAsJson,
      input: path,
      actor: { userId },
      name: "result.gcb",
      timeoutMs,
    });
  }

  query({ answer }: Mount, input: Query, { userId }: Caller): Promise<string> {
    const { timeoutMs } = this.options;
    const call = { routine: answer, input, actor: { userId }, name: input.name, timeoutMs, dropsWrites: true };
    return this.perform(input.body.length, call);
  }

  /** Takes no more calls, and waits for those that it has. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.pendingCalls === 0) return;
    await new Promise<void>((resolve) => {
      this.onIdle = resolve;
    });
  }

  private async perform<I, O>(bytes: number, call: Call<I, O>): Promise<O> {
    if (this.isClosed) throw new Stopped("busy", "the server is stopping");
    if (this.pendingCalls >= MAX_PENDING_CALLS) throw busy(`${MAX_PENDING_CALLS} calls`);
    if (this.pendingBytes >= MAX_PENDING_BYTES) throw busy(`${MAX_PENDING_BYTES >> 20} MB of calls`);
    this.pendingCalls++;
    this.pendingBytes += bytes;
    try {
      return (await this.engine.perform(call)).output;
    } finally {
      this.pendingBytes -= bytes;
      if (--this.pendingCalls === 0) this.onIdle?.();
    }
  }
}

function inputOf({ caller, endpoint, body, takesBody, asTask }: Invocation): RequestInput {
  const input: RequestInput = { name: endpoint.name, body: portable(body) };
  if (takesBody) input.takesBody = true;
  if (caller.claims !== undefined) input.claims = caller.claims;
  if (caller.permissions.has("admin")) input.isAdmin = true;
  else if (endpoint.isLibrary) input.seesOnlyOwnTasks = true;
  if (!asTask && !endpoint.signature.spec.task) return input;
  // A task has no request, so the library would not know to keep other users' tasks from it.
  if (input.seesOnlyOwnTasks) throw new Refusal(403, "only an `admin` may start a library function as a task");
  input.spawn = { answer: asTask ? "task" : "id", dropsWrites: endpoint.dropsWrites };
  return input;
}

/** A `Buffer` is a view of a larger one, all of which would be cloned. */
function portable(body: string | Buffer): JsonText {
  if (typeof body === "string") return body;
  return body.length <= SHORT_BODY && isAscii(body) ? body.toString("latin1") : new Uint8Array(body);
}

function busy(limit: string): Stopped {
  return new Stopped("busy", `the server is at its limit of ${limit} under way; try again later`);
}
