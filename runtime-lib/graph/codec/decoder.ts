// From bytes to values.

import type { ByteReader } from "../../store/encoding/bytes.ts";
import { POWERS_OF_TEN, unpackNumbers } from "../../store/encoding/numbers.ts";
import { GclArray } from "../../values/array.ts";
import { charOf } from "../../values/char.ts";
import type { Packed } from "../../values/clone.ts";
import { box } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import type { int } from "../../values/int.ts";
import { GclMap } from "../../values/map.ts";
import type { Instance } from "../../values/object.ts";
import type { Owner } from "../../values/ownership.ts";
import { Duration, Time } from "../../values/time.ts";
import type { Catalog } from "../types/catalog.ts";
import type { Shape } from "../types/shape.ts";
import type { Tally } from "../weights.ts";
import { asciiText } from "./ascii.ts";
import { handleOf, NODE_DEFS, PACKED_CLASSES, Tag } from "./tags.ts";

/** Reads one record. */
export class Decoder implements Tally {
  containers = 0;
  packedNumbers = 0;
  /** Whether it has met an object whose type has changed since it was stored. */
  hasEvolved = false;
  /** The values that the defaults of added fields gave. They are not the owner's yet. */
  defaults: { readonly object: Instance; readonly property: string }[] | null = null;

  constructor(
    private readonly input: ByteReader,
    private readonly catalog: Pick<Catalog, "shape" | "type" | "named">,
    private readonly owner: Owner | null,
  ) {}

  /** `isFloat` says that the value's place is declared a float: it takes no box, and an int is widened. */
  value(isFloat: boolean): unknown {
    const { input } = this;
    const tag = input.byte();
    if (tag >= Tag.shortInt) return tag - Tag.shortInt;
    if (tag >= Tag.shortAscii) return this.ascii(tag - Tag.shortAscii);
    if (tag >= Tag.shortObject) return this.object(tag - Tag.shortObject);
    if (tag === Tag.int) return input.signed();
    if (tag === Tag.float || (tag >= Tag.decimal && tag < Tag.object)) {
      const float = tag === Tag.float ? input.float64() : input.signed() / POWERS_OF_TEN[tag - Tag.decimal];
      return isFloat ? float : box(float);
    }
    return tag === Tag.wideInt && isFloat ? Number(input.int64()) : this.other(tag);
  }

  private other(tag: number): unknown {
    const { input } = this;
    switch (tag) {
      case Tag.null:
        return null;
      case Tag.false:
      case Tag.true:
        return tag === Tag.true;
      case Tag.wideInt:
        return input.int64();
      case Tag.char:
        return charOf(input.varint());
      case Tag.utf8:
        return input.text("utf8");
      case Tag.utf16:
        return input.text("utf16le");
      case Tag.time:
        return new Time(this.value(false) as int);
      case Tag.duration:
        return new Duration(this.value(false) as int);
      case Tag.geo:
        return new Geo(input.varint(), input.varint());
      case Tag.named:
        return this.catalog.named(input.varint());
      case Tag.packed:
        return this.packed();
      case Tag.object:
        return this.object(input.varint());
      case Tag.array:
      case Tag.numberArray:
        return this.array(tag === Tag.numberArray);
      case Tag.map:
        return this.map();
      default:
        return handleOf(NODE_DEFS[tag - Tag.node], this.value(false) as int);
    }
  }

  private ascii(length: number): string {
    const { input } = this;
    input.start += length;
    return asciiText(input.bytes, input.start - length, input.start);
  }

  private packed(): Packed {
    const { input } = this;
    const Class = PACKED_CLASSES[input.byte()];
    const bytes = new Uint8Array(input.varint());
    input.start += input.bytes.copy(bytes, 0, input.start, input.start + bytes.length);
    return new Class(bytes.buffer);
  }

  private object(id: number): Instance {
    const shape = this.catalog.shape(id);
    const { floats } = shape;
    const values = shape.blank.slice();
    for (let i = 0; i < floats.length; i++) values[i] = this.value(floats[i]);
    const object = shape.places === null ? (shape.type.create(values) as Instance) : this.evolved(shape, values);
    object.$owner = this.owner;
    this.containers++;
    return object;
  }

  /** An object that was stored when its type had other fields. */
  private evolved({ type, places }: Shape, stored: unknown[]): Instance {
    this.hasEvolved = true;
    const { storedFields } = type.def;
    const values = storedFields.map((_, place) => stored[places!.indexOf(place)]);
    const object = type.create(values) as Instance;
    for (const [place, { property, spec }] of storedFields.entries()) {
      if (values[place] !== undefined || !spec.hasDefault || typeof object[property] !== "object") continue;
      this.defaults ??= [];
      this.defaults.push({ object, property });
    }
    return object;
  }

  private array(isPacked: boolean): GclArray {
    const type = this.catalog.type(this.input.varint());
    const length = this.input.varint();
    const isFloat = type.args[0].kind === "float";
    const array = new GclArray(type, isPacked ? this.numbers(length) : this.values(length, isFloat));
    array.$owner = this.owner;
    this.containers++;
    return array;
  }

  // Two loops, so that the engine keeps arrays of numbers unboxed. `Array.from` would box them, and is far slower.

  private numbers(length: number): unknown[] {
    const run = unpackNumbers(this.input, length);
    const numbers: number[] = [];
    for (let i = 0; i < length; i++) numbers.push(run[i]);
    this.packedNumbers += length;
    return numbers;
  }

  private values(length: number, isFloat: boolean): unknown[] {
    const values: unknown[] = [];
    for (let i = 0; i < length; i++) values.push(this.value(isFloat));
    return values;
  }

  private map(): GclMap {
    const map = new GclMap(this.catalog.type(this.input.varint()));
    const [keyType, valueType] = map.$type.args;
    for (let left = this.input.varint(); left > 0; left--) {
      map.set(this.value(keyType.kind === "float"), this.value(valueType.kind === "float"));
    }
    map.$owner = this.owner;
    this.containers += 2;
    return map;
  }
}
