// Finding a file within a folder, and sending it.
import { promises as fs, type Stats } from "node:fs";
import { join, sep } from "node:path";
import { Refusal } from "../../tasks/failure.ts";
import type { Exchange } from "../exchange.ts";
import { mediaTypeOf } from "./media-types.ts";

export interface Found {
  /** Absolute, with no link left in it. */
  readonly path: string;
  readonly stats: Stats;
}

export function segmentsOf(path: string): string[] {
  return path.split("/").filter((segment) => segment !== "" && segment !== ".");
}

/** Null unless it is a file or a folder, and within `root` once links are followed. */
export async function findWithin(root: string, segments: readonly string[]): Promise<Found | null> {
  try {
    const [realRoot, path] = await Promise.all([fs.realpath(root), fs.realpath(join(root, ...segments))]);
    if (!(path + sep).startsWith(realRoot + sep)) return null;
    const stats = await fs.stat(path);
    return stats.isFile() || stats.isDirectory() ? { path, stats } : null;
  } catch {
    return null;
  }
}

export function notFound(): Refusal {
  return new Refusal(404, "there is no such file, and no exposed function at this path");
}

/** `name` decides the media type. */
export async function sendFile({ request, response }: Exchange, { path }: Found, name: string): Promise<void> {
  const file = await fs.open(path).catch(() => Promise.reject(notFound()));
  try {
    // Of the open file, since its name may have been given to a new one meanwhile.
    const { size, mtimeMs } = await file.stat();
    const etag = `"${size.toString(16)}-${Math.round(mtimeMs * 1000).toString(16)}"`;
    response.setHeader("etag", etag).setHeader("x-content-type-options", "nosniff");
    if (!response.hasHeader("cache-control")) response.setHeader("cache-control", "no-cache");
    if (request.headers["if-none-match"]?.includes(etag)) return void response.writeHead(304).end();
    response.writeHead(200, { "content-type": mediaTypeOf(name), "content-length": size });
    if (request.method === "HEAD" || size === 0) return void response.end();
    const { pipeline } = process.getBuiltinModule("node:stream/promises");
    await pipeline(file.createReadStream({ end: size - 1, autoClose: false }), response);
  } finally {
    await file.close();
  }
}
