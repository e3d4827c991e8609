// The pieces that written times are made of.
import type { WallClock } from "./clock.ts";
import { findZone } from "./zone.ts";

/** What a text says of a time. Whatever it leaves out is as on 1970-01-01 00:00:00. */
export interface WrittenTime extends WallClock {
  /** Seconds east of Greenwich, if it says so. */
  readonly offset: number | undefined;
  /** The zone, if it names one. */
  readonly zone: string | undefined;
}

const ZERO = 48;

/** Reads a text from left to right. A mismatch sets `failed`, so that the steps need no checks between them. */
export class Scanner implements WrittenTime {
  failed = false;
  year = 1970;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  microsecond = 0;
  offset: number | undefined = undefined;
  zone: string | undefined = undefined;
  // These combine with other parts, which may come later in the text.
  century: number | undefined = undefined;
  yearOfCentury: number | undefined = undefined;
  dayOfYear: number | undefined = undefined;
  hourOfHalfDay: number | undefined = undefined;
  afternoon: boolean | undefined = undefined;
  epoch: number | undefined = undefined;
  private position = 0;

  constructor(private readonly text: string) {}

  get atEnd(): boolean {
    return this.position === this.text.length;
  }

  accept(char: string): boolean {
    if (this.text[this.position] !== char) return false;
    this.position++;
    return true;
  }

  expect(char: string): void {
    if (!this.accept(char)) this.failed = true;
  }

  skipSpace(): void {
    while (!this.atEnd && isSpace(this.text[this.position])) this.position++;
  }

  /** A number of `least` to `most` digits. */
  digits(least: number, most: number): number {
    const start = this.position;
    let value = 0;
    while (this.position - start < most && this.atDigit())
      value = value * 10 + this.text.charCodeAt(this.position++) - ZERO;
    if (this.position - start < least) this.failed = true;
    return value;
  }

  /** A number that starts with a `-` if it is negative. */
  signed(least: number, most: number): number {
    return this.accept("-") ? 0 - this.digits(least, most) : this.digits(least, most);
  }

  /** Up to nine decimals of a second, cut to microseconds. */
  fraction(): number {
    const start = this.position;
    let value = this.digits(1, 6);
    for (let count = this.position - start; count < 6; count++) value *= 10;
    this.digits(0, 3);
    return value;
  }

  /** The index of one of `names`, which may be cut to three letters and be in any case. */
  name(names: readonly string[]): number {
    const index = names.findIndex((name) => this.acceptWord(name) || this.acceptWord(name.slice(0, 3)));
    if (index < 0) this.failed = true;
    return index;
  }

  /** `Z`, `+02`, `+0200` or `+02:00`, in seconds. */
  utcOffset(): number {
    if (this.accept("Z") || this.accept("z")) return 0;
    const west = this.accept("-");
    if (!west) this.expect("+");
    const hours = this.digits(2, 2);
    const minutes = this.offsetPart();
    const seconds = this.offsetPart();
    if (hours > 23 || minutes > 59 || seconds > 59) this.failed = true;
    const size = hours * 3600 + minutes * 60 + seconds;
    return west ? 0 - size : size;
  }

  /** A zone's name, or else an offset. */
  zoneOrOffset(): void {
    const name = /^[a-z][\w/+-]+/i.exec(this.text.slice(this.position, this.position + 64))?.[0];
    if (name === undefined) {
      this.offset = this.utcOffset();
    } else if (findZone(name)) {
      this.zone = name;
      this.position += name.length;
    } else {
      this.failed = true;
    }
  }

  /** ISO 8601: a date, then maybe a clock and an offset. The year may be as long as any that a time is written with. */
  iso(): void {
    this.year = this.signed(4, 6);
    this.expect("-");
    this.month = this.digits(1, 2);
    this.expect("-");
    this.day = this.digits(1, 2);
    if (this.atNumberAfter("Tt ")) this.isoClock();
    const next = this.text[this.position];
    if (next === "Z" || next === "z" || this.atNumberAfter("+-")) {
      this.offset = this.utcOffset();
    } else if (next === " " && this.atNumberAfter("+-", 1)) {
      this.position++;
      this.offset = this.utcOffset();
    }
  }

  private isoClock(): void {
    this.position++;
    this.hour = this.digits(1, 2);
    this.expect(":");
    this.minute = this.digits(1, 2);
    if (!this.accept(":")) return;
    this.second = this.digits(1, 2);
    if (this.accept(".")) this.microsecond = this.fraction();
  }

  private offsetPart(): number {
    return this.accept(":") || this.atDigit() ? this.digits(2, 2) : 0;
  }

  private atNumberAfter(chars: string, ahead = 0): boolean {
    return this.atDigit(ahead + 1) && chars.includes(this.text[this.position + ahead]);
  }

  private atDigit(ahead = 0): boolean {
    const index = this.position + ahead;
    return index < this.text.length && (this.text.charCodeAt(index) - ZERO) >>> 0 <= 9;
  }

  private acceptWord(word: string): boolean {
    const end = this.position + word.length;
    if (this.text.slice(this.position, end).toLowerCase() !== word.toLowerCase()) return false;
    this.position = end;
    return true;
  }
}

export function isSpace(char: string): boolean {
  return char === " " || (char >= "\t" && char <= "\r");
}
