import { MAX_VALUE_BYTES, pastLimit } from "../files/errors.ts";
import { Input } from "../files/input.ts";
import { Output } from "../files/output.ts";
import { Encoder } from "../graph/codec/encoder.ts";
import { defineNamed } from "../graph/types/catalog.ts";
import { type Definition, defineObject, nameOfDef, nameOfType } from "../graph/types/definitions.ts";
import { Shape } from "../graph/types/shape.ts";
import { ByteWriter, type Span } from "../store/encoding/bytes.ts";
import { checksum } from "../store/encoding/checksum.ts";
import { GclEnum, type Type } from "../types/type.ts";
import { fault } from "../values/error.ts";
import { checkHeader, Frame, HEADER, LENGTH_BYTES } from "./format.ts";

/** Writes values, each after the definitions that it needs. It is its encoder's catalog. */
export class GcbOutput {
  private readonly encoder = new Encoder(this);
  private readonly ids = new Map<object, number>();
  private readonly definitions: Definition[] = [];
  private readonly shapes: Shape[] = [];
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
    for (; this.written < this.definitions.length; this.written++) frames.push(frameOf(this.definition(this.written)));
    frames.push(frameOf(out));
    this.output.write(frames.length === 1 ? frames[0] : Buffer.concat(frames));
  }

  idOfType(type: Type): number {
    return this.ids.get(type) ?? this.learnType(type);
  }

  idOfNamed(value: object): number {
    return this.ids.get(value) ?? this.learn(value, value instanceof GclEnum ? defineEntry(value) : defineNamed(value));
  }

  shape(id: number): Shape {
    return this.shapes[id];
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

  private learnType(type: Type): number {
    if (type.def.spec.resource)
      throw fault(`a \`${type.def.name}\` cannot be written, because it holds more than its fields`);
    if (type.kind !== "object") return this.learn(type, { kind: "container", type: nameOfType(type) });
    const definition = defineObject(type);
    const id = this.learn(type, definition);
    // `@precision` saves room in the graph; a file gives back exactly what it was given.
    const shape = new Shape(type, definition);
    this.shapes[id] = { ...shape, precisions: shape.precisions.map(() => 0) };
    return id;
  }

  private learn(subject: object, definition: Definition): number {
    this.ids.set(subject, this.definitions.length);
    return this.definitions.push(definition) - 1;
  }

  private definition(id: number): Span {
    const out = new ByteWriter();
    out.byte(Frame.definition);
    out.varint(id);
    out.text(JSON.stringify(this.definitions[id]));
    return out;
  }
}

/** Unlike the graph, a file takes `@volatile` types: the result of a task often is one. */
function defineEntry({ $type, name }: GclEnum): Definition {
  return { kind: "entry", of: nameOfDef($type.def), name };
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
