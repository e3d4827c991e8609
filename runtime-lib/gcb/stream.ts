import { MAX_VALUE_BYTES } from "../files/errors.ts";
import { Input } from "../files/input.ts";
import type { ValueStream } from "../files/stream.ts";
import { Decoder } from "../graph/codec/decoder.ts";
import { ByteReader } from "../store/encoding/bytes.ts";
import { unseal } from "../store/encoding/checksum.ts";
import { anything, type Type } from "../types/type.ts";
import { fromAny, mismatch } from "../values/cast.ts";
import { fault, GclError } from "../values/error.ts";
import { checkHeader, Frame, HEADER, LENGTH_BYTES } from "./format.ts";
import { Meanings } from "./meanings.ts";

/** The values of a Gcb file. */
export class GcbStream implements ValueStream {
  private readonly meanings = new Meanings();
  /** The definitions before this position are known. */
  private scanned = 0;

  constructor(
    readonly input: Input,
    private readonly type: Type,
  ) {
    this.hasNext();
  }

  seek(position: number): void {
    const { input } = this;
    // A position beyond the file is refused before the way there is searched for definitions.
    input.seek(position);
    input.seek(Math.min(position, this.scanned));
    while (input.position < position && this.hasNext() && input.position < position) this.takeFrame();
    input.seek(position < HEADER.length ? 0 : position);
  }

  hasNext(): boolean {
    const { input } = this;
    if (input.position === 0 && input.fill(1)) {
      input.fill(HEADER.length);
      checkHeader(input.path, input.bytes.toString("latin1", input.at, Math.min(input.end, input.at + HEADER.length)));
      input.at += HEADER.length;
      this.scanned = Math.max(this.scanned, input.position);
    }
    while (input.fill(LENGTH_BYTES + 1) && input.bytes[input.at + LENGTH_BYTES] === Frame.definition) {
      const { position } = input;
      const frame = this.takeFrame();
      if (frame === undefined) {
        // `next` reports it.
        input.seek(position);
        return true;
      }
      this.meanings.define(frame.varint(), frame.text(), position);
    }
    return input.fill(1);
  }

  next(): unknown {
    const { path, position } = this.input;
    const frame = this.takeFrame();
    if (frame === undefined) throw fault(`${path} is cut short or damaged at byte ${position}`);
    this.meanings.position = position;
    try {
      const value = new Decoder(frame, this.meanings, null).value(false);
      this.meanings.checkNulls(value);
      if (value === null && !this.type.nullable) throw mismatch(value, this.type);
      return fromAny(value, this.type);
    } catch (error) {
      throw error instanceof GclError
        ? fault(`cannot read the value at byte ${position} of ${path}: ${error.message}`)
        : error;
    }
  }

  /** Goes past a frame, and gives what follows its kind; `undefined` if it is damaged. */
  private takeFrame(): ByteReader | undefined {
    const { input } = this;
    const { position } = input;
    const size = input.fill(LENGTH_BYTES) ? LENGTH_BYTES + input.bytes.readUInt32LE(input.at) : 0;
    if (size <= LENGTH_BYTES || size > MAX_VALUE_BYTES + 8 || !input.fill(size)) {
      // Without a length to go by, nothing after it can be found.
      input.seek(input.file.measure());
      return undefined;
    }
    const content = unseal(input.bytes.subarray(input.at + LENGTH_BYTES, input.at + size));
    input.at += size;
    if (position === this.scanned) this.scanned = input.position;
    return content === null ? undefined : new ByteReader(content, 1);
  }
}

/** The first value of a file, as an `any` holds it. */
export function readGcbFile(path: string): unknown {
  const stream = new GcbStream(new Input(path), anything);
  if (!stream.hasNext()) throw fault(`${path} holds no value`);
  return stream.next();
}
