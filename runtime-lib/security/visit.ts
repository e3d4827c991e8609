// What the library needs to know of the HTTP request that is running on this thread.
import { GclError } from "../values/error.ts";
import type { Claims } from "./tokens.ts";

export interface Visit {
  /** Of the token that came with it. */
  readonly claims: Claims | undefined;
  /** Set where the caller asks the library about tasks directly, and may see only their own. */
  readonly seesOnlyOwnTasks: boolean;
  /** The token that the answer puts in the cookie; an empty one clears it. */
  cookie?: string;
}

/** Uncaught, this is a 401. */
export class LoginRefused extends GclError {
  constructor(message: string) {
    super(message, "forbidden");
  }
}

let visit: Visit | undefined;

export function currentVisit(): Visit | undefined {
  return visit;
}

export function duringVisit<T>(given: Visit | undefined, body: () => T): T {
  const outer = visit;
  visit = given;
  try {
    return body();
  } finally {
    visit = outer;
  }
}
