// One thread's handle on a LevelDB database.
//
// It uses classic-level's native binding without the abstract-level classes around it, which take five times as long
// to load as the binding does. The binding is not a public interface, so package.json pins the exact version.

import { damaged, StoreError } from "../errors.ts";
import { reasonOf } from "./folder.ts";
import type { Batch } from "./page-store.ts";

type Operation = { type: "put"; key: Uint8Array; value: Uint8Array } | { type: "del"; key: Uint8Array };

interface Binding {
  db_init(): object;
  db_open(db: object, path: string, options: object): Promise<void>;
  db_close(db: object): Promise<void>;
  db_get_sync(db: object, flags: number, key: Uint8Array, snapshot: undefined): Buffer | undefined;
  db_compact_range(db: object, from: Uint8Array, to: Uint8Array): Promise<void>;
  batch_do(db: object, operations: Operation[], options: { sync: boolean }): Promise<void>;
  iterator_init(db: object, state: Uint8Array, options: object, snapshot: undefined): object;
  iterator_nextv(iterator: object, count: number): Promise<[Buffer, Buffer][]>;
  iterator_close(iterator: object): void;
}

/** The binding's flags for a key and a value that are buffers. Its cache is not filled: we keep decoded pages. */
const BUFFERS = 2 | 4;

// Notes sort after pages. A batch of new pages then overlaps no older file, and LevelDB moves it without rewriting.
const PAGE_PREFIX = "p".charCodeAt(0);
const NOTE_PREFIX = "s";
/** Sorts after the name of every note. */
const LAST_NOTE = "\xff";

/** An iterator writes its flags here through a bare pointer, so this must outlive every iterator. We never read it. */
const ITERATOR_STATE = new Uint8Array(1);

const FILE_BYTES = 4 << 20;
/** LevelDB's own minimum. */
const MIN_OPEN_FILES = 74;

/** What any thread needs to open a database. */
export interface LevelAddress {
  /** The real path: threads share a database only if they spell it alike. */
  readonly path: string;
  readonly location: string;
  readonly cacheBytes: number;
  /** Shared; its one cell is 1 once a write has failed. */
  readonly failed: Int32Array;
}

export class LevelDb {
  private readonly key = Buffer.allocUnsafeSlow(9);

  private constructor(
    private readonly binding: Binding,
    private readonly db: object,
    private readonly address: LevelAddress,
  ) {}

  /** The first handle in a process owns what the others share, so it must be the last to close. */
  static async open(address: LevelAddress): Promise<LevelDb> {
    // @ts-expect-error The binding has no declarations.
    const loaded = await import("classic-level/binding.js");
    const binding: Binding = loaded.default;
    const level = new LevelDb(binding, binding.db_init(), address);
    try {
      await binding.db_open(level.db, address.path, {
        multithreading: true,
        cacheSize: 0,
        writeBufferSize: FILE_BYTES,
        maxFileSize: FILE_BYTES,
        // Open files are mapped, and so count as the process's memory.
        maxOpenFiles: Math.min(MIN_OPEN_FILES + Math.floor(address.cacheBytes / FILE_BYTES), 900),
      });
    } catch (error) {
      await level.close();
      throw openFailure(error, address.location);
    }
    return level;
  }

  readPage(id: number): Uint8Array | undefined {
    try {
      return this.binding.db_get_sync(this.db, BUFFERS, pageKey(this.key, id), undefined);
    } catch (error) {
      throw damaged(this.address.location, `page ${id} cannot be read (${reasonOf(error)})`);
    }
  }

  async readNotes(prefix: string): Promise<Map<string, Uint8Array>> {
    const range = {
      gte: noteKey(prefix),
      lt: noteKey(prefix + LAST_NOTE),
      keyEncoding: "buffer",
      valueEncoding: "buffer",
    };
    const iterator = this.binding.iterator_init(this.db, ITERATOR_STATE, range, undefined);
    const notes = new Map<string, Uint8Array>();
    try {
      for (;;) {
        const entries = await this.binding.iterator_nextv(iterator, 1000);
        if (entries.length === 0) return notes;
        for (const [key, value] of entries) notes.set(key.toString("latin1", NOTE_PREFIX.length), value);
      }
    } catch (error) {
      throw damaged(this.address.location, `its files cannot be read (${reasonOf(error)})`);
    } finally {
      this.binding.iterator_close(iterator);
    }
  }

  /**
   * Every batch is synced, early pages too: syncing a commit does not sync the log files before its own. And no batch
   * follows a failed one, since LevelDB would append it to a torn record, where the next start cannot find it.
   */
  async write(batch: Batch): Promise<void> {
    const { failed, location } = this.address;
    let reason = "an earlier write failed";
    try {
      if (Atomics.load(failed, 0) === 0) await this.binding.batch_do(this.db, operationsOf(batch), { sync: true });
    } catch (error) {
      Atomics.store(failed, 0, 1);
      reason = reasonOf(error);
    }
    if (Atomics.load(failed, 0) === 0) return;
    throw new StoreError(
      "unwritable",
      `cannot write to the graph in ${location}: ${reason}. What was committed before is safe; ` +
        "remove the cause and start the program again",
    );
  }

  /**
   * LevelDB rewrites a file of its lowest level only if a newer one overlaps it, and the file that it makes of its log
   * may go straight to that level, deleted pages and all. So the log is emptied first, and then given two deletions
   * that span all keys.
   */
  async compact(): Promise<void> {
    const [below, above] = [Uint8Array.of(0), Uint8Array.of(0xff)];
    await this.binding.db_compact_range(this.db, below, below);
    await this.write({ pages: new Map(), deletedPages: [0], notes: new Map([[LAST_NOTE, null]]) });
    await this.binding.db_compact_range(this.db, below, above);
  }

  close(): Promise<void> {
    return this.binding.db_close(this.db);
  }
}

function pageKey(key: Buffer, id: number): Buffer {
  key[0] = PAGE_PREFIX;
  key.writeUInt32BE(Math.floor(id / 2 ** 32), 1);
  key.writeUInt32BE(id >>> 0, 5);
  return key;
}

function noteKey(name: string): Buffer {
  return Buffer.from(NOTE_PREFIX + name, "latin1");
}

function operationsOf({ pages, deletedPages, notes }: Batch): Operation[] {
  const operations: Operation[] = [];
  for (const [id, value] of pages) operations.push({ type: "put", key: pageKey(Buffer.allocUnsafe(9), id), value });
  for (const id of deletedPages) operations.push({ type: "del", key: pageKey(Buffer.allocUnsafe(9), id) });
  for (const [name, value] of notes) {
    operations.push(value === null ? { type: "del", key: noteKey(name) } : { type: "put", key: noteKey(name), value });
  }
  return operations;
}

function openFailure(error: unknown, location: string): StoreError {
  const { code, message } = error as { code?: string; message: string };
  if (code === "LEVEL_LOCKED") {
    return new StoreError(
      "locked",
      `the graph in ${location} is in use by another process; stop that one, or choose another folder with --data`,
    );
  }
  if (code === "LEVEL_IO_ERROR" && !/No such file/i.test(message)) {
    return new StoreError("unwritable", `cannot open the graph in ${location}: ${reasonOf(error)}`);
  }
  return damaged(location, `LevelDB cannot open it (${message.replace(/\S*[\\/]/g, "")})`);
}
