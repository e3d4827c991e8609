// One HTTP exchange, on the bridge thread. It is built on `node:http` because `fetch` refuses some methods, headers and
// ports that a program may need.
import type { IncomingMessage, OutgoingHttpHeaders } from "node:http";
import { decodeText } from "../host/decode.ts";
import { readBody, saveBody } from "./body.ts";
import { type Answer, isSuccess, type Order } from "./messages.ts";

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const FOR_ONE_ORIGIN = ["authorization", "cookie", "proxy-authorization", "host"];
const SAFE_TO_REPEAT = ["GET", "HEAD", "OPTIONS"];
/** Node's own 16 KiB is less than some sites spend on cookies and policies. */
const MAX_HEADER_BYTES = 256 << 10;
const MAX_TIMER_MS = 2 ** 31 - 1;
/** Node gives up on a host's address after 250 ms, so a distant host would fail wherever its last address is out of reach. */
const CONNECTING = { autoSelectFamilyAttemptTimeout: 2000 };

/** Rejects with a message that says what went wrong, but not where. */
export async function exchange(order: Order): Promise<Answer> {
  const stop = new AbortController();
  const { timeoutMs } = order;
  const expire = (): void => stop.abort(new Error(`timed out after ${timeoutMs} ms`));
  const timer = timeoutMs === undefined ? undefined : setTimeout(expire, Math.min(timeoutMs, MAX_TIMER_MS));
  try {
    const response = await followRedirects(order, stop);
    const status = response.statusCode!;
    const headers = Object.entries(response.headers).map(([name, value]) => [name, headerText(value)] as const);
    if (order.file === undefined || !isSuccess(status)) return { status, headers, body: await readBody(response) };
    await saveBody(response, order.file);
    return { status, headers, body: new Uint8Array() };
  } catch (error) {
    throw stop.signal.aborted ? stop.signal.reason : new Error(causeOf(error as NodeJS.ErrnoException));
  } finally {
    clearTimeout(timer);
  }
}

async function followRedirects(first: Order, stop: AbortController): Promise<IncomingMessage> {
  let order = first;
  for (let count = 0; ; count++) {
    const response = await send(order, stop);
    const { location } = response.headers;
    if (location === undefined || !REDIRECTS.includes(response.statusCode!)) return response;
    response.destroy();
    if (count === MAX_REDIRECTS) throw new Error(`it passed the limit of ${MAX_REDIRECTS} redirects`);
    order = redirected(order, response.statusCode!, location);
  }
}

function redirected(order: Order, status: number, location: string): Order {
  const target = new URL(headerText(location), order.url);
  const becomesGet = status === 303 ? order.method !== "HEAD" : status <= 302 && order.method === "POST";
  const leaves = target.origin !== new URL(order.url).origin;
  const headers = order.headers.filter(([name]) => {
    return !(leaves && FOR_ONE_ORIGIN.includes(name)) && !(becomesGet && name.startsWith("content-"));
  });
  return { ...order, url: target.href, headers, ...(becomesGet && { method: "GET", body: undefined }) };
}

function send(order: Order, stop: AbortController): Promise<IncomingMessage> {
  const url = new URL(order.url);
  if (url.protocol !== "http:" && url.protocol !== "https:") throw new Error("only http and https URLs can be used");
  const { request } =
    url.protocol === "http:" ? process.getBuiltinModule("node:http") : process.getBuiltinModule("node:https");
  const { method, silenceMs } = order;
  // The server may have closed a kept connection just now, so a request that cannot be repeated gets a new one.
  const agent = SAFE_TO_REPEAT.includes(method) ? undefined : false;

  return new Promise((resolve, reject) => {
    const outgoing = request(url, {
      method,
      headers: headersOf(order),
      signal: stop.signal,
      timeout: silenceMs,
      maxHeaderSize: MAX_HEADER_BYTES,
      agent,
      ...CONNECTING,
    });
    let answer: IncomingMessage | undefined;
    outgoing.on("timeout", () => stop.abort(new Error(`timed out after ${silenceMs / 1000} s of silence`)));
    outgoing.on("response", (response) => {
      answer = response;
      resolve(response);
    });
    for (const event of ["connect", "upgrade"]) {
      outgoing.on(event, (response: IncomingMessage, tunnel: { destroy(): void }) => {
        tunnel.destroy();
        resolve(response);
      });
    }
    outgoing.on("error", (error: NodeJS.ErrnoException) => {
      if (answer !== undefined) {
        // Node would go on to end a body that has no stated length, as if all of it had come.
        if (!answer.complete) answer.destroy(error);
      } else if (outgoing.reusedSocket && error.code === "ECONNRESET") resolve(send(order, stop));
      else reject(error);
    });
    outgoing.end(order.body === undefined ? undefined : Buffer.from(order.body));
  });
}

/** Node has a char for each byte of a header, in both directions, while today's servers mean UTF-8. */
function headerText(value: string | string[] | undefined): string {
  return decodeText(Buffer.from([value].flat().join(", "), "latin1"));
}

function headersOf({ headers, body }: Order): OutgoingHttpHeaders {
  const all = new Map<string, string | string[]>();
  for (const [name, text] of headers) {
    const value = Buffer.from(text).toString("latin1");
    all.set(name, all.has(name) ? [all.get(name)!, value].flat() : value);
  }
  all.delete("content-length");
  all.delete("transfer-encoding");
  if (body !== undefined) all.set("content-length", String(Buffer.byteLength(body)));
  return { accept: "*/*", "accept-encoding": "gzip, deflate, br", "user-agent": "gclc", ...Object.fromEntries(all) };
}

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut before the answer was complete",
  EPIPE: "the connection was cut before the request was complete",
  ERR_STREAM_PREMATURE_CLOSE: "the connection was cut before the answer was complete",
  ENOTFOUND: "the host is unknown",
  EAI_AGAIN: "the host's name could not be looked up",
  ETIMEDOUT: "the connection timed out",
  EPROTO: "the server does not speak TLS",
  ERR_INVALID_URL: "the URL is not valid",
  HPE_HEADER_OVERFLOW: `the answer's headers are longer than the limit of ${MAX_HEADER_BYTES >> 10} KiB`,
  Z_BUF_ERROR: "the compressed body is cut short",
  Z_DATA_ERROR: "the compressed body is damaged",
};

function causeOf({ code = "", message }: NodeJS.ErrnoException): string {
  return CAUSES[code] ?? (message.replace(/^Parse Error/, "the answer is not valid HTTP") || code);
}
