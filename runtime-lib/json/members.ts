import { CLOSE_OBJECT, Flaw, OPEN_OBJECT } from "./scanner.ts";
import type { Decoder, JsonSource } from "./source.ts";

export interface Member {
  readonly name: string;
  readonly alias?: string;
  readonly decode: Decoder;
  readonly required?: boolean;
  /** Where its value goes; by default, its own place in the list. */
  readonly index?: number;
}

/** Reads an object whose members are known beforehand. */
export class Members {
  private readonly indexes: readonly number[];
  private readonly decoders: readonly Decoder[];
  /** Each name as it is usually written, with its quotes and colon. */
  private readonly tokens: readonly Uint8Array[];
  private readonly places = new Map<string, number>();
  private readonly absent: readonly unknown[];

  constructor(
    /** What the object stands for, in a message. */
    private readonly expected: string,
    private readonly list: readonly Member[],
    size: number = list.length,
  ) {
    this.indexes = list.map((member, place) => member.index ?? place);
    this.decoders = list.map((member) => member.decode);
    this.tokens = list.map((member) => Buffer.from(`${JSON.stringify(member.name)}:`));
    this.absent = Array.from({ length: size }, () => undefined);
    list.forEach(({ name, alias = name }, place) => {
      this.places.set(alias, place).set(name, place);
    });
  }

  has(name: string): boolean {
    return this.places.has(name);
  }

  /** The members' values; `undefined` for those that are missing. */
  read(source: JsonSource): unknown[] {
    if (source.peek() !== OPEN_OBJECT) throw source.mismatch(this.expected);
    const { tokens, decoders, indexes } = this;
    const start = source.at;
    const values = this.absent.slice();
    let found = 0;
    // Members mostly come in the order of their fields, so the likely name is compared as bytes, and no string is made.
    let likely = 0;
    for (let more = source.open(CLOSE_OBJECT); more; more = source.next(CLOSE_OBJECT)) {
      source.peek();
      const place = likely < tokens.length && source.take(tokens[likely]) ? likely : this.places.get(source.name());
      if (place === undefined) {
        source.skipValue();
      } else {
        if (values[indexes[place]] === undefined) found++;
        values[indexes[place]] = decoders[place](source);
        likely = place + 1;
      }
    }
    if (found < tokens.length) this.checkRequired(values, start);
    return values;
  }

  private checkRequired(values: readonly unknown[], start: number): void {
    const missing = this.list.find((member, place) => member.required && values[this.indexes[place]] === undefined);
    if (missing) throw new Flaw("mismatch", start, `the member \`${missing.name}\` is missing from ${this.expected}`);
  }
}

/** The names of the object ahead, each with where its value starts. Stays in place. */
export function membersAhead(source: JsonSource): Map<string, number> {
  const start = source.at;
  const members = new Map<string, number>();
  for (let more = source.open(CLOSE_OBJECT); more; more = source.next(CLOSE_OBJECT)) {
    members.set(source.name(), source.at);
    source.skipValue();
  }
  source.at = start;
  return members;
}
