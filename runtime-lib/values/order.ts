// Equality and the sort order, on values as an `any` holds them.
import { GclEnum } from "../types/type.ts";
import { Char } from "./char.ts";
import { toAny, unbox, WholeFloat } from "./float.ts";
import { Geo } from "./geo.ts";
import { NodeHandle } from "./handle.ts";
import { Tuple } from "./object.ts";
import { Duration, Time } from "./time.ts";

/** GCL's `==`. */
export function equals(a: unknown, b: unknown): boolean {
  if (typeof a === typeof b && typeof a !== "object") return a === b;
  if (a instanceof WholeFloat || b instanceof WholeFloat) return equals(unbox(a), unbox(b));
  if (a === b) return true;
  if (typeof a !== "object") return isNumber(a) && isNumber(b) && a >= b && a <= b;
  if (a instanceof Time) return b instanceof Time && a.us === b.us;
  if (a instanceof Duration) return b instanceof Duration && a.us === b.us;
  if (a instanceof NodeHandle) return b instanceof NodeHandle && a.id === b.id;
  return a instanceof Geo && b instanceof Geo && a.latCell === b.latCell && a.lngCell === b.lngCell;
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/** By code point, which is not JavaScript's order where surrogate pairs meet the chars from U+E000 up. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return a.codePointAt(i)! < b.codePointAt(i)! ? -1 : 1;
  }
  return a.length < b.length ? -1 : 1;
}

/** Ints and floats together, NaN last. */
export function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

const RANKED_CLASSES = [Time, Duration, Geo, GclEnum, NodeHandle, Tuple];

function rankOf(value: unknown): number {
  if (value === null) return 0;
  if (typeof value === "boolean") return 1;
  if (isNumber(value)) return 2;
  if (value instanceof Char) return 3;
  if (typeof value === "string") return 4;
  const index = RANKED_CLASSES.findIndex((Class) => value instanceof Class);
  return 5 + (index < 0 ? RANKED_CLASSES.length : index);
}

/** The sort order: -1, 0 or 1. `1` and `1.0` tie, and so do all objects but tuples. */
export function compare(left: unknown, right: unknown): number {
  const a = unbox(left);
  const b = unbox(right);
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
  return Math.sign(rankOf(a) - rankOf(b) || compareAlike(a, b));
}

function compareAlike(a: unknown, b: unknown): number {
  if (typeof a === "boolean") return Number(a) - Number(b);
  if (a instanceof Char) return a.code - (b as Char).code;
  if (a instanceof Time || a instanceof Duration) return compareNumbers(a.us, (b as Time).us);
  if (a instanceof Geo) return a.compare(b as Geo);
  if (a instanceof NodeHandle) return compareNumbers(a.id, (b as NodeHandle).id);
  if (a instanceof Tuple) return compare(a.x, (b as Tuple).x) || compare(a.y, (b as Tuple).y);
  if (!(a instanceof GclEnum && b instanceof GclEnum)) return 0;
  const [first, second] = [a.$type.def, b.$type.def];
  return (
    compareStrings(first.name, second.name) ||
    compareStrings(first.module.name, second.module.name) ||
    a.offset - b.offset
  );
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/**
 * For a key that equals other instances than itself, a text that exactly those share; else `undefined`. As keys,
 * `1` and `1.0` differ, and a Tuple counts by its content.
 */
export function keyText(key: object): string | undefined {
  if (key instanceof Time) return `t${key.us}`;
  if (key instanceof NodeHandle) return `n${key.id}`;
  if (key instanceof WholeFloat) return `f${key.value}`;
  if (key instanceof Duration) return `d${key.us}`;
  if (key instanceof Geo) return `g${key.latCell} ${key.lngCell}`;
  if (!(key instanceof Tuple)) return undefined;
  const [xType, yType] = key.$type.args;
  return `(${partText(toAny(key.x, xType))},${partText(toAny(key.y, yType))})`;
}

function partText(part: unknown): string {
  if (typeof part === "string") return JSON.stringify(part);
  if (part === null || (typeof part !== "object" && typeof part !== "function")) return String(part);
  if (!identities.has(part)) identities.set(part, identityCount++);
  return keyText(part) ?? `#${identities.get(part)}`;
}
