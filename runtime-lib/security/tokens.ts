// Login tokens: `<user>.<generation>.<expiry>.<nonce>.<signature>`, signed with HMAC-SHA256.
import { type Account, ANONYMOUS } from "./accounts.ts";
import type { Directory } from "./directory.ts";

/** So many verified tokens are remembered, which spares their next requests the HMAC. */
const REMEMBERED = 4096;
const NONCE_BYTES = 12;

export interface Claims {
  readonly userId: number;
  readonly generation: number;
  /** Milliseconds since 1970. */
  readonly expires: number;
  readonly nonce: string;
}

export class Tokens {
  private readonly crypto = process.getBuiltinModule("node:crypto");
  private readonly verified = new Map<string, Claims>();

  constructor(private readonly key: Buffer) {}

  issue({ id, generation }: Pick<Account, "id" | "generation">, validityMs: number): string {
    const nonce = this.crypto.randomBytes(NONCE_BYTES).toString("base64url");
    const content = `${id}.${generation}.${Math.round(Date.now() + validityMs)}.${nonce}`;
    return `${content}.${this.sign(content)}`;
  }

  /** What a token says, if it is ours and still holds. */
  check(token: string, directory: Directory): Claims | undefined {
    const claims = this.verified.get(token) ?? this.verify(token);
    if (claims === undefined || claims.expires <= Date.now() || directory.isRevoked(claims.nonce)) return undefined;
    const user = directory.user(claims.userId);
    return user?.activated && user.id !== ANONYMOUS && user.generation === claims.generation ? claims : undefined;
  }

  private verify(token: string): Claims | undefined {
    const cut = token.lastIndexOf(".");
    const content = token.slice(0, cut);
    const [given, expected] = [Buffer.from(token.slice(cut + 1)), Buffer.from(this.sign(content))];
    if (given.length !== expected.length || !this.crypto.timingSafeEqual(given, expected)) return undefined;
    const [userId, generation, expires, nonce] = content.split(".");
    const claims = { userId: Number(userId), generation: Number(generation), expires: Number(expires), nonce };
    if (this.verified.size >= REMEMBERED) this.verified.clear();
    this.verified.set(token, claims);
    return claims;
  }

  private sign(content: string): string {
    return this.crypto.createHmac("sha256", this.key).update(content).digest("base64url");
  }
}
