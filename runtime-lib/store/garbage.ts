// Pages that the latest state no longer reaches, on their way to being deleted.

import { DELETIONS_PER_BATCH, encodeRanges, rangesOf, replacementNote } from "./disk/notes.ts";
import type { Batch } from "./disk/page-store.ts";

interface Heap {
  /** The first version that does not reach these pages. */
  readonly version: number;
  readonly pages: number[];
  /** The note on disk that lists them. */
  readonly note: string;
}

export class Garbage {
  /** Replaced by commits that are not in a batch yet. */
  private fresh: number[] = [];
  private freshVersion = 0;
  /** In the order of their versions. */
  private readonly noted: Heap[] = [];

  /** Adds a page that the commit of `version` replaced. */
  add(page: number, version: number): void {
    this.fresh.push(page);
    this.freshVersion = version;
  }

  /** Adds pages that no version ever reached. */
  addStranded(pages: number[], note: string): void {
    this.noted.unshift({ version: 0, pages, note });
  }

  /** How many pages could be deleted while a snapshot of version `oldest` is in use, counting up to `enough`. */
  countDue(oldest: number, enough: number): number {
    let count = 0;
    for (const heap of this.noted) {
      if (heap.version > oldest || count >= enough) break;
      count += heap.pages.length;
    }
    return count;
  }

  /** Has `batch` delete what no snapshot needs, and note the rest, so that it is deleted after a crash too. */
  collectInto(batch: Batch, oldest: number): void {
    const pages = this.fresh;
    this.fresh = [];
    if (this.freshVersion <= oldest && pages.length <= DELETIONS_PER_BATCH) {
      for (const id of pages) batch.deletedPages.push(id);
    } else if (pages.length > 0) {
      const note = replacementNote(this.freshVersion);
      batch.notes.set(note, encodeRanges(rangesOf(pages)));
      this.noted.push({ version: this.freshVersion, pages, note });
    }
    while (this.noted.length > 0 && this.noted[0].version <= oldest) {
      const room = DELETIONS_PER_BATCH - batch.deletedPages.length;
      if (room <= 0) return;
      const heap = this.noted[0];
      for (const id of heap.pages.splice(-room)) batch.deletedPages.push(id);
      if (heap.pages.length === 0) batch.notes.set(this.noted.shift()!.note, null);
    }
  }
}
