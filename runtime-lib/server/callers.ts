// Who a request comes from.
import { ANONYMOUS } from "../security/accounts.ts";
import type { Directory } from "../security/directory.ts";
import type { SecurityStore } from "../security/store.ts";
import type { Claims } from "../security/tokens.ts";
import { Refusal } from "../tasks/failure.ts";
import { type Exchange, isReading } from "./exchange.ts";
import type { ServerOptions } from "./options.ts";

const COOKIE = /(?:^|;)\s*greycat=([^;\s]+)/g;

export interface Caller {
  readonly userId: number;
  readonly permissions: ReadonlySet<string>;
  /** Of the token that told who it is. */
  readonly claims: Claims | undefined;
}

export class Callers {
  constructor(
    private readonly security: SecurityStore,
    private readonly options: ServerOptions,
  ) {}

  /** Roles are looked up each time, so a change holds from the next request on. */
  identify(exchange: Exchange): Caller {
    const { directory } = this.security;
    const claims = this.options.userId === null ? this.claimsOf(exchange, directory) : undefined;
    const userId = this.options.userId ?? claims?.userId ?? ANONYMOUS;
    return { userId, permissions: directory.permissionsOf(userId), claims };
  }

  /** Moves a token in the address of a GET to the cookie, so that a link can log a browser in. */
  acceptLink(exchange: Exchange): void {
    const token = tokenInLink(exchange);
    if (token === null) return;
    exchange.response.setHeader("referrer-policy", "no-referrer");
    if (this.security.tokens.check(token, this.security.directory)) this.setCookie(exchange, token);
  }

  /** An empty token clears the cookie. */
  setCookie({ request, response }: Exchange, token: string): void {
    const seconds = token === "" ? 0 : Math.ceil(this.options.validityMs / 1000);
    const secure = /^https\b/i.test(String(request.headers["x-forwarded-proto"])) ? "; Secure" : "";
    response.setHeader(
      "set-cookie",
      `greycat=${token}; HttpOnly; SameSite=Strict; Path=/; Max-Age=${seconds}${secure}`,
    );
  }

  private claimsOf(exchange: Exchange, directory: Directory): Claims | undefined {
    const { authorization, cookie } = exchange.request.headers;
    const tokens = [authorization?.replace(/^Bearer +/i, ""), tokenInLink(exchange)];
    if (cookie !== undefined) tokens.push(...Array.from(cookie.matchAll(COOKIE), ([, token]) => token));
    for (const token of tokens) {
      const claims = token ? this.security.tokens.check(token, directory) : undefined;
      if (claims !== undefined) return claims;
    }
    return undefined;
  }
}

function tokenInLink(exchange: Exchange): string | null {
  return exchange.query !== "" && isReading(exchange) ? new URLSearchParams(exchange.query).get("authorization") : null;
}

/** Throws unless the caller has one of the permissions. */
export function demand(caller: Caller, permissions: readonly string[]): void {
  if (permissions.some((permission) => caller.permissions.has(permission))) return;
  throw denial(caller, `this needs the permission ${permissions.map((name) => `\`${name}\``).join(" or ")}`);
}

export function denial({ userId }: Caller, reason: string): Refusal {
  return userId === ANONYMOUS ? new Refusal(401, `${reason}; log in first`) : new Refusal(403, reason);
}
