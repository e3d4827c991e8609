// Time zones. `Intl` knows their rules but takes microseconds to answer, so it is asked once for each stretch of time.
import { fault } from "../values/error.ts";
import { DAYS_PER_ERA, floorMod, SECONDS_PER_DAY } from "./civil.ts";

/** About three days. No zone has left an offset and come back to it that soon, so a stretch's ends tell all. */
const STRETCH = 2 ** 18;

// No zone changed its offset before 1800, and from 2400 on the rules repeat with the calendar. That bounds the cache,
// and covers the years that a JavaScript `Date` cannot hold.
const YEAR_1800 = -5_364_662_400;
const YEAR_2400 = 13_569_465_600;
const ERA = DAYS_PER_ERA * SECONDS_PER_DAY;

/** An offset, and the one that takes over within the same stretch. */
interface Period {
  readonly offset: number;
  readonly from: number;
  readonly until: number;
  readonly next: Period | undefined;
}

/** What to make of a wall-clock time that the clocks skip. */
type GapRule = "fail" | "nearest" | "forward" | "back";

/** Instants and wall-clock times are in seconds since 1970, and offsets in seconds east of Greenwich. */
export class Zone {
  private readonly stretches = new Map<number, Period>();
  // Times mostly come in order, so the next one is likely to fall where the last one did.
  private recentFrom = 0;
  private recentUntil = 0;
  private recentOffset = 0;

  constructor(
    readonly name: string,
    /** UTC needs none, which spares most programs the loading of `Intl`'s data. */
    private readonly format: Intl.DateTimeFormat | undefined,
  ) {}

  offsetAt(instant: number): number {
    return instant >= this.recentFrom && instant < this.recentUntil ? this.recentOffset : this.lookUp(instant);
  }

  /** The first instant after `from`, and up to `to`, with another offset. The two are at most days apart. */
  changeBetween(from: number, to: number): number | undefined {
    if (this.offsetAt(from) === this.offsetAt(to)) return undefined;
    return firstChange(from, to, (second) => this.offsetAt(second));
  }

  /** The instant at which the clocks show `wall`: the earlier of two, and `undefined` in a gap that fails. */
  instantOf(wall: number, gap: GapRule): number | undefined {
    const before = this.offsetAt(wall - SECONDS_PER_DAY);
    if (this.offsetAt(wall - before) === before) return wall - before;
    const after = this.offsetAt(wall + SECONDS_PER_DAY);
    if (this.offsetAt(wall - after) === after) return wall - after;
    if (gap === "fail") return undefined;
    if (gap === "nearest") return this.changeBetween(wall - after, wall - before);
    return wall - (gap === "forward" ? before : after);
  }

  private lookUp(instant: number): number {
    if (this.format === undefined) return 0;
    const second = instant < YEAR_2400 ? Math.max(instant, YEAR_1800) : YEAR_2400 + floorMod(instant - YEAR_2400, ERA);
    const index = Math.floor(second / STRETCH) | 0;
    let period = this.stretches.get(index) ?? this.learn(index);
    while (period.next !== undefined && second >= period.until) period = period.next;
    this.remember(period);
    return period.offset;
  }

  private remember({ from, until, offset }: Period): void {
    const joins = offset === this.recentOffset && from <= this.recentUntil && until >= this.recentFrom;
    this.recentFrom = joins ? Math.min(from, this.recentFrom) : from;
    this.recentUntil = joins ? Math.max(until, this.recentUntil) : until;
    this.recentOffset = offset;
  }

  private learn(index: number): Period {
    const period = this.periodsBetween(index * STRETCH, (index + 1) * STRETCH);
    this.stretches.set(index, period);
    return period;
  }

  private periodsBetween(from: number, to: number): Period {
    const offset = this.ask(from);
    if (offset === this.ask(to)) return { offset, from, until: to, next: undefined };
    const until = firstChange(from, to, (second) => this.ask(second));
    return { offset, from, until, next: this.periodsBetween(until, to) };
  }

  private ask(instant: number): number {
    const shown = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(this.format!.format(instant * 1000));
    if (shown === null) return 0;
    const size = Number(shown[2]) * 3600 + Number(shown[3]) * 60 + Number(shown[4] ?? 0);
    return shown[1] === "+" ? size : 0 - size;
  }
}

function firstChange(from: number, to: number, offsetAt: (second: number) => number): number {
  const offset = offsetAt(from);
  let same = from;
  let other = to;
  while (other - same > 1) {
    const middle = Math.floor((same + other) / 2);
    if (offsetAt(middle) === offset) same = middle;
    else other = middle;
  }
  return other;
}

const zones = new Map<string, Zone>();
let recent: Zone | undefined;

/** By IANA name; `undefined` if there is no such zone. */
export function findZone(name: string): Zone | undefined {
  return zones.get(name) ?? loadZone(name);
}

export function zoneNamed(name: string): Zone {
  if (recent?.name !== name) recent = findZone(name);
  return recent ?? refuseZone(name);
}

function refuseZone(name: string): never {
  throw fault(`unknown time zone "${name}": use an IANA name, such as Europe/Paris`);
}

/** `Intl` has more names of three letters than IANA, and they mislead: its `BST` is Bangladesh, and its `AST` Alaska. */
const FALSE_ABBREVIATION = /^(?!CET|EET|EST|GMT|HST|MET|MST|PRC|ROC|ROK|UCT|UTC|WET)[a-z]{3}$/i;

function loadZone(name: string): Zone | undefined {
  if (FALSE_ABBREVIATION.test(name)) return undefined;
  try {
    const options = { timeZone: name, timeZoneName: "longOffset", hour: "numeric" } as const;
    const zone = new Zone(name, name === "UTC" ? undefined : new Intl.DateTimeFormat("en-US", options));
    zones.set(name, zone);
    return zone;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
