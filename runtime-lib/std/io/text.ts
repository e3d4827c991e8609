import { Lines } from "../../files/lines.ts";
import type { Output } from "../../files/output.ts";
import { TextInput } from "../../files/text-input.ts";
import { text } from "../../text/text.ts";
import type { Type } from "../../types/type.ts";
import { Reader } from "./reader.ts";
import { FileReaderBase, FileWriterBase, TextReaderBase, TextWriterBase } from "./text.gen.ts";
import { Writer } from "./writer.ts";

export class TextReader extends TextReaderBase {
  static new(path: string): TextReader | null {
    return Reader.openNow(new TextReader({ path }));
  }

  readLine(): string | null {
    return this.can_read() ? this.read() : null;
  }

  protected open(): Lines {
    return new Lines(new TextInput(this.path));
  }
}

export class FileReader extends FileReaderBase {
  static new(path: string): FileReader | null {
    return Reader.openNow(new FileReader({ path }));
  }

  readLine(): string | null {
    return this.can_read() ? this.read() : null;
  }

  protected open(): Lines {
    return new Lines(new TextInput(this.path));
  }
}

export class TextWriter<T = unknown> extends TextWriterBase<T> {
  static new<T>(type: Type, path: string): TextWriter<T> | null {
    return Writer.openNow(new TextWriter<T>({ path }, type));
  }

  static new_append<T>(type: Type, path: string): TextWriter<T> | null {
    return Writer.openNow(new TextWriter<T>({ path, append: true }, type));
  }

  writeln(value: T): void {
    this.output().write(`${text(this.asAny(value))}\n`);
  }

  protected put(value: unknown, output: Output): void {
    output.write(text(value));
  }
}

export class FileWriter extends FileWriterBase {
  static new(path: string, append: boolean): FileWriter | null {
    return Writer.openNow(new FileWriter({ path, append }));
  }

  writeln(value: unknown): void {
    this.output().write(`${text(value)}\n`);
  }

  protected put(value: unknown, output: Output): void {
    output.write(text(value));
  }
}
