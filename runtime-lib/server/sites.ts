// Keeps other web sites from using a visitor's browser against the server.
import { Refusal } from "../tasks/failure.ts";
import { type Exchange, isReading } from "./exchange.ts";
import type { ServerOptions } from "./options.ts";

const IP_ADDRESS = /^(\d{1,3}(\.\d{1,3}){3}|\[[0-9a-f:.]+\])$/;
const LOOPBACK = /^(127\.|::1$|::ffff:127\.)/;

export class SiteGuard {
  /** Null where any name will do. */
  private readonly hostNames: ReadonlySet<string> | null;
  /** Nearly every request has the same `Host` as the one before. */
  private admittedHost: string | undefined;

  constructor(
    private readonly options: ServerOptions,
    boundAddress: string,
  ) {
    // A site can point its own name at this machine, and so reach a server that trusts whoever reaches it.
    const trustsItsNetwork = options.userId !== null || LOOPBACK.test(boundAddress);
    const names = [
      "localhost",
      options.host.toLowerCase(),
      ...options.origins.map((origin) => new URL(origin).hostname),
    ];
    this.hostNames = trustsItsNetwork ? new Set(names) : null;
  }

  /** Throws for another site. Gives true if it has answered the request itself, which was a CORS preflight. */
  screen(exchange: Exchange): boolean {
    const { host, origin, "sec-fetch-site": site } = exchange.request.headers;
    if (host !== undefined && host !== this.admittedHost) this.checkHost(host);
    if (this.options.origins.length > 0) exchange.response.setHeader("vary", "origin");
    if (origin !== undefined && this.options.origins.includes(origin)) return admit(exchange, origin);
    if (isReading(exchange) || (site !== "cross-site" && (origin === undefined || isSameHost(origin, host))))
      return false;
    throw new Refusal(403, "this request comes from another site; --origins lists the sites that may call");
  }

  private checkHost(host: string): void {
    const name = host.toLowerCase().replace(/:\d*$/, "");
    if (this.hostNames !== null && !this.hostNames.has(name) && !IP_ADDRESS.test(name)) {
      throw new Refusal(
        403,
        "the server does not answer under this host name; --origins lists the sites that it serves",
      );
    }
    this.admittedHost = host;
  }
}

function isSameHost(origin: string, host: string | undefined): boolean {
  if (!URL.canParse(origin)) return false;
  const url = new URL(origin);
  // With the origin's scheme, so that a port that is left out means the same in both.
  const ours = `${url.protocol}//${host}`;
  return URL.canParse(ours) && new URL(ours).host === url.host;
}

function admit({ request, response }: Exchange, origin: string): boolean {
  response.setHeader("access-control-allow-origin", origin);
  response.setHeader("access-control-allow-credentials", "true");
  if (request.method !== "OPTIONS") return false;
  response.writeHead(204, {
    "access-control-allow-methods": "GET, HEAD, POST, PUT, DELETE",
    "access-control-allow-headers": request.headers["access-control-request-headers"] ?? "",
    "access-control-max-age": "600",
  });
  response.end();
  return true;
}
