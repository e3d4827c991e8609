// How `client.ts` calls the server. It imports nothing, and runs wherever there is `fetch`.

export interface ClientOptions {
  /** The server's address. A page that the server itself serves can leave it out. */
  readonly url?: string | URL;
  /** A login token, or a function that gives the current one. A browser that has the cookie needs none. */
  readonly token?: string | null | (() => string | null | undefined);
  /** Used in place of the global `fetch`: to add a timeout or a header, say. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** A call that the server refused, or that threw. */
export class CallError extends Error {
  override readonly name = "CallError";
  /** HTTP's. */
  readonly status: number;
  /** The GCL `Error`, in its JSON form. */
  readonly body: unknown;

  constructor(status: number, body: unknown) {
    const { message, value } = Object(body) as { message?: unknown; value?: unknown };
    const reason = message ?? value ?? `the server answered with status ${status}`;
    super(typeof reason === "string" ? reason : stringify(reason));
    this.status = status;
    this.body = body;
  }
}

/**
 * Where a value has floats: it is one, all its elements or values have, some of its members have, or a name says where.
 * JSON has no number for a float that is not finite, so only this tells one from the text "NaN".
 */
export type Floats = true | readonly [Floats] | { readonly [member: string]: Floats } | string;

/** The name that stands for whichever type a value's `_type` names. */
const BY_TYPE = "_type";

export type Caller = <Result>(path: string, body: unknown, floats?: Floats) => Promise<Result>;

export function createCaller(options: ClientOptions, named: Readonly<Record<string, Floats>>): Caller {
  const base = String(options.url ?? "").replace(/\/+$/, "");
  return async <Result>(path: string, body: unknown, floats?: Floats): Promise<Result> => {
    const token = typeof options.token === "function" ? options.token() : options.token;
    const headers = { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) };
    const response = await (options.fetch ?? fetch)(base + path, { method: "POST", headers, body: stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new CallError(response.status, parseOrNull(text));
    const result = parse(text);
    return (floats && /"(NaN|-?Infinity)"/.test(text) ? withFloats(result, floats, named) : result) as Result;
  };
}

/** Starts a string that stands for a large int while `JSON` is at work. No other string can start so. */
function newMark(): string {
  return `int${Math.random()}${Math.random()}:`;
}

function stringify(value: unknown): string {
  const mark = newMark();
  const json = JSON.stringify(value ?? null, (_, each) => {
    if (typeof each === "bigint") return mark + each;
    return typeof each === "number" && !Number.isFinite(each) ? String(each) : each;
  });
  return json.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
}

function parse(json: string): unknown {
  if (!/\d{16}/.test(json)) return JSON.parse(json);
  const mark = newMark();
  const marked = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_, each) =>
    typeof each === "string" && each.startsWith(mark) ? BigInt(each.slice(mark.length)) : each,
  );
}

/** A proxy's error page is not JSON. */
function parseOrNull(json: string): unknown {
  try {
    return parse(json);
  } catch {
    return null;
  }
}

function withFloats(value: unknown, floats: Floats | undefined, named: Readonly<Record<string, Floats>>): unknown {
  if (floats === true) return typeof value === "string" ? Number(value) : value;
  if (floats === undefined || typeof value !== "object" || value === null) return value;
  const members = value as Record<string, unknown>;
  if (typeof floats === "string") {
    return withFloats(value, named[floats === BY_TYPE ? String(members._type) : floats], named);
  }
  const places = Array.isArray(floats) ? Object.keys(members).map((key) => [key, floats[0]]) : Object.entries(floats);
  for (const [key, inner] of places) members[key] = withFloats(members[key], inner, named);
  return value;
}
