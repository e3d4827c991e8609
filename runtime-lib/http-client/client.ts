// The blocking side of an HTTP exchange.
import { flushFiles } from "../files/output.ts";
import { decodeText, decodeWindows1252 } from "../host/decode.ts";
import { BridgedService } from "../threads/bridge.ts";
import { fault, type GclError } from "../values/error.ts";
import type { Answer, Order } from "./messages.ts";

const SILENCE_MS = 60_000;

export function exchange(order: Omit<Order, "silenceMs">): Answer {
  if (order.file !== undefined) flushFiles();
  try {
    return new BridgedService<typeof import("./service.ts")>("http").call("exchange", {
      ...order,
      silenceMs: SILENCE_MS,
    });
  } catch (error) {
    throw failure(order, (error as Error).message);
  }
}

export function failure({ method, url }: Pick<Order, "method" | "url">, cause: string): GclError {
  return fault(`${method} ${withoutSecrets(url)}: ${cause}`);
}

/** Keys are usually in the query, and messages end up in logs. It need not be a valid URL. */
export function withoutSecrets(url: string): string {
  const [, scheme, rest] = /^([a-z][\w+.-]*:\/\/|)(.*)$/is.exec(url.slice(0, 2000))!;
  // What follows a colon is a password unless it is a port, even if it has marks that should have been escaped.
  const withoutPassword = rest.replace(/^([^/?#:[]*):(?:[^/?#]*@|(?!\d*[/?#])[^@]*@)/, "$1@");
  return scheme + withoutPassword.replace(/[?#].*/s, "");
}

export function contentTypeOf({ headers }: Answer): string {
  return headers.find(([name]) => name === "content-type")?.[1].toLowerCase() ?? "";
}

/** In the charset that the answer names; else as a file would be read. */
export function textOf(answer: Answer): string {
  const decoder = decoderFor(/;\s*charset="?([\w.:-]+)/.exec(contentTypeOf(answer))?.[1]);
  if (decoder === undefined) return decodeText(answer.body);
  return decoder.encoding === "windows-1252" ? decodeWindows1252(answer.body) : decoder.decode(answer.body);
}

function decoderFor(charset: string | undefined): InstanceType<typeof TextDecoder> | undefined {
  try {
    return charset === undefined ? undefined : new TextDecoder(charset);
  } catch {
    return undefined;
  }
}
