// The static files, which anyone may read.
import type { Exchange } from "../exchange.ts";
import { findWithin, notFound, segmentsOf, sendFile } from "./disk.ts";

const INDEX = "index.html";

export async function serveStatic(exchange: Exchange, webroot: string): Promise<void> {
  const { path, query, response } = exchange;
  const segments = segmentsOf(path);
  const found = segments.some((segment) => segment.startsWith(".")) ? null : await findWithin(webroot, segments);
  if (found?.stats.isFile()) return sendFile(exchange, found, segments.at(-1)!);
  const index = found && (await findWithin(webroot, [...segments, INDEX]));
  if (!index?.stats.isFile()) throw notFound();
  if (path.endsWith("/")) return sendFile(exchange, index, INDEX);
  // Without the slash, the page's relative links would start from the folder above.
  const location = `/${segments.map((segment) => `${encodeURIComponent(segment)}/`).join("")}${query && `?${query}`}`;
  response.writeHead(302, { location, "content-length": 0 }).end();
}
