// Goes through stored values without making them, and without the program.

import type { ByteReader } from "../../store/encoding/bytes.ts";
import { unpackNumbers } from "../../store/encoding/numbers.ts";
import type { Definition } from "../types/definitions.ts";
import { Tag } from "./tags.ts";

export interface Findings {
  node(id: number): void;
  definition(id: number): void;
  /** A null in a field of an object that was stored under a definition. */
  nullField(definition: number, field: number): void;
}

/** Thrown when a value makes no sense, although its page passed its checksum. */
export class MalformedValue extends Error {}

export class Scanner {
  constructor(
    private readonly definitions: ReadonlyMap<number, Definition>,
    private readonly findings: Findings,
  ) {}

  value(input: ByteReader): void {
    if (input.start >= input.end) throw new MalformedValue("a value ends too early");
    const tag = input.byte();
    if (tag >= Tag.shortInt || tag <= Tag.true) return;
    if (tag >= Tag.shortAscii) input.start += tag - Tag.shortAscii;
    else if (tag >= Tag.shortObject) this.object(input, tag - Tag.shortObject);
    else if (tag === Tag.object) this.object(input, input.varint());
    else if (tag > Tag.object) this.collection(input, tag);
    else if (tag >= Tag.decimal) input.signed();
    else if (tag >= Tag.node) this.node(input);
    else this.scalar(input, tag);
  }

  /** Reports the use of a definition. */
  use(id: number): Definition {
    const definition = this.definitions.get(id);
    if (definition === undefined) throw new MalformedValue(`definition ${id} is missing`);
    this.findings.definition(id);
    return definition;
  }

  private object(input: ByteReader, id: number): void {
    const definition = this.use(id);
    if (definition.kind !== "object") throw new MalformedValue(`definition ${id} is not that of an object`);
    for (let field = 0; field < definition.fields.length; field++) {
      if (input.bytes[input.start] === Tag.null) this.findings.nullField(id, field);
      this.value(input);
    }
  }

  private collection(input: ByteReader, tag: number): void {
    this.use(input.varint());
    const length = input.varint();
    if (tag === Tag.numberArray) unpackNumbers(input, length);
    else for (let left = tag === Tag.map ? length * 2 : length; left > 0; left--) this.value(input);
  }

  private node(input: ByteReader): void {
    const tag = input.byte();
    if (tag === Tag.wideInt) input.int64();
    else this.findings.node(tag === Tag.int ? input.signed() : tag - Tag.shortInt);
  }

  private scalar(input: ByteReader, tag: number): void {
    if (tag === Tag.int) input.signed();
    else if (tag === Tag.wideInt || tag === Tag.float) input.start += 8;
    else if (tag === Tag.time || tag === Tag.duration) this.value(input);
    else if (tag === Tag.named) this.use(input.varint());
    else if (tag === Tag.char) input.varint();
    else if (tag === Tag.geo) {
      input.varint();
      input.varint();
    } else if (tag === Tag.utf8 || tag === Tag.utf16 || tag === Tag.packed) {
      if (tag === Tag.packed) input.byte();
      const length = input.varint();
      input.start += length;
    } else throw new MalformedValue(`a value has the unknown tag ${tag}`);
  }
}
