import { FileError } from "../../files/errors.ts";
import { Output } from "../../files/output.ts";
import { toAny } from "../../values/float.ts";
import { WriterBase } from "./writer.gen.ts";

export abstract class Writer<T = unknown> extends WriterBase<T> {
  private opened: Output | undefined = undefined;

  /** For dialect 6's `new`: the writer, or null if its file cannot be opened. */
  protected static openNow<W extends Writer>(writer: W): W | null {
    try {
      writer.output();
      return writer;
    } catch (error) {
      if (error instanceof FileError) return null;
      throw error;
    }
  }

  write(value: T): void {
    this.put(this.asAny(value), this.output());
  }

  flush(): void {
    this.output().flush();
  }

  /** Writes a value in an `any`: all of it, or if it throws, nothing. */
  protected abstract put(value: unknown, output: Output): void;

  protected asAny(value: T): unknown {
    return toAny(value, this.$type.slots[0]);
  }

  protected output(): Output {
    this.opened ??= new Output(this.path, this.append === true);
    return this.opened;
  }
}
