import { builtin } from "../types/builtin.ts";
import type { Type } from "../types/type.ts";
import { fault } from "./error.ts";
import type { int } from "./int.ts";

const narrow: (Char | undefined)[] = new Array(0x800);
const wide = new Map<number, Char>();

/** One code point. There is one instance of each, so `===` compares them: get it from `char` or `charOf`. */
export class Char {
  readonly text: string;

  constructor(readonly code: number) {
    this.text = String.fromCodePoint(code);
  }

  get $type(): Type {
    return builtin.char;
  }

  toString(): string {
    return this.text;
  }
}

/** The first code point of `text`. */
export function char(text: string): Char {
  return charOf(text.codePointAt(0) ?? 0);
}

export function charOf(code: int): Char {
  return (typeof code === "number" && code >= 0 && code < narrow.length && narrow[code]) || intern(code);
}

function intern(code: int): Char {
  if (typeof code !== "number" || code < 0 || code > 0x10ffff) throw fault(`${code} is not the code point of a char`);
  const found = wide.get(code) ?? new Char(code);
  if (code < narrow.length) narrow[code] = found;
  else wide.set(code, found);
  return found;
}
