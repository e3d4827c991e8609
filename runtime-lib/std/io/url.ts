import { ByteWindow, quoted } from "../../parsing/bytes.ts";
import { fieldValues, Raw } from "../../text/form.ts";
import { jsonText } from "../../text/text.ts";
import { formatted } from "../../text/time-format.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import { toAny } from "../../values/float.ts";
import { GclMap } from "../../values/map.ts";
import { isInstance } from "../../values/object.ts";
import { UrlBase } from "./url.gen.ts";

// From RFC 3986. JavaScript's `URL` would drop a default port, and rewrite the host and the path.
const PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const HOST_AND_PORT = /^(?:\[([^\]]*)\]|([^:]*))(?::(\d{0,5}))?$/;

export class Url extends UrlBase {
  static parse(url: string): Url {
    const [, protocol, authority = "", path, query, hash] = PARTS.exec(url.trim())!;
    const at = authority.lastIndexOf("@");
    const [user, password] = splitAt(authority.slice(0, Math.max(at, 0)), ":");
    const place = HOST_AND_PORT.exec(authority.slice(at + 1));
    if (place === null || Number(place[3] ?? 0) > 65_535) {
      throw fault(`the URL has no valid host and port in ${quoted(authority.slice(at + 1))}`);
    }
    return new Url({
      protocol: protocol?.toLowerCase() ?? null,
      host: part(place[1] ?? place[2]),
      port: place[3] ? Number(place[3]) : null,
      path: part(path),
      user: part(user),
      password: part(password),
      params: query ? paramsOf(query) : null,
      hash: part(hash),
    });
  }

  static encode(value: unknown): string {
    if (value === null) return "";
    const members = membersOf(value);
    if (members === undefined) return percentEncoded(scalarText(value));
    return members.flatMap(([name, member]) => pairsOf(name, member, [value])).join("&");
  }
}

function splitAt(text: string, mark: string): [string, string] {
  const index = text.indexOf(mark);
  return index < 0 ? [text, ""] : [text.slice(0, index), text.slice(index + 1)];
}

function part(text: string | undefined): string | null {
  return text ? percentDecoded(text) : null;
}

function paramsOf(query: string): GclMap<string, string> {
  const pairs = query.split("&").filter((pair) => pair !== "");
  const entries = pairs.map((pair) => splitAt(pair, "=").map(percentDecoded) as [string, string]);
  return GclMap.from(entries, builtin.String, builtin.String);
}

/** A `%` that starts no escape stays as it is. */
function percentDecoded(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    const window = ByteWindow.of(Buffer.from(escapes.replaceAll("%", ""), "hex"));
    return window.text(0, window.end);
  });
}

function percentEncoded(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

function pairsOf(name: string, value: unknown, inside: readonly unknown[]): string[] {
  if (value === null) return [];
  if (inside.includes(value)) throw fault("a value that contains itself (a cycle) cannot be put in a URL");
  if (value instanceof GclArray) {
    return value.elements.flatMap((item) => pairsOf(name, toAny(item, value.$type.args[0]), [...inside, value]));
  }
  const pairs = membersOf(value)?.flatMap(([inner, member]) => pairsOf(`${name}.${inner}`, member, [...inside, value]));
  return pairs ?? [`${percentEncoded(name)}=${percentEncoded(scalarText(value))}`];
}

function membersOf(value: unknown): [string, unknown][] | undefined {
  if (value instanceof GclMap) {
    const [keyType, valueType] = value.$type.args;
    return Array.from(value, ([key, member]) => [scalarText(toAny(key, keyType)), toAny(member, valueType)]);
  }
  if (!isInstance(value)) return undefined;
  return fieldValues(value).map(([{ name, spec }, member]) => [name, formatted(member, spec.format ?? {}) ?? member]);
}

function scalarText(value: unknown): string {
  const json = value instanceof Raw ? value.text : jsonText(value, 7);
  return json.startsWith('"') ? JSON.parse(json) : json;
}
