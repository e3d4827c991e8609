import { builtin } from "../types/builtin.ts";
import type { Type } from "../types/type.ts";

/**
 * A whole float inside an `any`, where a bare `5` means the int. Where the type is known, a float is a plain number,
 * and so is every float that no int could be mistaken for.
 */
export class WholeFloat {
  constructor(readonly value: number) {}

  get $type(): Type {
    return builtin.float;
  }

  valueOf(): number {
    return this.value;
  }
}

/** The value of a number in an `any`, as a float. `Number` alone would go through `valueOf`, which is slow. */
export function numberOf(value: unknown): number {
  if (typeof value === "number") return value;
  return value instanceof WholeFloat ? value.value : Number(value);
}

/** A float as an `any` holds it. */
export function box(value: number | null): number | WholeFloat | null {
  return Number.isSafeInteger(value) ? new WholeFloat(value as number) : value;
}

/** A value that is held as `type`, as an `any` holds it. */
export function toAny(value: unknown, type: Type): unknown {
  return type.kind === "float" && typeof value === "number" ? box(value) : value;
}

/** Takes the box off, if there is one. */
export function unbox<T>(value: T | WholeFloat): T | number {
  return value instanceof WholeFloat ? value.value : value;
}
