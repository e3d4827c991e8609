// The differences between two versions of a tree. The pages that they share are never read, so the cost follows the
// size of the change.

import type { Key } from "./columns.ts";
import type { Pager } from "./pager.ts";
import { Leaf, type Page, UNWRITTEN } from "./pages.ts";
import { type Entry, sameEntry } from "./records.ts";

/** An entry that was added, changed or removed. */
export interface Difference {
  readonly key: Key;
  readonly before: Entry | undefined;
  readonly after: Entry | undefined;
}

/** The id of a root page, a leaf that lives in a slot, or 0 for an empty tree. */
export type Root = number | Leaf;

/** How far one version has been gone through. */
class Side {
  /** The pages still to come, the next one last. */
  private readonly ahead: { readonly id: number; readonly height: number }[] = [];
  private leaf: Leaf | null = null;
  private index = 0;
  readonly opened = new Set<number>();

  constructor(
    private readonly pager: Pager,
    root: Root,
  ) {
    if (root instanceof Leaf) this.open(root);
    else if (root !== 0) this.ahead.push({ id: root, height: Infinity });
  }

  /** The next page, unless entries of an open leaf come first. */
  get page(): { readonly id: number; readonly height: number } | undefined {
    return this.leaf === null ? this.ahead.at(-1) : undefined;
  }

  get key(): Key | undefined {
    return this.leaf?.keys.at(this.index);
  }

  skipPage(): void {
    this.ahead.pop();
  }

  openPage(): void {
    this.open(this.pager.loadCopy(this.ahead.pop()!.id));
  }

  takeEntry(): Entry {
    const leaf = this.leaf!;
    const entry = leaf.entryAt(this.index++);
    if (this.index === leaf.size) this.leaf = null;
    return entry;
  }

  private open(page: Page): void {
    if (page.id !== UNWRITTEN) this.opened.add(page.id);
    if (page instanceof Leaf) {
      this.leaf = page;
      this.index = 0;
    } else {
      for (let i = page.count - 1; i >= 0; i--) this.ahead.push({ id: page.ids.at(i), height: page.height - 1 });
    }
  }
}

/** Gives the differences in the order of their keys, once. */
export class TreeDiff implements Iterable<Difference> {
  private readonly before: Side;
  private readonly after: Side;

  constructor(pager: Pager, before: Root, after: Root) {
    this.before = new Side(pager, before);
    this.after = new Side(pager, after);
  }

  *[Symbol.iterator](): Iterator<Difference> {
    for (;;) {
      this.passSharedPages();
      const old = this.before.key;
      const now = this.after.key;
      if (old === undefined && now === undefined) return;
      const key = old === undefined || (now !== undefined && now < old) ? now! : old;
      const before = old === key ? this.before.takeEntry() : undefined;
      const after = now === key ? this.after.takeEntry() : undefined;
      if (before === undefined || after === undefined || !sameEntry(before, after)) yield { key, before, after };
    }
  }

  /** Once all differences have been given: the pages of the tree that only the later version has. */
  addedPages(): number[] {
    return [...this.after.opened].filter((id) => !this.before.opened.has(id));
  }

  /** Goes on until each side is at an entry or at its end. */
  private passSharedPages(): void {
    for (;;) {
      const old = this.before.page;
      const now = this.after.page;
      if (old === undefined && now === undefined) return;
      if (old?.id === now?.id) {
        this.before.skipPage();
        this.after.skipPage();
        continue;
      }
      // The taller page is opened first, since the other may be somewhere below it.
      const tallest = Math.max(old?.height ?? -1, now?.height ?? -1);
      if (old?.height === tallest) this.before.openPage();
      if (now?.height === tallest) this.after.openPage();
    }
  }
}
