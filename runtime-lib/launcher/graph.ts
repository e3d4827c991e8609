import { endEntry } from "../host/entry.ts";
import type { Invocation } from "./commands.ts";

/** Runs one entry point as a transaction. */
export type Transact = <T>(body: () => T) => Promise<T>;

/** Lends `work` the graph of an invocation. */
export async function withGraph<T>(_: Invocation, work: (transact: Transact) => Promise<T>): Promise<T> {
  return work(async (body) => {
    try {
      return body();
    } finally {
      endEntry();
    }
  });
}
