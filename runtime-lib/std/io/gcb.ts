import { Input } from "../../files/input.ts";
import type { Output } from "../../files/output.ts";
import { GcbStream } from "../../gcb/stream.ts";
import { GcbOutput } from "../../gcb/writer.ts";
import type { Type } from "../../types/type.ts";
import { GcbReaderBase, GcbWriterBase } from "./gcb.gen.ts";
import { Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

export class GcbReader<T = unknown> extends GcbReaderBase<T> {
  static new<T>(type: Type, path: string): GcbReader<T> | null {
    return Reader.openNow(new GcbReader<T>({ path }, type));
  }

  protected open(): GcbStream {
    return new GcbStream(new Input(this.path), this.valueType);
  }
}

export class GcbWriter<T = unknown> extends GcbWriterBase<T> {
  private frames: GcbOutput | undefined = undefined;

  static new<T>(type: Type, path: string): GcbWriter<T> | null {
    return Writer.openNow(new GcbWriter<T>({ path }, type));
  }

  static new_append<T>(type: Type, path: string): GcbWriter<T> | null {
    return Writer.openNow(new GcbWriter<T>({ path, append: true }, type));
  }

  protected put(value: unknown, output: Output): void {
    this.frames ??= new GcbOutput(output);
    this.frames.write(value);
  }
}
