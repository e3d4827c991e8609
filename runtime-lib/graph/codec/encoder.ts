// From values to bytes.

import { ByteWriter } from "../../store/encoding/bytes.ts";
import { digitsOf, POWERS_OF_TEN, packNumbers } from "../../store/encoding/numbers.ts";
import { GclArray } from "../../values/array.ts";
import { Char } from "../../values/char.ts";
import type { Settling } from "../../values/clone.ts";
import { WholeFloat } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import { NodeHandle } from "../../values/handle.ts";
import type { GclMap } from "../../values/map.ts";
import type { Instance } from "../../values/object.ts";
import { Duration, Time } from "../../values/time.ts";
import { isContainer, tooDeep } from "../parts.ts";
import type { Catalog } from "../types/catalog.ts";
import type { Tally } from "../weights.ts";
import { MAX_DEPTH, NODE_DEFS, PACKED_CLASSES, SHORT, Tag } from "./tags.ts";

/** Shorter arrays of numbers gain nothing from being packed. */
const PACKED_FROM = 8;

/** A float whose digits make a larger integer than this is shorter as eight bytes. */
const LARGEST_DIGITS = 2 ** 48;

/** With more decimals than this a float is likely to have all its digits, which one look then confirms. */
const USUAL_DECIMALS = 2;

const LONE_SURROGATE = /\p{Surrogate}/u;

export class Encoder implements Tally {
  readonly out = new ByteWriter();
  containers = 0;
  packedNumbers = 0;

  constructor(private readonly catalog: Pick<Catalog, "idOfType" | "idOfNamed" | "shape">) {}

  start(): ByteWriter {
    this.containers = this.packedNumbers = 0;
    return this.out.clear();
  }

  /** `isFloat` says that the value's place is declared a float, so that a bare whole number is no int. */
  value(value: unknown, isFloat: boolean, depth = 0): void {
    if (typeof value === "number") {
      if (isFloat) this.float(value);
      else this.number(value);
    } else if (typeof value === "string") this.string(value);
    else if (value === null || value === undefined) this.out.byte(Tag.null);
    else if (typeof value === "boolean") this.out.byte(value ? Tag.true : Tag.false);
    else if (typeof value === "bigint") this.int(value);
    else if (isContainer(value)) this.container(value, depth + 1);
    else this.immutable(value as object);
  }

  private number(value: number): void {
    if (Number.isSafeInteger(value)) this.int(value);
    else this.float(value);
  }

  private int(value: number | bigint): void {
    const { out } = this;
    if (typeof value === "bigint") {
      out.byte(Tag.wideInt);
      out.int64(BigInt.asIntN(64, value));
    } else if (value >= 0 && value < SHORT) {
      out.byte(Tag.shortInt + value);
    } else {
      out.byte(Tag.int);
      out.signed(value);
    }
  }

  /** Most floats were once text with a few decimals, and are stored as those digits. */
  private float(value: number): void {
    const { out } = this;
    for (let decimals = 0; decimals < POWERS_OF_TEN.length; decimals++) {
      const digits = digitsOf(value, POWERS_OF_TEN[decimals]);
      if (Math.abs(digits) < LARGEST_DIGITS) {
        out.byte(Tag.decimal + decimals);
        out.signed(digits);
        return;
      }
      if (decimals === USUAL_DECIMALS && Number.isNaN(digitsOf(value, Math.abs(value) < 1e4 ? 1e10 : 1e6))) break;
    }
    out.byte(Tag.float);
    out.float64(value);
  }

  private string(value: string): void {
    if (value.length < SHORT && this.shortAscii(value)) return;
    const isUnicode = !LONE_SURROGATE.test(value);
    this.out.byte(isUnicode ? Tag.utf8 : Tag.utf16);
    this.out.text(value, isUnicode ? "utf8" : "utf16le");
  }

  private shortAscii(value: string): boolean {
    const { out } = this;
    out.reserve(SHORT);
    const { bytes } = out;
    let end = out.end;
    bytes[end++] = Tag.shortAscii + value.length;
    for (let i = 0; i < value.length; i++) {
      const code = value.charCodeAt(i);
      if (code >= 0x80) return false;
      bytes[end++] = code;
    }
    out.end = end;
    return true;
  }

