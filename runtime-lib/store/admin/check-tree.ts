// Checks the structure of a tree, and goes on past what is damaged.

import { StoreError } from "../errors.ts";
import type { Key } from "../tree/columns.ts";
import type { Root } from "../tree/diff.ts";
import type { Pager } from "../tree/pager.ts";
import { heightOf, Leaf, type Page } from "../tree/pages.ts";
import { Overflow } from "../tree/records.ts";

/** What a page's parent says of it. Keys are at least `low` and below `high`. */
interface Promised {
  readonly size?: number;
  readonly height?: number;
  readonly low?: Key;
  readonly high?: Key;
}

export class TreeCheck {
  pages = 0;

  constructor(
    private readonly pager: Pager,
    private readonly report: (problem: string) => void,
  ) {}

  /** Gives the leaves that could be read. */
  *leaves(root: Root, promised: Promised = {}): Iterable<Leaf> {
    const page = root === 0 ? null : root instanceof Leaf ? root : this.attempt(() => this.pager.loadCopy(root));
    if (page === null) return;
    const flaw = flawOf(page, promised);
    if (flaw !== null) this.report(`${root === page ? "its slot" : `page ${page.id}`} ${flaw}`);
    if (page instanceof Leaf) {
      for (const id of page.overflowPages()) this.attempt(() => this.pager.loadOverflow(new Overflow(id)));
      yield page;
      return;
    }
    for (let i = 0; i < page.count; i++) {
      yield* this.leaves(page.ids.at(i), {
        size: page.sizes.at(i),
        height: page.height - 1,
        low: i > 0 ? page.keys.at(i - 1) : promised.low,
        high: i < page.count - 1 ? page.keys.at(i) : promised.high,
      });
    }
  }

  private attempt<T>(read: () => T): T | null {
    this.pages++;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      this.report(error.detail ?? error.message);
      return null;
    }
  }
}

function flawOf(page: Page, { size, height, low, high }: Promised): string | null {
  const { keys } = page;
  if (page.size === 0) return "is empty";
  if (size !== undefined && page.size !== size) return `has ${page.size} entries, where ${size} were counted`;
  if (height !== undefined && heightOf(page) !== height) return "is at the wrong level of its tree";
  for (let i = 0; i < keys.length; i++) {
    const key = keys.at(i);
    const isOutside = (low !== undefined && key < low) || (high !== undefined && key >= high);
    if (isOutside || (i > 0 && !(keys.at(i - 1) < key))) return "has keys that are out of order";
  }
  return null;
}
