import { isFloat, isInt, mismatch } from "../../values/cast.ts";
import { box } from "../../values/float.ts";
import { type int, neg } from "../../values/int.ts";
import { compare } from "../../values/order.ts";
import { Duration } from "../../values/time.ts";

// V8 inlines these wrappers, and a bundle drops those that a program does not call.

export function exp(x: number): number {
  return Math.exp(x);
}

export function log(x: number): number {
  return Math.log(x);
}

export function log2(x: number): number {
  return Math.log2(x);
}

export function log10(x: number): number {
  return Math.log10(x);
}

export function sqrt(x: number): number {
  return Math.sqrt(x);
}

export function sin(x: number): number {
  return Math.sin(x);
}

export function cos(x: number): number {
  return Math.cos(x);
}

export function tan(x: number): number {
  return Math.tan(x);
}

export function asin(x: number): number {
  return Math.asin(x);
}

export function acos(x: number): number {
  return Math.acos(x);
}

export function atan(x: number): number {
  return Math.atan(x);
}

export function sinh(x: number): number {
  return Math.sinh(x);
}

export function cosh(x: number): number {
  return Math.cosh(x);
}

export function tanh(x: number): number {
  return Math.tanh(x);
}

export function floor(x: number): number {
  return Math.floor(x);
}

export function ceil(x: number): number {
  return Math.ceil(x);
}

export function trunc(x: number): number {
  return Math.trunc(x);
}

export function pow(x: number, y: number): number {
  return x ** y;
}

export function round(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

export function roundp(x: number, decimals: int): number {
  const scale = 10 ** Math.min(Math.abs(Number(decimals)), 308);
  if (decimals < 0) return round(x / scale) * scale;
  return Number.isFinite(x * scale) ? round(x * scale) / scale : x;
}

// biome-ignore lint/suspicious/noShadowRestrictedNames: GCL gives it this name
export function isNaN(x: number): boolean {
  return Number.isNaN(x);
}

export function abs(x: unknown): unknown {
  if (isInt(x)) return absInt(x);
  if (isFloat(x)) return box(Math.abs(Number(x)));
  if (x instanceof Duration) return new Duration(absInt(x.us));
  throw mismatch(x, "int`, `float` or `duration");
}

export function absInt(x: int): int {
  return x < 0 ? neg(x) : x;
}

export function absFloat(x: number): number {
  return Math.abs(x);
}

export function min(x: unknown, y: unknown): unknown {
  return compare(y, x) < 0 ? y : x;
}

export function minInt(x: int, y: int): int {
  return y < x ? y : x;
}

/** NaN sorts last. */
export function minFloat(x: number, y: number): number {
  return y < x || Number.isNaN(x) ? y : x;
}

export function max(x: unknown, y: unknown): unknown {
  return compare(y, x) > 0 ? y : x;
}

export function maxInt(x: int, y: int): int {
  return y > x ? y : x;
}

export function maxFloat(x: number, y: number): number {
  return y > x || Number.isNaN(y) ? y : x;
}
