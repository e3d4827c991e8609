// All that the store asks of a database.

/** Encoded pages by id. */
export type PageBytes = Map<number, Uint8Array>;

/** Changes that are made together or not at all. */
export interface Batch {
  readonly pages: PageBytes;
  readonly deletedPages: number[];
  /** Small named values; null deletes one. */
  readonly notes: Map<string, Uint8Array | null>;
}

export function emptyBatch(): Batch {
  return { pages: new Map(), deletedPages: [], notes: new Map() };
}

/** What a transaction needs, all of it synchronous. A failure is a `StoreError`. */
export interface PageAccess {
  /** Where the pages are, for messages. */
  readonly location: string;
  readPage(id: number): Uint8Array | undefined;
  /** Starts a durable write, and gives a function that blocks until it is done. */
  startWrite(batch: Batch): () => void;
}

/** What committing and housekeeping need besides. */
export interface PageStore extends PageAccess {
  /** Resolves when the batch would survive a power cut. */
  write(batch: Batch): Promise<void>;
  /** The notes whose names start with `prefix`. */
  readNotes(prefix: string): Promise<Map<string, Uint8Array>>;
  /** Hears that a commit is durable, before anyone else does. */
  committed(version: number): void;
  /** Gives the room of deleted pages back to the file system. */
  compact(): Promise<void>;
  close(): Promise<void>;
}
