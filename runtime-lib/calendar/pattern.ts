// The patterns of C's `strftime`, in English: what formatting and parsing share.
import { fault } from "../values/error.ts";

export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];
export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

const SHORTHANDS = new Map([
  ["F", "%Y-%m-%d"],
  ["T", "%H:%M:%S"],
  ["X", "%H:%M:%S"],
  ["R", "%H:%M"],
  ["D", "%m/%d/%y"],
  ["x", "%m/%d/%y"],
  ["r", "%I:%M:%S %p"],
  ["c", "%a %b %e %T %Y"],
  ["h", "%b"],
  ["n", "\n"],
  ["t", "\t"],
]);

const MAX_CACHED = 256;

/** What a direction, writing or reading, makes of each part of a pattern. */
interface Direction<Step> {
  literal(text: string): Step;
  /** `undefined` if there is no such specifier. `padded` is false after a `-`. */
  specifier(name: string, padded: boolean): Step | undefined;
}

/** Turns patterns into steps, each only once. */
export class Patterns<Step> {
  private known: Map<string, readonly Step[]> | undefined;

  constructor(private readonly direction: Direction<Step>) {}

  steps(pattern: string): readonly Step[] {
    let steps = this.known?.get(pattern);
    if (steps === undefined) {
      steps = this.compile(pattern, true);
      if (this.known === undefined || this.known.size >= MAX_CACHED) this.known = new Map();
      this.known.set(pattern, steps);
    }
    return steps;
  }

  private compile(pattern: string, padded: boolean): Step[] {
    return [...pattern.matchAll(/%(-?)(:z|.?)|[^%]+/gsu)].flatMap(([text, dash, name]) => {
      if (name === undefined) return [this.direction.literal(text)];
      if (name === "%") return [this.direction.literal(name)];
      const longhand = SHORTHANDS.get(name);
      if (longhand !== undefined) return this.compile(longhand, padded && !dash);
      const step = this.direction.specifier(name, padded && !dash);
      if (step === undefined) throw fault(`\`${text}\` is not a specifier, in the time pattern "${pattern}"`);
      return [step];
    });
  }
}
