import { FileError } from "../../files/errors.ts";
import type { ValueStream } from "../../files/stream.ts";
import type { Type } from "../../types/type.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { ReaderBase } from "./reader.gen.ts";

/** A stream, with the `pos` that a program sees and may set at any time. */
export abstract class Reader<T = unknown> extends ReaderBase<T> {
  private opened: ValueStream | undefined = undefined;
  /** The `pos` that the stream is at. */
  private streamPos: int | null = null;
  private nullAtEnd = false;

  /** For dialect 6's `new`: the reader, or null if its file cannot be opened. */
  protected static openNow<R extends Reader>(reader: R): R | null {
    reader.nullAtEnd = true;
    try {
      reader.stream();
      return reader;
    } catch (error) {
      if (error instanceof FileError) return null;
      throw error;
    }
  }

  read(): T {
    const stream = this.stream();
    if (!stream.hasNext()) return this.pastEnd() as T;
    try {
      return stream.next() as T;
    } finally {
      this.advance(stream);
    }
  }

  can_read(): boolean {
    return this.stream().hasNext();
  }

  available(): int {
    const stream = this.stream();
    return stream.hasNext() ? Math.max(stream.input.file.size - Number(this.pos ?? 0), 1) : 0;
  }

  get_pos(): int {
    return this.pos ?? 0;
  }

  set_pos(pos: int): void {
    const stream = this.stream();
    stream.seek(Number(pos));
    this.pos = this.streamPos = pos;
  }

  protected abstract open(): ValueStream;

  /** `T`, as values of it are held. */
  protected get valueType(): Type {
    return this.$type.slots[0];
  }

  protected stream(): ValueStream {
    this.opened ??= this.open();
    if (this.pos !== this.streamPos) {
      this.opened.seek(Number(this.pos ?? 0));
      this.streamPos = this.pos;
    }
    return this.opened;
  }

  /** Makes the next use open the file again, at `pos`. */
  protected reopen(): void {
    this.opened = undefined;
    this.streamPos = null;
  }

  protected advance(stream: ValueStream): void {
    this.pos = this.streamPos = stream.input.position;
  }

  protected pastEnd(): null {
    if (this.nullAtEnd) return null;
    throw fault(`nothing is left to read in ${this.path}; ask \`can_read()\` first`);
  }
}
