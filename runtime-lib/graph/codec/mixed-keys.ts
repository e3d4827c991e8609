// Keys of any kind as strings whose order, by code unit, is GCL's sort order.

import { integerKey } from "../../store/tree/columns.ts";
import { builtin } from "../../types/builtin.ts";
import { anything, GclEnum, type Type } from "../../types/type.ts";
import { typeName } from "../../values/cast.ts";
import { Char, charOf } from "../../values/char.ts";
import { fault } from "../../values/error.ts";
import { box, toAny, unbox, WholeFloat } from "../../values/float.ts";
import { Geo } from "../../values/geo.ts";
import { NodeHandle } from "../../values/handle.ts";
import type { int } from "../../values/int.ts";
import { Tuple } from "../../values/object.ts";
import { Duration, Time } from "../../values/time.ts";
import { geoKey, geoOfKey } from "./geo-keys.ts";
import { handleOf, NODE_DEFS } from "./tags.ts";

/** The first char of a key, or of a part of a tuple. */
const Rank = {
  null: "a",
  false: "b",
  true: "c",
  number: "d",
  char: "e",
  string: "f",
  time: "g",
  duration: "h",
  geo: "i",
  entry: "j",
  node: "k",
  tuple: "l",
} as const;

const SIGN = 2n ** 63n;
const HIGH_SIGN = 1 << 31;
const ALL_BITS = 2n ** 64n - 1n;
/** Added to the distance from an int to its nearest float, which is at most 512 either way. */
const REMAINDER_BIAS = 0x800;
const MAX_NESTING = 32;

const HIGH_UNITS = /[\ud800-\uffff]/;
const scratch = Buffer.alloc(8);
const entryKeys = new WeakMap<GclEnum, string>();

/** Moves the surrogates above U+FFFF's code unit, which makes the order by code unit that by code point. */
export function sortableText(text: string): string {
  return HIGH_UNITS.test(text) ? rotateHighUnits(text, 0x2000) : text;
}

export function textOfSortable(key: string): string {
  return HIGH_UNITS.test(key) ? rotateHighUnits(key, 0x800) : key;
}

function rotateHighUnits(text: string, by: number): string {
  return text.replace(new RegExp(HIGH_UNITS, "g"), (unit) =>
    String.fromCharCode(0xd800 + ((unit.charCodeAt(0) - 0xd800 + by) % 0x2800)),
  );
}

/** The key of a value as an `any` holds it. `onEntry` hears of each enum entry in it. */
export function mixedKey(value: unknown, onEntry: (entry: GclEnum) => void, depth = 0): string {
  if (typeof value === "string") return Rank.string + textPart(value);
  if (typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat) return numberKey(value);
  if (value === null) return Rank.null;
  if (typeof value === "boolean") return value ? Rank.true : Rank.false;
  if (value instanceof Char) return Rank.char + intPart(value.code);
  if (value instanceof Time) return Rank.time + intPart(value.us);
  if (value instanceof Duration) return Rank.duration + intPart(value.us);
  if (value instanceof Geo) return Rank.geo + intPart(geoKey(value));
  if (value instanceof NodeHandle) return Rank.node + intPart(value.id) + NODE_DEFS.indexOf(value.$def);
  if (value instanceof GclEnum) {
    onEntry(value);
    return entryKeys.get(value) ?? entryKey(value);
  }
  if (!(value instanceof Tuple)) {
    throw fault(
      `a \`${typeName(value)}\` cannot be a key; use a primitive, a String, an enum, a node or a Tuple of them`,
    );
  }
  if (depth === MAX_NESTING) throw fault(`a key's Tuples nest past the limit of ${MAX_NESTING}`);
  const [xType, yType] = value.$type.args;
  const x = mixedKey(toAny(value.x, xType), onEntry, depth + 1);
  return Rank.tuple + x + mixedKey(toAny(value.y, yType), onEntry, depth + 1);
}

function entryKey(entry: GclEnum): string {
  const { name, module } = entry.$type.def;
  const key = Rank.entry + textPart(name) + textPart(module.name) + intPart(entry.offset) + textPart(entry.name);
  entryKeys.set(entry, key);
  return key;
}

