// Where a built-in library puts pages of its own. Its data needs nothing here: the `@expose` functions of every library
// that a program uses are served, under their `@permission`.
import type { Exchange } from "./exchange.ts";

/** Answers a GET or HEAD from anyone. What it throws, a `Refusal` above all, becomes the answer. */
export type Pages = (exchange: Exchange) => void | Promise<void>;

const mounts = new Map<string, Pages>();

/** Puts pages at `/<name>/`, for the programs that have `@library(name)`. Root's first link then leads there. */
export function mountPages(name: string, pages: Pages): void {
  mounts.set(name, pages);
}

export function mountsOf(libraries: readonly string[]): Map<string, Pages> {
  return new Map([...mounts].filter(([name]) => libraries.includes(name)));
}
