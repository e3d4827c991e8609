// JSON's syntax, on bytes. Decoders pull the tokens that they expect, so no tree is ever built.
import {
  type ByteWindow,
  COLON,
  COMMA,
  CR,
  isDigit,
  LF,
  MINUS,
  PLUS,
  POINT,
  QUOTE,
  quoted,
  SPACE,
  TAB,
  ZERO,
} from "../parsing/bytes.ts";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../parsing/numbers.ts";

export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const LETTER_F = 0x66;
export const LETTER_N = 0x6e;
export const LETTER_T = 0x74;
const BACKSLASH = 0x5c;
const LETTER_E = 0x65;
const LETTER_U = 0x75;
const LOWER_CASE = 0x20;

export const MAX_DEPTH = 512;
export const MAX_CHAR_BYTES = 4;

/** What other programs write into JSON, by its first bytes: at most `MAX_CHAR_BYTES`, which an error always has at hand. */
const REMARKS: readonly (readonly [RegExp, string])[] = [
  [/^(NaN|Infi)/, '; in JSON, "NaN" and "Infinity" need quotes'],
  [/^\/[/*]/, "; JSON has no comments"],
];

/** Bad syntax; a value that does not fit its type; input past a limit. */
export type FlawKind = "syntax" | "mismatch" | "limit";

/** Thrown inside the parser. It is no `Error`, since trying subtypes throws many, and a stack trace is dear. */
export class Flaw {
  constructor(
    readonly kind: FlawKind,
    readonly at: number,
    readonly message: string,
  ) {}
}

export class JsonScanner {
  bytes: Buffer;
  at = 0;
  depth = 0;
  /** Where the last string or number began. */
  tokenStart = 0;
  /** Whether the last number had neither a point nor an exponent. */
  whole = false;
  private escaped = false;
  private ascii = false;

  constructor(readonly window: ByteWindow) {
    this.bytes = window.bytes;
  }

  /** Starts on a value, in a window that may have moved. */
  restart(at: number): void {
    this.bytes = this.window.bytes;
    this.at = at;
    this.depth = 0;
  }

  /** Passes over white space, and gives the next byte without taking it. */
  peek(): number {
    const { bytes } = this;
    let byte = bytes[this.at];
    while (byte <= SPACE && (byte === SPACE || byte === LF || byte === CR || byte === TAB)) byte = bytes[++this.at];
    return byte;
  }

  atNumber(): boolean {
    const byte = this.peek();
    return isDigit(byte) || byte === MINUS;
  }

  /** Takes the opening bracket that `peek` gave, and says whether anything comes before `close`. */
  open(close: number): boolean {
    if (++this.depth > MAX_DEPTH) throw new Flaw("limit", this.at, `nested past the limit of ${MAX_DEPTH} levels`);
    this.at++;
    if (this.peek() !== close) return true;
    this.at++;
    this.depth--;
    return false;
  }

  /** After an element or a member: takes the comma and is true, or takes `close` and is false. */
  next(close: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== close) throw this.unexpected(`\`,\` or \`${String.fromCharCode(close)}\``);
    this.at++;
    if (byte === close) this.depth--;
    return byte === COMMA;
  }

  /** Takes a member's name and its colon. */
  name(): string {
    this.expectName();
    const name = this.string();
    this.colon();
    return name;
  }

  expectName(): void {
    if (this.peek() !== QUOTE) throw this.unexpected("a member's name in double quotes");
  }

  colon(): void {
    if (this.peek() !== COLON) throw this.unexpected("`:`");
    this.at++;
  }

  /** Takes `token` if it comes next. */
  take(token: Uint8Array): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < token.length; i++) {
      if (bytes[at + i] !== token[i]) return false;
    }
    this.at = at + token.length;
    return true;
  }

  /** Takes `true`, `false` or `null`. */
  word(word: string): void {
    for (let i = 0; i < word.length; i++) {
      if (this.bytes[this.at] !== word.charCodeAt(i)) throw this.unexpected(`\`${word}\``);
      this.at++;
    }
  }

  /** Takes the string whose quote `peek` gave. */
  string(): string {
    this.skipString();
    return this.lastString();
  }

  lastString(): string {
    const { window, tokenStart, at } = this;
    if (this.escaped) return JSON.parse(window.text(tokenStart, at));
    return this.ascii ? window.ascii(tokenStart + 1, at - 1) : window.text(tokenStart + 1, at - 1);
  }

  skipString(): void {
    const { bytes } = this;
    let at = this.at + 1;
    let seen = 0;
    this.tokenStart = this.at;
    this.escaped = false;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[++at]) {
      seen |= byte;
      if (byte === BACKSLASH) at = this.skipEscape(at + 1);
      else if (byte < SPACE) throw this.unexpected("the string's closing quote", at);
    }
    this.ascii = seen < 0x80;
    this.at = at + 1;
  }

  /** Takes a number, as the nearest double. */
  number(): number {
    const { bytes } = this;
    const negative = bytes[this.at] === MINUS;
    const first = negative ? this.at + 1 : this.at;
    let at = first;
    let digits = 0;
    let decimals = 0;
    this.tokenStart = this.at;

    if (bytes[at] === ZERO) at++;
    else while (isDigit(bytes[at])) digits = digits * 10 + (bytes[at++] - ZERO);
    if (at === first) throw this.unexpected("a digit", at);
    const count = at - first;

    if (bytes[at] === POINT) {
      for (at++; isDigit(bytes[at]); decimals++) digits = digits * 10 + (bytes[at++] - ZERO);
      if (decimals === 0) throw this.unexpected("a digit", at);
    }
    const hasExponent = (bytes[at] | LOWER_CASE) === LETTER_E;
    this.at = hasExponent ? this.skipExponent(at + 1) : at;
    this.whole = decimals === 0 && !hasExponent;
    if (hasExponent || count + decimals > EXACT_DIGITS) return Number(this.lastNumber());
    return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
  }

  /** The last number as it was written. */
  lastNumber(): string {
    return this.window.borrow(this.tokenStart, this.at);
  }

  /** Passes over a value, and checks its syntax. */
  skipValue(): void {
    const byte = this.peek();
    if (byte === QUOTE) this.skipString();
    else if (byte === OPEN_OBJECT) this.skipObject();
    else if (byte === OPEN_ARRAY) this.skipArray();
    else if (byte === LETTER_T) this.word("true");
    else if (byte === LETTER_F) this.word("false");
    else if (byte === LETTER_N) this.word("null");
    else if (this.atNumber()) this.number();
    else throw this.unexpected("a value");
  }

  /** Takes a value, and gives it as it was written. */
  source(): string {
    this.peek();
    const start = this.at;
    this.skipValue();
    return this.window.text(start, this.at);
  }

  unexpected(expected: string, at: number = this.at): Flaw {
    const { bytes, end } = this.window;
    let stop = at + 1;
    while (stop < at + MAX_CHAR_BYTES && (bytes[stop] & 0xc0) === 0x80) stop++;
    const found = at >= end ? "the end" : quoted([...this.window.text(at, stop)][0]);
    const ahead = bytes.toString("latin1", at, Math.min(at + MAX_CHAR_BYTES, end));
    const remark = REMARKS.find(([start]) => start.test(ahead))?.[1] ?? "";
    return new Flaw("syntax", at, `expected ${expected}, found ${found}${remark}`);
  }

  /** For the value that starts at `at`. */
  mismatch(expected: string, at: number = this.at): Flaw {
    return new Flaw("mismatch", at, `expected ${expected}, found ${this.describe(at)}`);
  }

  private describe(at: number): string {
    if (this.bytes[at] === OPEN_OBJECT) return "an object";
    if (this.bytes[at] === OPEN_ARRAY) return "an array";
    this.at = at;
    return this.bytes[at] === QUOTE ? quoted(this.string()) : this.source().slice(0, 60);
  }

  private skipObject(): void {
    for (let more = this.open(CLOSE_OBJECT); more; more = this.next(CLOSE_OBJECT)) {
      this.expectName();
      this.skipString();
      this.colon();
      this.skipValue();
    }
  }

  private skipArray(): void {
    for (let more = this.open(CLOSE_ARRAY); more; more = this.next(CLOSE_ARRAY)) this.skipValue();
  }

  /** From the byte after a backslash to the escape's last. */
  private skipEscape(at: number): number {
    const { bytes } = this;
    this.escaped = true;
    if (bytes[at] !== LETTER_U) {
      if (!'"\\/bfnrt'.includes(String.fromCharCode(bytes[at]))) throw this.unexpected("an escape such as `\\\\`", at);
      return at;
    }
    for (let i = at + 1; i <= at + 4; i++) {
      const letter = bytes[i] | LOWER_CASE;
      if (!isDigit(bytes[i]) && (letter < 0x61 || letter > LETTER_F)) throw this.unexpected("a hex digit", i);
    }
    return at + 4;
  }

  private skipExponent(from: number): number {
    const { bytes } = this;
    let at = bytes[from] === PLUS || bytes[from] === MINUS ? from + 1 : from;
    if (!isDigit(bytes[at])) throw this.unexpected("a digit", at);
    while (isDigit(bytes[at])) at++;
    return at;
  }
}