/** The nearest float, then how far an int is from that, then whether it is a float: `1` comes just before `1.0`. */
function numberKey(value: number | bigint | WholeFloat): string {
  const nearest = Number(unbox(value)) + 0;
  const remainder = REMAINDER_BIAS + (typeof value === "bigint" ? Number(value - BigInt(nearest)) : 0);
  const isInt = typeof value === "bigint" || Number.isSafeInteger(value);
  const tail = String.fromCharCode(remainder >> 7, ((remainder & 0x7f) << 1) | (isInt ? 0 : 1));
  return Rank.number + floatPart(nearest) + tail;
}

/** With the sign bit flipped, and in a negative float all the others too, the bits sort as the floats do. */
function floatPart(value: number): string {
  if (Number.isNaN(value)) return bitsPart(-1, -1);
  scratch.writeDoubleBE(value);
  const high = scratch.readInt32BE(0);
  const low = scratch.readInt32BE(4);
  return high < 0 ? bitsPart(~high, ~low) : bitsPart(high ^ HIGH_SIGN, low);
}

function intPart(value: int): string {
  if (typeof value === "number") return bitsPart(Math.floor(value / 2 ** 32) ^ HIGH_SIGN, value | 0);
  return bitsPart(Number(value >> 32n) ^ HIGH_SIGN, Number(BigInt.asIntN(32, value)));
}

/** 64 bits as eight chars, from their two halves. */
function bitsPart(high: number, low: number): string {
  return charsOf(high) + charsOf(low);
}

function charsOf(word: number): string {
  return String.fromCharCode(word >>> 24, (word >>> 16) & 0xff, (word >>> 8) & 0xff, word & 0xff);
}

/** Ends in two NULs, which sort before any char; a NUL within it is followed by a 1. */
function textPart(text: string): string {
  return `${sortableText(text).replaceAll("\0", "\0\x01")}\0\0`;
}

/** Makes the values that a key refers to by name or id. */
export interface KeyReferences {
  entry(enumName: string, name: string): unknown;
  node?(id: int): void;
}

/** Reads a key back. */
export class MixedKeyReader {
  private at = 0;

  constructor(
    private readonly key: string,
    private readonly references: KeyReferences,
  ) {}

  /** The value, as `type` holds it. */
  value(type: Type): unknown {
    const rank = this.key[this.at++];
    switch (rank) {
      case Rank.null:
        return null;
      case Rank.false:
      case Rank.true:
        return rank === Rank.true;
      case Rank.number:
        return this.number(type);
      case Rank.char:
        return charOf(this.int());
      case Rank.string:
        return this.text();
      case Rank.time:
        return new Time(this.int());
      case Rank.duration:
        return new Duration(this.int());
      case Rank.geo:
        return geoOfKey(this.int());
      case Rank.entry:
        return this.entry();
      case Rank.node:
        return this.node();
      default:
        return this.tuple(type.def === builtin.Tuple.def ? type.nonNull : builtin.Tuple.of(anything, anything));
    }
  }

  private tuple(type: Type): Tuple {
    return new Tuple({ x: this.value(type.args[0]), y: this.value(type.args[1]) }, type);
  }

  private number(type: Type): unknown {
    const bits = this.bits();
    scratch.writeBigUInt64BE(bits ^ (bits >= SIGN ? SIGN : ALL_BITS));
    const nearest = scratch.readDoubleBE();
    const high = this.key.charCodeAt(this.at++);
    const low = this.key.charCodeAt(this.at++);
    if (type.kind === "float") return nearest;
    if ((low & 1) === 1) return box(nearest);
    return integerKey(BigInt(nearest) + BigInt((high << 7) + (low >> 1) - REMAINDER_BIAS));
  }

  private entry(): unknown {
    const name = this.text();
    const module = this.text();
    this.int();
    return this.references.entry(`${module}::${name}`, this.text());
  }

  private node(): NodeHandle {
    const id = this.int();
    this.references.node?.(id);
    return handleOf(NODE_DEFS[Number(this.key[this.at++])], id);
  }

  private bits(): bigint {
    scratch.write(this.key.slice(this.at, this.at + 8), "latin1");
    this.at += 8;
    return scratch.readBigUInt64BE();
  }

  private int(): int {
    return integerKey(this.bits() - SIGN);
  }

  private text(): string {
    const end = this.key.indexOf("\0\0", this.at);
    const escaped = this.key.slice(this.at, end);
    this.at = end + 2;
    return textOfSortable(escaped.replaceAll("\0\x01", "\0"));
  }
}
