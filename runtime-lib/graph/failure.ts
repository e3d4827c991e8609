import { type Fault, StoreError } from "../store/errors.ts";
import { Abort, toGclError } from "../values/error.ts";

/** Ends a transaction that cannot go on. GCL's `catch` does not see it. */
export class GraphFailure extends Abort {
  constructor(
    message: string,
    /** Set if the store is what failed. */
    readonly code?: Fault,
  ) {
    super(message);
  }

  static from(thrown: unknown): Abort {
    if (thrown instanceof Abort) return thrown;
    if (thrown instanceof StoreError) return new GraphFailure(thrown.message, thrown.code);
    return new GraphFailure(toGclError(thrown).message);
  }
}
