// The Explorer's place on the server. Only the bundle of a program with `@library("explorer")` has this module.
import type { Exchange } from "../server/exchange.ts";
import { notFound } from "../server/files/disk.ts";
import { mounts } from "../server/mounts.ts";
import { ICON, PAGE, SCRIPT, STYLE, VERSION } from "./assets.gen.ts";
import { answerExplorer } from "./data/calls.ts";
import { BASE, PAGES } from "./protocol.ts";

/** Should stored text ever be taken for markup, it could still neither run nor send anything. */
const POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

export function mountExplorer(): void {
  mounts.set("explorer", { pages: sendAsset, permission: "debug", answer: answerExplorer });
}

function sendAsset({ request, response, path }: Exchange): void {
  const [type, text] = assetAt(path.slice(BASE.length));
  const etag = `"${VERSION}"`;
  const headers = { etag, "cache-control": "no-cache", "content-security-policy": POLICY };
  if (request.headers["if-none-match"] === etag) return void response.writeHead(304, headers).end();
  response.writeHead(200, {
    ...headers,
    "content-type": `${type}; charset=utf-8`,
    "content-length": Buffer.byteLength(text),
    "x-content-type-options": "nosniff",
  });
  response.end(text);
}

function assetAt(name: string): [type: string, text: string] {
  if (name === "app.js") return ["text/javascript", SCRIPT];
  if (name === "app.css") return ["text/css", STYLE];
  if (name === "icon.svg") return ["image/svg+xml", ICON];
  if (PAGES.some((page) => name === page || name === `${page}/`)) return ["text/html", PAGE];
  throw notFound();
}
