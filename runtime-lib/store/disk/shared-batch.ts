// A batch on its way to the bridge. Its pages go through shared memory, which is used again for the next one: cloning
// them would allocate each twice more.

import type { Batch } from "./page-store.ts";

export interface SharedBatch extends Omit<Batch, "pages"> {
  readonly memory: Uint8Array;
  /** The id and length of each page, in the order in which they lie in `memory`. */
  readonly layout: number[];
}

export function shareBatch({ pages, deletedPages, notes }: Batch, spare: Uint8Array | null): SharedBatch {
  let size = 0;
  for (const bytes of pages.values()) size += bytes.length;
  const memory =
    spare !== null && spare.length >= size ? spare : new Uint8Array(new SharedArrayBuffer(size + (size >>> 3)));
  const layout: number[] = [];
  // Unlike `set`, a Buffer's `fill` is a plain memcpy into shared memory too.
  const target = Buffer.from(memory.buffer);
  let end = 0;
  for (const [id, bytes] of pages) {
    target.fill(bytes, end, end + bytes.length);
    end += bytes.length;
    layout.push(id, bytes.length);
  }
  return { memory, layout, deletedPages, notes };
}

export function batchOf({ memory, layout, deletedPages, notes }: SharedBatch): Batch {
  const pages = new Map<number, Uint8Array>();
  for (let i = 0, end = 0; i < layout.length; i += 2) {
    pages.set(layout[i], memory.subarray(end, end + layout[i + 1]));
    end += layout[i + 1];
  }
  return { pages, deletedPages, notes };
}
