// The time that `at (t) { … }` sets.

import type { Time } from "../values/time.ts";

let innermost: Time | null = null;

/** Gives what `leaveAt` needs. */
export function enterAt(time: Time | null): Time | null {
  const outer = innermost;
  innermost = time;
  return outer;
}

export function leaveAt(outer: Time | null): void {
  innermost = outer;
}

/** The time of the innermost running `at`, or null. */
export function timeInForce(): Time | null {
  return innermost;
}
