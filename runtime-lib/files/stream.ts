import type { Input } from "./input.ts";

/** The values of a file, one after another: what stands behind each kind of reader. */
export interface ValueStream<T = unknown> {
  /** After `next`, even one that failed, its `position` is where a later reader would go on. */
  readonly input: Input;
  hasNext(): boolean;
  /** Only right after `hasNext` was true. A value that fails is passed over. */
  next(): T;
  seek(position: number): void;
}
