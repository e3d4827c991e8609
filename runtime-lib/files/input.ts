// A window that moves through a file. Parsers scan `bytes` from `at`, and ask for `more` when they reach `end`.
import { ByteWindow } from "../parsing/bytes.ts";
import { fault } from "../values/error.ts";
import { Budget } from "./budget.ts";
import { SourceFile } from "./source-file.ts";

const CHUNK_SIZE = 64 << 10;
/** What all windows together may hold, so that readers that are left open do not add up. */
const MAX_WINDOW_BYTES = 32 << 20;
/** How far a window grows at once, so that a value past its limit is refused before it takes twice that. */
const MAX_STEP = 64 << 20;
/** Counted for each window besides its bytes. */
const OVERHEAD = 4096;

let windows: Budget<Input> | undefined;

export class Input extends ByteWindow {
  readonly file: SourceFile;
  /** The first byte that is still needed. */
  at = 0;
  /** Called before indexes into `bytes` lose their meaning. */
  beforeMove: (() => void) | undefined = undefined;
  /** The position of `bytes[0]`. */
  protected base = 0;
  /** The position of the first byte that has not been read. */
  protected next = 0;
  /** Whether its bytes may be taken from it, to be read again later. */
  protected budgeted: boolean;

  constructor(
    readonly path: string,
    protected readonly chunkSize: number = CHUNK_SIZE,
  ) {
    super(Buffer.alloc(1), 0);
    this.file = new SourceFile(path);
    this.budgeted = this.file.seekable;
  }

  /** The offset in the file of `at`. */
  get position(): number {
    return this.positionOf(this.at);
  }

  positionOf(index: number): number {
    return this.base + index;
  }

  seek(position: number): void {
    if (position < 0 || (position > this.file.size && position > this.file.measure())) {
      throw fault(`position ${position} is out of bounds for ${this.path}, which has ${this.file.size} bytes`);
    }
    this.beforeMove?.();
    const index = this.indexOf(position);
    if (index === undefined) this.empty(position);
    else this.at = index;
  }

  /** Drops what is before `at`, which becomes 0, and reads on. False at the end of the file, as it is now. */
  more(wanted = 0): boolean {
    this.beforeMove?.();
    const kept = this.end - this.at;
    // Twice the rest of the file leaves room for UTF-16, which may grow when it is decoded.
    const unread = this.file.seekable ? Math.max(this.file.size - this.next, 0) * 2 + 1024 : Number.POSITIVE_INFINITY;
    // Doubling keeps the cost linear for a parser that starts a long value over after each call.
    this.moveToFront(kept + Math.min(Math.max(this.chunkSize, Math.min(kept, MAX_STEP), wanted), unread));
    // A pipe comes in small pieces.
    const goal = this.file.seekable || kept <= this.chunkSize ? 0 : kept + Math.min(kept, MAX_STEP);
    while (this.load() && this.end < goal) {}
    this.bytes[this.end] = 0;
    return this.end > kept;
  }

  /** Whether `count` bytes from `at` on could be brought into the window. */
  fill(count: number): boolean {
    while (this.end - this.at < count) {
      if (!this.more(count - (this.end - this.at))) return false;
    }
    return true;
  }

  /** Where a position is in the window, if it is. */
  protected indexOf(position: number): number | undefined {
    return position >= this.base && position <= this.next ? position - this.base : undefined;
  }

  /** Reads into the room after `end`, and says whether anything came. */
  protected load(): boolean {
    const count = this.file.read(this.bytes, this.end, this.bytes.length - 1 - this.end, this.next);
    this.next += count;
    this.end += count;
    return count > 0;
  }

  protected moveToFront(capacity: number): void {
    const old = this.bytes;
    this.base = this.position;
    if (old.length <= capacity || old.length > 4 * (capacity + this.chunkSize)) {
      // The spare room saves a new buffer each time that a little more is kept.
      this.bytes = Buffer.allocUnsafeSlow(capacity + Math.min(capacity >> 3, this.chunkSize) + 1);
    }
    this.end = old.copy(this.bytes, 0, this.at, this.end);
    this.at = 0;
    this.bytes[this.end] = 0;
    this.mirror = "";
    windows ??= new Budget(MAX_WINDOW_BYTES, (input) => input.letGo());
    if (this.budgeted) windows.charge(this, this.bytes.length + OVERHEAD);
  }

  protected empty(position: number): void {
    this.bytes = Buffer.alloc(1);
    this.mirror = "";
    this.at = this.end = 0;
    this.base = this.next = position;
  }

  private letGo(): void {
    this.beforeMove?.();
    this.empty(this.position);
  }
}
