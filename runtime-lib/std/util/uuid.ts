import { nowInMicroseconds } from "../core/now.ts";
import { UuidBase } from "./uuid.gen.ts";

/** Version 7 has 12 bits after the millisecond, which we use for a finer clock. */
const TICKS_PER_MS = 4096n;

let lastTicks = 0n;

export class Uuid extends UuidBase {
  static v4(): string {
    return crypto.randomUUID();
  }

  static v7(): string {
    return withTimestamp(crypto.randomUUID());
  }
}

/** A version 4 identifier from four words of 32 random bits. */
export function uuidFrom(word: () => number): string {
  const digits = hex(word(), 8) + hex(word(), 8) + hex(word(), 8) + hex(word(), 8);
  const variant = hex(8 + (Number.parseInt(digits[16], 16) & 3), 1);
  const [start, end] = [`${digits.slice(0, 8)}-${digits.slice(8, 12)}`, `${digits.slice(17, 20)}-${digits.slice(20)}`];
  return `${start}-4${digits.slice(13, 16)}-${variant}${end}`;
}

/** Makes a version 7 identifier of a version 4 one, whose variant and last 62 bits stay. */
export function withTimestamp(random: string): string {
  // Threads share no counter: it is the fine clock that orders their identifiers among each other.
  const now = nowInMicroseconds();
  const ticks = BigInt(Math.floor(now / 1000)) * TICKS_PER_MS + (BigInt(now % 1000) * TICKS_PER_MS) / 1000n;
  lastTicks = ticks > lastTicks ? ticks : lastTicks + 1n;
  const digits = hex(lastTicks, 15);
  return `${digits.slice(0, 8)}-${digits.slice(8, 12)}-7${digits.slice(12)}${random.slice(18)}`;
}

function hex(value: number | bigint, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}
