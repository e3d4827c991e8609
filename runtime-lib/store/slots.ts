// The node table is a tree from ids to slots. This is what its keys and entries mean.

import { ByteReader, type ByteWriter, type Span } from "./encoding/bytes.ts";
import type { Root } from "./tree/diff.ts";
import type { Pager } from "./tree/pager.ts";
import { Leaf } from "./tree/pages.ts";
import { type Entry, Overflow } from "./tree/records.ts";

/**
 * Nodes have the ids from 1 up. Definitions have the negative ids down to this one; each is written once and never
 * changes, so two transactions may both write it. Named roots have the ids below.
 */
export const LAST_DEFINITION = -(2 ** 32);

export function isDefinition(id: number): boolean {
  return id < 0 && id >= LAST_DEFINITION;
}

/** What follows a slot's header. */
export const Form = {
  /** One record. */
  record: 0,
  /** A small collection: its only leaf, or nothing if it is empty. */
  inline: 1,
  /** A collection: its size and root page. */
  paged: 2,
  /** The same, when some of its records may have pages to themselves. */
  pagedWithOverflow: 3,
} as const;

/** A slot starts with its form and a tag, which is a number for the layer above. */
export function writeHeader(out: ByteWriter, form: number, tag: number): void {
  out.varint(tag * 4 + form);
}

export function formOf(header: number): number {
  return header & 3;
}

export function tagOf(header: number): number {
  return header >>> 2;
}

/** The bytes of an entry that is no number. */
export function recordOf(pager: Pager, entry: Entry): ByteReader {
  if (entry instanceof Overflow) return pager.loadOverflow(entry);
  const { bytes, start, end } = entry as Span;
  return new ByteReader(bytes, start, end);
}

/** A slot, read apart from any transaction's own state. */
export type Slot =
  | { readonly tag: number; readonly record: ByteReader }
  | { readonly tag: number; readonly record: null; readonly root: Root; readonly size: number };

export function readSlot(pager: Pager, entry: Entry): Slot {
  const input = recordOf(pager, entry);
  const header = input.varint();
  const tag = tagOf(header);
  if (formOf(header) === Form.record) return { tag, record: input };
  if (formOf(header) !== Form.inline) return { tag, record: null, size: input.varint(), root: input.varint() };
  if (input.start === input.end) return { tag, record: null, size: 0, root: 0 };
  const root = Leaf.read(input);
  return { tag, record: null, size: root.size, root };
}
