// The Explorer's data calls, by name. Each checks its request, and runs inside a transaction that only reads.
import type { Query } from "../../server/mounts.ts";
import { Refusal } from "../../tasks/failure.ts";
import type { Box, Calls, Path } from "../protocol.ts";
import { browse } from "./browse.ts";
import { points } from "./points.ts";
import { functions, overview } from "./program.ts";
import { series } from "./series.ts";

const MAX_STEPS = 200;
const MAX_PAGE = 500;
const MAX_BUCKETS = 2000;
const MAX_MEASURES = 8;
/** Keys are 64-bit. */
const MAX_X = 2 ** 63;

type Request = Readonly<Record<string, unknown>>;

const CALLS: { readonly [Name in keyof Calls]: (request: Request) => ReturnType<Calls[Name]> } = {
  overview,
  functions,
  browse: (request) =>
    browse({
      path: pathIn(request.path),
      search: optional(request.search, (search) => (typeof search === "string" ? search : refuse("search", "text"))),
      offset: optional(request.offset, (offset) => Math.floor(within("offset", offset, 0, Number.MAX_SAFE_INTEGER))),
      limit: optional(request.limit, (limit) => Math.floor(within("limit", limit, 1, MAX_PAGE))),
    }),
  series: (request) =>
    series({
      path: pathIn(request.path),
      measures: listIn("measures", request.measures, MAX_MEASURES).map(pathIn),
      from: optional(request.from, (from) => within("from", from, -MAX_X, MAX_X)),
      to: optional(request.to, (to) => within("to", to, -MAX_X, MAX_X)),
      buckets: optional(request.buckets, (buckets) => Math.floor(within("buckets", buckets, 1, MAX_BUCKETS))),
    }),
  points: (request) => points({ path: pathIn(request.path), box: optional(request.box, boxIn) }),
};

/** From the JSON of a request to that of its answer. */
export function answerExplorer({ name, body }: Query): string {
  if (!Object.hasOwn(CALLS, name)) throw new Refusal(404, "the Explorer has no such call");
  return JSON.stringify(CALLS[name as keyof Calls](requestIn(body)));
}

function requestIn(body: string): Request {
  try {
    return { ...JSON.parse(body || "{}") };
  } catch {
    throw new Refusal(400, "the body is not JSON");
  }
}

function optional<T>(value: unknown, check: (value: unknown) => T): T | undefined {
  return value === undefined || value === null ? undefined : check(value);
}

function within(name: string, value: unknown, least: number, most: number): number {
  const fits = typeof value === "number" && value >= least && value <= most;
  return fits ? value : refuse(name, `a number from ${least} to ${most}`);
}

function listIn(name: string, value: unknown, most: number): unknown[] {
  return Array.isArray(value) && value.length <= most ? value : refuse(name, `a list of at most ${most}`);
}

function pathIn(value: unknown): Path {
  const steps = listIn("path", value, MAX_STEPS);
  return steps.every((step) => typeof step === "string") ? steps : refuse("path", "made of strings");
}

function boxIn(value: unknown): Box {
  const edge = (name: keyof Box, most: number): number => within(name, (value as Request)[name], -most, most);
  return { south: edge("south", 90), west: edge("west", 180), north: edge("north", 90), east: edge("east", 180) };
}

function refuse(name: string, expected: string): never {
  throw new Refusal(400, `\`${name}\` must be ${expected}`);
}
