// Goes through the written pages of a tree, past the cache.

import type { Root } from "./diff.ts";
import type { Pager } from "./pager.ts";
import { Leaf, type Page } from "./pages.ts";

/** Every page, parents first, leaves in the order of their keys. */
export function* pagesOf(pager: Pager, root: Root): Iterable<Page> {
  if (root === 0) return;
  const page = root instanceof Leaf ? root : pager.loadCopy(root);
  yield page;
  if (page instanceof Leaf) return;
  for (let i = 0; i < page.count; i++) yield* pagesOf(pager, page.ids.at(i));
}

export function* leavesOf(pager: Pager, root: Root): Iterable<Leaf> {
  for (const page of pagesOf(pager, root)) {
    if (page instanceof Leaf) yield page;
  }
}
