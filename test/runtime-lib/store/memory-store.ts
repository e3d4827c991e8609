// A page store in memory, which can be made to fail, and helpers to drive a database on it.
import { Database } from "../../../runtime-lib/store/database.ts";
import { readHead, recover } from "../../../runtime-lib/store/disk/notes.ts";
import type { Batch, PageStore } from "../../../runtime-lib/store/disk/page-store.ts";
import { StoreError } from "../../../runtime-lib/store/errors.ts";
import { NodeTable } from "../../../runtime-lib/store/node-table.ts";
import { readSlot } from "../../../runtime-lib/store/slots.ts";
import type { Root } from "../../../runtime-lib/store/tree/diff.ts";
import { Leaf } from "../../../runtime-lib/store/tree/pages.ts";
import { pagesOf } from "../../../runtime-lib/store/tree/walk.ts";

export class MemoryStore implements PageStore {
  readonly location = "memory";
  readonly pages = new Map<number, Uint8Array>();
  readonly notes = new Map<string, Uint8Array>();
  writes = 0;
  reads = 0;
  /** The number of the first write that fails; all later ones do too, as after a crash. */
  failsFrom = Infinity;
  /** Whether that first write reaches the disk although it is reported as failed. */
  failedWriteLands = false;

  readPage(id: number) {
    this.reads++;
    return this.pages.get(id);
  }

  /** The write happens as late as it may. */
  startWrite(batch: Batch) {
    return () => this.apply(batch);
  }

  async write(batch: Batch) {
    await new Promise((resolve) => setImmediate(resolve));
    this.apply(batch);
  }

  async readNotes(prefix: string) {
    return new Map([...this.notes].filter(([name]) => name.startsWith(prefix)));
  }

  committed() {}
  async compact() {}
  async close() {}

  private apply({ pages, deletedPages, notes }: Batch) {
    const write = ++this.writes;
    if (write < this.failsFrom || (write === this.failsFrom && this.failedWriteLands)) {
      for (const [id, bytes] of pages) this.pages.set(id, bytes);
      for (const id of deletedPages) this.pages.delete(id);
      for (const [name, bytes] of notes) {
        if (bytes === null) this.notes.delete(name);
        else this.notes.set(name, bytes);
      }
    }
    if (write >= this.failsFrom) throw new StoreError("unwritable", "no space left on device");
  }
}

export async function openDatabase(store: MemoryStore) {
  return new Database(store, await recover(store, await readHead(store)));
}

export function tableOn(database: Database, cacheBytes = 1 << 20) {
  return new NodeTable(database.store, database.ids, cacheBytes);
}

/** The ids of the pages that the latest state reaches. */
export async function reachedPages(database: Database) {
  const snapshot = database.begin();
  const table = tableOn(database);
  table.begin(snapshot);
  const ids: number[] = [];
  function visit(root: Root, isTable: boolean) {
    for (const page of pagesOf(table.pager, root)) {
      if (page.id !== 0) ids.push(page.id);
      if (!(page instanceof Leaf)) continue;
      ids.push(...page.overflowPages());
      for (let i = 0; isTable && i < page.size; i++) {
        const slot = readSlot(table.pager, page.entryAt(i));
        if (slot.record === null) visit(slot.root, false);
      }
    }
  }
  visit(snapshot.root, true);
  await database.abort(snapshot, false);
  return ids.sort((a, b) => a - b);
}

/** Closes a database, and checks that its store holds exactly the pages that are in use. */
export async function closeWithoutLeaks(database: Database) {
  const reached = await reachedPages(database);
  await database.close();
  const store = database.store as MemoryStore;
  expect([...store.pages.keys()].sort((a, b) => a - b)).toEqual(reached);
  expect([...store.notes.keys()].filter((name) => name !== "head")).toEqual([]);
}
