// The values that are not pages: the head, which a commit replaces, and lists of pages to delete after a crash.

import { ByteReader, ByteWriter } from "../encoding/bytes.ts";
import { seal, unseal } from "../encoding/checksum.ts";
import { damaged } from "../errors.ts";
import { checkFormat, FORMAT } from "./folder.ts";
import { emptyBatch, type PageStore } from "./page-store.ts";

export const HEAD_NOTE = "head";

/** Starts the name of every note that lists pages which the head does not reach. */
const LOOSE = "loose/";

/** Deletions go in batches of about this many. */
export const DELETIONS_PER_BATCH = 20_000;

/** The committed state of a store. */
export interface Head {
  /** Counts the commits. */
  readonly version: number;
  /** The root page of the node table, or 0 while that is empty. */
  readonly root: number;
  readonly nextPage: number;
  readonly nextNode: number;
  readonly nextDefinition: number;
  /** Estimates that decide when to compact: pages in use, and pages deleted since the last time. */
  readonly livePages: number;
  readonly deadPages: number;
}

const EMPTY_HEAD: Head = {
  version: 0,
  root: 0,
  nextPage: 1,
  nextNode: 1,
  nextDefinition: 1,
  livePages: 0,
  deadPages: 0,
};

/** `count` page ids from `first` on. */
export interface PageRange {
  readonly first: number;
  readonly count: number;
}

export function encodeHead(head: Head): Uint8Array {
  return seal(new ByteWriter(Buffer.from(JSON.stringify({ format: FORMAT, ...head }))));
}

export async function readHead(store: PageStore): Promise<Head> {
  const sealed = (await store.readNotes(HEAD_NOTE)).get(HEAD_NOTE);
  if (sealed === undefined) return EMPTY_HEAD;
  const content = unseal(sealed);
  if (content === null) throw damaged(store.location, "the record of its last commit fails its checksum");
  const { format, ...head } = JSON.parse(content.toString());
  checkFormat(format, `the graph in ${store.location}`);
  return head;
}

/** Starts the names of the notes of the ids that a transaction, with its children, has written pages under. */
export function reservationPrefix(transaction: number): string {
  return `${LOOSE}reserved/${transaction}/`;
}

export function reservationNote(transaction: number, range: PageRange): string {
  return `${reservationPrefix(transaction)}${range.first}`;
}

/** Names the note of the pages that a commit replaced, while a snapshot still needs them. */
export function replacementNote(version: number): string {
  return `${LOOSE}replaced/${version}`;
}

export function encodeRanges(ranges: Iterable<PageRange>): Uint8Array {
  const out = new ByteWriter();
  for (const { first, count } of ranges) {
    out.varint(first);
    out.varint(count);
  }
  return seal(out);
}

export function rangesOf(pages: readonly number[]): PageRange[] {
  const ranges: { first: number; count: number }[] = [];
  for (const id of Float64Array.from(pages).sort()) {
    const last = ranges.at(-1);
    if (last !== undefined && id <= last.first + last.count) last.count = id - last.first + 1;
    else ranges.push({ first: id, count: 1 });
  }
  return ranges;
}

/** The pages that a note lists. A damaged note lists none: wasting their room is the lesser harm. */
export function listedPages(note: Uint8Array): number[] {
  const input = new ByteReader(unseal(note) ?? Buffer.alloc(0));
  const pages: number[] = [];
  while (input.start < input.end) {
    const first = input.varint();
    const end = first + input.varint();
    for (let id = first; id < end; id++) pages.push(id);
  }
  return pages;
}

/**
 * Deletes what an interrupted process left behind, and gives the head to go on from. The ids of those pages are not
 * given out again: in a damaged file, LevelDB could miss the new page and find the old one, whose checksum is right.
 */
export async function recover(store: PageStore, head: Head): Promise<Head> {
  let recovered = head;
  for (const [name, note] of await store.readNotes(LOOSE)) {
    const pages = listedPages(note);
    const nextPage = pages.reduce((next, id) => Math.max(next, id + 1), recovered.nextPage);
    recovered = { ...recovered, nextPage, deadPages: recovered.deadPages + pages.length };
    while (pages.length > DELETIONS_PER_BATCH) {
      await store.write({ ...emptyBatch(), deletedPages: pages.splice(-DELETIONS_PER_BATCH) });
    }
    const last = { ...emptyBatch(), deletedPages: pages };
    last.notes.set(name, null).set(HEAD_NOTE, encodeHead(recovered));
    await store.write(last);
  }
  return recovered;
}
