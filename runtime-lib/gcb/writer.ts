import { MAX_VALUE_BYTES, pastLimit } from "../files/errors.ts";
import { Input } from "../files/input.ts";
import { Output } from "../files/output.ts";
import { Encoder } from "../graph/codec/encoder.ts";
import { PortableCatalog } from "../graph/types/portable.ts";
import { ByteWriter, type Span } from "../store/encoding/bytes.ts";
import { checksum } from "../store/encoding/checksum.ts";
import { fault } from "../values/error.ts";
import { checkHeader, Frame, HEADER, LENGTH_BYTES } from "./format.ts";

/** Writes values, each after the definitions that it needs. */
export class GcbOutput {
  private readonly catalog = new PortableCatalog("written");
  private readonly encoder = new Encoder(this.catalog);
  /** How many of the definitions are known to be in force at the end of the file. */
  private written = 0;
  private checked = false;

  constructor(private readonly output: Output) {}

  /** Takes a value as an `any` holds it. */
  write(value: unknown): void {
    const out = this.encoder.start();
    out.byte(Frame.value);
    this.encoder.value(value, false);
    if (out.end > MAX_VALUE_BYTES)
      throw fault(`cannot write ${this.output.path}: the value is ${pastLimit(MAX_VALUE_BYTES)}`);

    // Another writer of this file may have given the same numbers to other types.
    if (!this.output.wroteLast) this.begin();
    const frames: Uint8Array[] = [];
    while (this.written < this.catalog.definitions.length) frames.push(frameOf(this.definition(this.written++)));
    frames.push(frameOf(out));
    this.output.write(frames.length === 1 ? frames[0] : Buffer.concat(frames));
  }

  private begin(): void {
    this.written = 0;
    if (this.output.lastChar() === "") {
      this.output.write(Buffer.from(HEADER, "latin1"));
    } else if (!this.checked) {
      const input = new Input(this.output.path, HEADER.length);
      input.fill(HEADER.length);
      checkHeader(input.path, input.bytes.toString("latin1", 0, input.end));
    }
    this.checked = true;
  }

  private definition(id: number): Span {
    const out = new ByteWriter();
    out.byte(Frame.definition);
    out.varint(id);
    out.text(JSON.stringify(this.catalog.definitions[id]));
    return out;
  }
}

function frameOf({ bytes, end }: Span): Uint8Array {
  const frame = Buffer.allocUnsafe(LENGTH_BYTES + end + 4);
  frame.writeUInt32LE(end + 4);
  bytes.copy(frame, LENGTH_BYTES, 0, end);
  frame.writeUInt32LE(checksum(bytes.subarray(0, end), 0), LENGTH_BYTES + end);
  return frame;
}

/** Makes `path` a file of this one value, which is as an `any` holds it. */
export function writeGcbFile(path: string, value: unknown): void {
  const output = new Output(path, false);
  new GcbOutput(output).write(value);
  output.flush();
}
