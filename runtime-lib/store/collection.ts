// A node that is a tree of its own.

import type { ByteReader, ByteWriter } from "./encoding/bytes.ts";
import { Form, formOf, tagOf, writeHeader } from "./slots.ts";
import type { Pager } from "./tree/pager.ts";
import { type Attachment, Leaf } from "./tree/pages.ts";
import { Tree } from "./tree/tree.ts";

// A collection this small lives in its slot, so that a million of them are not a million pages.
const INLINE_ENTRIES = 64;
const INLINE_BYTES = 256;
const TINY_ENTRIES = 8;

/** It is the attachment of its slot, which lags behind it while it is dirty. */
export class Collection extends Tree implements Attachment {
  home: Leaf | null = null;
  /** For the layer above to keep what it has made of the tag. */
  meaning: unknown = null;

  constructor(
    pager: Pager,
    node: number,
    readonly tag: number,
    /** The list that it joins when it changes. */
    private readonly dirtyCollections: Collection[],
  ) {
    super(pager, node);
  }

  /** The collection in a slot, or null if that holds a record. */
  static read(pager: Pager, node: number, slot: ByteReader, dirtyCollections: Collection[]): Collection | null {
    const header = slot.varint();
    const form = formOf(header);
    if (form === Form.record) return null;
    const collection = new Collection(pager, node, tagOf(header), dirtyCollections);
    if (form !== Form.inline) {
      collection.size = slot.varint();
      collection.rootId = slot.varint();
      collection.mayOverflow = form === Form.pagedWithOverflow;
    } else if (slot.start < slot.end) {
      const leaf = Leaf.read(slot);
      leaf.host = collection;
      collection.root = leaf;
      collection.size = leaf.size;
      collection.mayOverflow = leaf.overflowPages().length > 0;
    }
    return collection;
  }

  /** The memory that it takes apart from pages. */
  get weight(): number {
    return 200 + (this.root?.weight ?? 0);
  }

  /** Whether it lives in its slot and has attachments. */
  get hasInlineAttachments(): boolean {
    return this.root instanceof Leaf && this.root.attachments !== null;
  }

  /** Whether it is about as cheap to read from its slot again as to keep. */
  get isTiny(): boolean {
    return this.size <= TINY_ENTRIES && !this.hasInlineAttachments;
  }

  /** Writes its pages, and its slot to `out`, which is empty. */
  writeSlot(out: ByteWriter): void {
    this.isDirty = false;
    const { root } = this;
    if (this.size === 0 || (root instanceof Leaf && root.size <= INLINE_ENTRIES)) {
      writeHeader(out, Form.inline, this.tag);
      if (!(root instanceof Leaf)) return;
      root.write(out);
      root.host = this;
      if (out.end <= INLINE_BYTES) return;
    }
    const rootId = this.writeOut();
    writeHeader(out.clear(), this.mayOverflow ? Form.pagedWithOverflow : Form.paged, this.tag);
    out.varint(this.size);
    out.varint(rootId);
  }

  override markDirty(): void {
    if (this.isDirty) return;
    this.isDirty = true;
    this.dirtyCollections.push(this);
  }
}
