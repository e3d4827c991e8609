/** Why the store could not do what it was asked. */
export type Fault = "locked" | "foreign" | "newer-format" | "damaged" | "unwritable" | "conflict" | "limit" | "closed";

/** A failure of the store, with a message that is meant for the user. */
export class StoreError extends Error {
  constructor(
    readonly code: Fault,
    message: string,
    /** For damage: what is wrong, without the advice. */
    readonly detail?: string,
  ) {
    super(message);
  }
}

export function damaged(location: string, what: string): StoreError {
  return new StoreError("damaged", `the graph in ${location} is damaged: ${what}; restore it from a backup`, what);
}

/** Whether a commit failed only because another transaction wrote one of its nodes first. */
export function isConflict(error: unknown): boolean {
  return error instanceof StoreError && error.code === "conflict";
}
