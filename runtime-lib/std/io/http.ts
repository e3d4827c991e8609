import * as io from "../../declared/io.gen.ts";
import { contentTypeOf, exchange, failure, textOf, withoutSecrets } from "../../http-client/client.ts";
import { type Answer, isSuccess, type Order } from "../../http-client/messages.ts";
import { parseJson } from "../../json/read.ts";
import { jsonText, text } from "../../text/text.ts";
import { builtin } from "../../types/builtin.ts";
import { anything, type Type } from "../../types/type.ts";
import { GclArray } from "../../values/array.ts";
import { asA, mismatch } from "../../values/cast.ts";
import { toAny } from "../../values/float.ts";
import { GclMap } from "../../values/map.ts";
import { HttpBase } from "./http.gen.ts";
import { HttpHeader, type HttpRequest, HttpResponse } from "./http-messages.gen.ts";

type Request = Omit<Order, "silenceMs">;

/** How much of a failed answer's body is in the error. */
const EXCERPT = 500;

export class Http<T = unknown> extends HttpBase<T> {
  static get(url: string, headers: unknown): unknown {
    return call(requestOf("GET", url, null, headers), anything);
  }

  static getFile(url: string, path: string, headers: unknown): void {
    successful({ ...requestOf("GET", url, null, headers), file: path });
  }

  static post(url: string, body: unknown, headers: unknown): unknown {
    return call(requestOf("POST", url, body, headers), builtin.String);
  }

  static put(url: string, body: unknown, headers: unknown): unknown {
    return call(requestOf("PUT", url, body, headers), builtin.String);
  }

  get(url: string, headers: unknown): T {
    return call(requestOf("GET", url, null, headers), this.$type.args[0]) as T;
  }

  getFile(url: string, path: string, headers: unknown): void {
    Http.getFile(url, path, headers);
  }

  post(url: string, body: unknown, headers: unknown): T {
    return call(requestOf("POST", url, body, headers), this.$type.args[0]) as T;
  }

  put(url: string, body: unknown, headers: unknown): T {
    return call(requestOf("PUT", url, body, headers), this.$type.args[0]) as T;
  }

  send({ method, url, headers, body, timeout }: HttpRequest): HttpResponse<T> {
    const [type] = this.$type.args;
    const timeoutMs = timeout === null ? undefined : Math.max(Math.ceil(Number(timeout.us) / 1000), 0);
    const request = { ...requestOf(method.name, url, body, headers), timeoutMs };
    const answer = exchange(request);
    const succeeded = isSuccess(answer.status);
    const fields = {
      status_code: answer.status,
      headers: GclMap.from(answer.headers, builtin.String, builtin.String),
      content: succeeded && answer.body.length > 0 ? (contentOf(answer, type, request) as T) : null,
      error_msg: succeeded ? null : textOf(answer),
    };
    return new HttpResponse(fields, io.HttpResponse.of(type));
  }
}

function requestOf(method: string, url: string, body: unknown, given: unknown): Request {
  const headers = headerList(given).map(([name, value]) => [name.toLowerCase(), value] as const);
  if (body === null) return { method, url, headers };
  const isText = typeof body === "string";
  if (!headers.some(([name]) => name === "content-type")) {
    headers.push(["content-type", isText ? "text/plain; charset=utf-8" : "application/json"]);
  }
  return { method, url, headers, body: isText ? body : jsonText(body) };
}

function headerList(headers: unknown): [string, string][] {
  if (headers === null) return [];
  if (headers instanceof GclMap) {
    const present = [...headers].filter(([, value]) => value !== null);
    return present.map(([name, value]) => [text(name), text(toAny(value, headers.$type.args[1]))]);
  }
  if (!(headers instanceof GclArray)) throw mismatch(headers, "Map<String, String>` or `Array<HttpHeader>");
  return headers.elements.flatMap((header) => asA(header, HttpHeader) ?? []).map(({ name, value }) => [name, value]);
}

function call(request: Request, type: Type): unknown {
  return contentOf(successful(request), type, request);
}

function successful(request: Request): Answer {
  const answer = exchange(request);
  if (isSuccess(answer.status)) return answer;
  const body = textOf(answer).trim();
  const excerpt = body.length > EXCERPT ? `${body.slice(0, EXCERPT)}…` : body;
  throw failure(request, `status ${answer.status}${excerpt && `: ${excerpt}`}`);
}

function contentOf(answer: Answer, type: Type, request: Request): unknown {
  if (type.kind === "string") return textOf(answer);
  if (answer.body.length === 0) {
    if (type.nullable) return null;
    throw failure(request, `expected a \`${type}\`, but the answer is empty`);
  }
  if (type.kind === "any" && !/^[^;]*[/+]json\s*(;|$)/.test(contentTypeOf(answer))) return textOf(answer);
  return parseJson(textOf(answer), type, { origin: withoutSecrets(request.url) });
}