  private immutable(value: object): void {
    const { out } = this;
    if (value instanceof NodeHandle) {
      out.byte(Tag.node + NODE_DEFS.indexOf(value.$def));
      this.int(value.id);
    } else if (value instanceof Time || value instanceof Duration) {
      out.byte(value instanceof Time ? Tag.time : Tag.duration);
      this.int(value.us);
    } else if (value instanceof WholeFloat) {
      this.float(value.value);
    } else if (value instanceof Geo) {
      out.byte(Tag.geo);
      out.varint(value.latCell);
      out.varint(value.lngCell);
    } else if (value instanceof Char) {
      out.byte(Tag.char);
      out.varint(value.code);
    } else if (!(ArrayBuffer.isView(value) && this.packed(value))) {
      const id = this.catalog.idOfNamed(value);
      out.byte(Tag.named);
      out.varint(id);
    }
  }

  private packed(value: ArrayBufferView): boolean {
    const name = value instanceof Buffer ? Uint8Array.name : value.constructor.name;
    const kind = PACKED_CLASSES.findIndex((Class) => Class.name === name);
    if (kind < 0) return false;
    this.out.byte(Tag.packed);
    this.out.byte(kind);
    this.out.varint(value.byteLength);
    this.out.copy(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), 0, value.byteLength);
    return true;
  }

  private container(value: Instance | GclArray | GclMap, depth: number): void {
    if (depth > MAX_DEPTH) throw tooDeep(value);
    this.containers++;
    const type = value.$type;
    const id = this.catalog.idOfType(type);
    if (type.kind === "object") this.object(value as Instance, id, depth);
    else if (value instanceof GclArray) this.array(value, id, depth);
    else this.map(value as GclMap, id, depth);
  }

  private object(object: Instance, id: number, depth: number): void {
    if (id < SHORT) {
      this.out.byte(Tag.shortObject + id);
    } else {
      this.out.byte(Tag.object);
      this.out.varint(id);
    }
    (object as Partial<Settling>).$settle?.();
    const { type, floats, precisions } = this.catalog.shape(id);
    const values = type.def.unpack(object);
    for (let i = 0; i < values.length; i++) {
      // `values[i]` would have the engine convert each array of floats to one of boxes.
      const value = values.at(i);
      if (typeof value !== "number") this.value(value, false, depth);
      else if (floats[i]) this.float(precisions[i] === 0 ? value : roundTo(value, precisions[i]));
      else this.number(value);
    }
  }

  private array({ elements, $type }: GclArray, id: number, depth: number): void {
    const { out } = this;
    const isPacked = elements.length >= PACKED_FROM && elements.every((element) => typeof element === "number");
    out.byte(isPacked ? Tag.numberArray : Tag.array);
    out.varint(id);
    out.varint(elements.length);
    if (isPacked) {
      this.packedNumbers += elements.length;
      packNumbers(out, new Float64Array(elements as number[]), elements.length);
      return;
    }
    const isFloat = $type.args[0].kind === "float";
    for (const element of elements) this.value(element, isFloat, depth);
  }

  private map(map: GclMap, id: number, depth: number): void {
    const [keyType, valueType] = map.$type.args;
    this.out.byte(Tag.map);
    this.out.varint(id);
    this.out.varint(map.size());
    for (const [key, value] of map) {
      this.value(key, keyType.kind === "float", depth);
      this.value(value, valueType.kind === "float", depth);
    }
  }
}

/** To the nearest multiple of `step`, halves away from zero. Dividing by 100 is exact where multiplying by 0.01 is not. */
function roundTo(value: number, step: number): number {
  const scale = Math.round(1 / step);
  const isFraction = scale > 0 && 1 / scale === step;
  const steps = Math.round(isFraction ? Math.abs(value) * scale : Math.abs(value) / step);
  if (!Number.isSafeInteger(steps)) return value;
  return steps === 0 ? 0 : Math.sign(value) * (isFraction ? steps / scale : steps * step);
}
