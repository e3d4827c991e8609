interface Tick {
  readonly pixel: number;
  readonly label: string;
}

const MARGIN = 0.03;
const MOST_TICKS = 7;
const SECOND = 1e6;
const DAY = 86_400 * SECOND;
const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 3600, 10_800, 21_600, 43_200].map((seconds) => seconds * SECOND);
/** Microseconds from 1970 to the year 10000, where ISO dates change their form. */
const LAST_DATE = 2.5e17;

/** Maps the range of some numbers, with a little room around it, to the pixels from `start` to `end`. */
export class Axis {
  private readonly centre: number;
  /** Half the range, since the whole can be too large for a float. */
  private readonly reach: number;

  /** With `areTimes`, the values are microseconds since 1970, and are labelled as dates in UTC. */
  constructor(
    values: readonly number[],
    private readonly start: number,
    private readonly end: number,
    private readonly areTimes: boolean,
  ) {
    const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
    const max = values.reduce((a, b) => Math.max(a, b), values[0] ?? 1);
    this.centre = min / 2 + max / 2;
    this.reach = max / 2 - min / 2 || (areTimes ? SECOND : Math.abs(min) / 2 || 1);
  }

  pixel(value: number): number {
    const share = 0.5 + ((value - this.centre) / this.reach) * (0.5 - MARGIN);
    return Math.round(this.start + share * (this.end - this.start));
  }

  /** At round values. */
  ticks(): Tick[] {
    const least = (this.reach / MOST_TICKS) * 2;
    const dated = this.areTimes && Math.abs(this.centre) + this.reach < LAST_DATE;
    const step = dated ? timeStep(least) : roundStep(least);
    const first = Math.ceil((this.centre - this.reach) / step);
    return Array.from({ length: MOST_TICKS + 1 }, (_, i) => (first + i) * step)
      .filter((value) => value <= this.centre + this.reach)
      .map((value) => ({ pixel: this.pixel(value), label: dated ? timeLabel(value, step) : numberLabel(value) }));
  }
}

/** The first of 1, 2, 5, 10, 20 and so on, at any power of ten, that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function timeStep(least: number): number {
  return CLOCK_STEPS.find((step) => step >= least) ?? roundStep(Math.max(least / DAY, 1)) * DAY;
}

function timeLabel(us: number, step: number): string {
  const iso = new Date(us / 1000).toISOString();
  if (step >= DAY) return iso.slice(0, 10);
  return step >= 60 * SECOND ? iso.slice(5, 16) : iso.slice(11, 19);
}

function numberLabel(value: number): string {
  const rounded = Number(value.toPrecision(10));
  return String(rounded).length > 10 ? rounded.toExponential(3).replace(/\.?0+e/, "e") : String(rounded);
}
