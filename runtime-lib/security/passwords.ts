// Passwords are kept as `scrypt$<cost>$<salt>$<hash>`, so that the cost can rise while older hashes stay valid.

const COST = 2 ** 15;
const BLOCK_SIZE = 8;
const SALT_BYTES = 16;
const HASH_BYTES = 32;

/** Checked in place of a missing hash, so that an unknown name takes as long as a wrong password. */
const NO_PASSWORD = `scrypt$${COST}$$`;

export function hashPassword(password: string): string {
  const salt = process.getBuiltinModule("node:crypto").randomBytes(SALT_BYTES).toString("base64url");
  return `scrypt$${COST}$${salt}$${derive(password, salt, COST).toString("base64url")}`;
}

export function passwordMatches(password: string, stored: string = NO_PASSWORD): boolean {
  const [, cost, salt, hash] = stored.split("$");
  const [derived, expected] = [derive(password, salt, Number(cost)), Buffer.from(hash, "base64url")];
  return expected.length === HASH_BYTES && process.getBuiltinModule("node:crypto").timingSafeEqual(derived, expected);
}

/** By convention, a password is the SHA-256 of what the person types. */
export function passwordOfTyped(typed: string): string {
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(typed).digest("hex");
}

function derive(password: string, salt: string, cost: number): Buffer {
  const options = { N: cost, r: BLOCK_SIZE, maxmem: 256 * cost * BLOCK_SIZE };
  return process.getBuiltinModule("node:crypto").scryptSync(password, salt, HASH_BYTES, options);
}
