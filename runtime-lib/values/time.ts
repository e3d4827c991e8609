// Times and durations, with the operators of the language. Their library methods are in `std/core`.
import { builtin } from "../types/builtin.ts";
import type { Type } from "../types/type.ts";
import { fault } from "./error.ts";
import { add, div, floorDiv, type int, mul, neg, roundToInt, sub } from "./int.ts";

/** An instant, in microseconds since 1970. */
export class Time {
  constructor(readonly us: int) {}

  static fromDate(date: Date): Time {
    if (Number.isNaN(date.getTime())) throw fault("an invalid Date is no time");
    return new Time(mul(date.getTime(), 1000));
  }

  get $type(): Type {
    return builtin.time;
  }

  /** Down to the millisecond. */
  toDate(): Date {
    return new Date(Number(floorDiv(this.us, 1000)));
  }

  plus(span: Duration): Time {
    return new Time(add(this.us, span.us));
  }

  minus(span: Duration): Time {
    return new Time(sub(this.us, span.us));
  }

  since(earlier: Time): Duration {
    return new Duration(sub(this.us, earlier.us));
  }
}

/** A length of time, in microseconds. */
export class Duration {
  constructor(readonly us: int) {}

  get $type(): Type {
    return builtin.duration;
  }

  plus(other: Duration): Duration {
    return new Duration(add(this.us, other.us));
  }

  minus(other: Duration): Duration {
    return new Duration(sub(this.us, other.us));
  }

  negated(): Duration {
    return new Duration(neg(this.us));
  }

  /** Exact for a whole factor; otherwise to the nearest microsecond. */
  times(factor: int): Duration {
    const whole = typeof factor === "bigint" || Number.isSafeInteger(factor);
    return new Duration(whole ? mul(this.us, factor) : roundToInt(Number(this.us) * factor));
  }

  /** Truncates, as ints do. */
  dividedByInt(divisor: int): Duration {
    return new Duration(div(this.us, divisor));
  }

  dividedByFloat(divisor: number): Duration {
    if (divisor === 0) throw fault("division by zero");
    return new Duration(roundToInt(Number(this.us) / divisor));
  }
}
