// Reading a request and writing an answer.
import type { IncomingMessage, ServerResponse } from "node:http";
import { sep } from "node:path";
import { asError, Refusal, Stopped, withoutValue } from "../tasks/failure.ts";
import { jsonText } from "../text/text.ts";
import type { GclError } from "../values/error.ts";

const JSON_TYPE = "application/json; charset=utf-8";
const NO_BODY = Buffer.alloc(0);
const STATUS_OF_STOP = { timeout: 504, busy: 503, cancelled: 503, crashed: 500 } as const;

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Decoded, and free of `..`, backslashes and NUL. */
  readonly path: string;
  /** As it came, without the `?`. */
  readonly query: string;
}

export function exchangeOf(request: IncomingMessage, response: ServerResponse): Exchange {
  const target = request.url!;
  const cut = target.indexOf("?");
  const path = decoded(cut < 0 ? target : target.slice(0, cut));
  if (!path.startsWith("/") || /[\\\0]|\/\.\.(\/|$)/.test(path)) {
    throw new Refusal(400, "a path starts with a slash, and has no `..`, backslash or NUL");
  }
  return { request, response, path, query: cut < 0 ? "" : target.slice(cut + 1) };
}

function decoded(path: string): string {
  try {
    return path.includes("%") ? decodeURIComponent(path) : path;
  } catch {
    throw new Refusal(400, "the path is not percent-encoded UTF-8");
  }
}

export function isReading({ request: { method } }: Exchange): boolean {
  return method === "GET" || method === "HEAD";
}

export function wrongMethod({ response }: Exchange, allowed: string): Refusal {
  response.setHeader("allow", allowed);
  return new Refusal(405, `this path takes only ${allowed}`);
}

/** Gives the body to `take`, part by part. One over the limit is refused, if it can be before it is sent. */
export function receive(
  { request, response }: Exchange,
  limit: number,
  option: string,
  take: (chunk: Buffer) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): Refusal =>
      new Refusal(413, `the body is over the limit of ${limit} bytes, which ${option} sets`);
    if (Number(request.headers["content-length"]) > limit) throw tooLarge();
    if (request.destroyed) throw hungUp();
    if (request.headers.expect !== undefined) response.writeContinue();
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      const wasWithin = size <= limit;
      size += chunk.length;
      if (size <= limit) take(chunk);
      else if (wasWithin) reject(tooLarge());
    });
    request.on("end", resolve);
    request.on("error", () => reject(hungUp()));
  });
}

function hungUp(): Refusal {
  return new Refusal(400, "the connection ended before the body did");
}

export async function readBody(exchange: Exchange, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await receive(exchange, limit, "--max-body", (chunk) => chunks.push(chunk));
  return chunks.length > 1 ? Buffer.concat(chunks) : (chunks[0] ?? NO_BODY);
}

export function sendJson(response: ServerResponse, json: string, status = 200): void {
  response.writeHead(status, ["content-type", JSON_TYPE, "content-length", String(Buffer.byteLength(json))]);
  response.end(json);
}

export function statusOf(thrown: unknown): number {
  if (thrown instanceof Refusal) return thrown.status;
  return thrown instanceof Stopped ? STATUS_OF_STOP[thrown.reason] : 500;
}

export function sendError(response: ServerResponse, thrown: unknown): void {
  if (response.headersSent) return void response.destroy();
  const status = statusOf(thrown);
  if (status === 401) response.setHeader("www-authenticate", "Bearer");
  if (status === 503) response.setHeader("retry-after", "1");
  sendJson(response, errorJson(thrown), status);
}

export function errorJson(thrown: unknown): string {
  const error = errorForClient(thrown);
  try {
    return jsonText(error);
  } catch {
    return jsonText(withoutValue(error));
  }
}

/** A client is not told where the project is on this machine. */
export function errorForClient(thrown: unknown): GclError {
  const error = asError(thrown);
  const folder = process.cwd() + sep;
  if (!error.message.includes(folder)) return error;
  error.message = error.message.replaceAll(folder, "");
  return withoutValue(error);
}
