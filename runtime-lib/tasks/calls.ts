// An entry point to be run, and what runs it.
import type { Actor, Effects } from "./entry.ts";
import type { Stopper } from "./stopper.ts";

/** What a call does, inside its transaction. For the pool, its input and output can be cloned. */
export type Routine<I = never, O = unknown> = (input: I) => O;

export interface Call<I = never, O = unknown> {
  readonly routine: Routine<I, O>;
  readonly input: I;
  readonly actor: Actor;
  /** The function that it calls, for messages. */
  readonly name: string;
  /** Tasks have threads of their own, so that they never hold up a request. */
  readonly isTask?: boolean;
  /** Counts from when it starts; 0 or none for no limit. */
  readonly timeoutMs?: number;
  /** It may write, but nothing of that is committed. */
  readonly dropsWrites?: boolean;
  readonly stopper?: Stopper;
  /** Hears when it starts, and when it starts or ceases to wait for jobs. */
  readonly onState?: (state: "running" | "await") => void;
}

export interface Done<O = unknown> {
  readonly output: O;
  readonly effects: Effects;
  /** It wrote, and `dropsWrites` was set. */
  readonly droppedWrites: boolean;
}

export interface Executor {
  /** Runs a call until it has committed, again if it conflicts. Its effects are left to the caller. */
  execute<I, O>(call: Call<I, O>): Promise<Done<O>>;
  /** No call may be under way. */
  close(): Promise<void>;
}
