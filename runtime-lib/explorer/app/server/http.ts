import type { Calls } from "../../protocol.ts";
import { isObject, type Json, parseJson } from "./json.ts";

/** What the server answered instead of a result. Status 0 means that it did not answer. */
export class ServerError extends Error {
  constructor(
    readonly status: number,
    message: string,
    /** The GCL stack, innermost first. */
    readonly frames: readonly string[] = [],
  ) {
    super(message);
  }
}

/** From a GCL `Error`. */
export function errorOf(status: number, body: Json): ServerError {
  if (!isObject(body)) return new ServerError(status, `the server answered with status ${status}`);
  const message = body.message ?? body.value;
  const frames = (Array.isArray(body.stack) ? body.stack : []).map((frame) =>
    isObject(frame)
      ? `${frame.function} (${frame.module}.gcl:${Number(frame.line)}:${Number(frame.column)})`
      : String(frame),
  );
  const plain = (_: string, value: unknown): unknown => (value instanceof Object ? value.valueOf() : value);
  return new ServerError(status, typeof message === "string" ? message : JSON.stringify(message, plain), frames);
}

/** The text of a successful answer. */
export async function send(path: string, options: RequestInit = {}): Promise<string> {
  const response = await fetch(path, { cache: "no-store", ...options }).catch(() => {
    throw new ServerError(0, "the server does not answer");
  });
  const text = await response.text();
  if (response.ok) return text;
  const isJson = response.headers.get("content-type")?.includes("json");
  throw errorOf(response.status, isJson ? parseJson(text) : null);
}

/** One of the Explorer's own data calls. */
export async function ask<Name extends keyof Calls>(
  name: Name,
  request: Parameters<Calls[Name]>[0],
  signal?: AbortSignal,
): Promise<ReturnType<Calls[Name]>> {
  return JSON.parse(await send(`/explorer/api/${name}`, { method: "POST", body: JSON.stringify(request), signal }));
}

/** An exposed member of the `runtime` module, such as `Task::running`. */
export async function runtime(name: string, ...args: unknown[]): Promise<Json> {
  return parseJson(await send(`/runtime::${name}`, { method: "POST", body: JSON.stringify(args) }));
}
