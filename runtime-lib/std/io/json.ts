import type { Output } from "../../files/output.ts";
import { TextInput } from "../../files/text-input.ts";
import { parseJson } from "../../json/read.ts";
import { JsonStream } from "../../json/stream.ts";
import { jsonText } from "../../text/text.ts";
import { anything, type Type } from "../../types/type.ts";
import { JsonBase, JsonReaderBase, JsonWriterBase } from "./json.gen.ts";
import { Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

export class Json<T = unknown> extends JsonBase<T> {
  static to_string(value: unknown): string {
    return jsonText(value);
  }

  parse(text: string): T {
    return parseJson(text, this.$type.args[0]) as T;
  }
}

export class JsonReader<T = unknown> extends JsonReaderBase<T> {
  private readonly options = { ignoreTypes: false };

  static new<T>(type: Type, path: string): JsonReader<T> | null {
    return Reader.openNow(new JsonReader<T>({ path }, type));
  }

  static parse(text: string): unknown {
    return parseJson(text, anything);
  }

  static parse_untyped(text: string): unknown {
    return parseJson(text, anything, { ignoreTypes: true });
  }

  ignore_types(): JsonReader<T> {
    this.options.ignoreTypes = true;
    return this;
  }

  protected open(): JsonStream {
    return new JsonStream(new TextInput(this.path), this.valueType, this.options);
  }
}

export class JsonWriter<T = unknown> extends JsonWriterBase<T> {
  static new<T>(type: Type, path: string): JsonWriter<T> | null {
    return Writer.openNow(new JsonWriter<T>({ path }, type));
  }

  static new_append<T>(type: Type, path: string): JsonWriter<T> | null {
    return Writer.openNow(new JsonWriter<T>({ path, append: true }, type));
  }

  writeln(value: T): void {
    this.put(this.asAny(value), this.output(), "\n");
  }

  protected put(value: unknown, output: Output, ending = ""): void {
    const json = jsonText(value);
    // Only numbers and words have no mark at their ends.
    const isBare = typeof value !== "string" && !'{["'.includes(json[0]);
    output.write(isBare && /\w/.test(output.lastChar()) ? `\n${json}${ending}` : json + ending);
  }
}
