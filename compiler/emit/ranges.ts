// Bounds on ints. Where a result is provably a safe integer, JavaScript's own operator is exact and needs no helper.
import type { Arithmetic, Expression, Local } from "../check/typed.ts";
import { marked } from "../names/symbols.ts";

export interface Range {
  readonly low: number;
  readonly high: number;
}

const SMALL: Range = { low: -(2 ** 32), high: 2 ** 32 };
/** Half of what is safe, so that a local's own step is always safe. */
const LOCAL_LIMIT = 2 ** 52;
/** No local is stepped more often than this: at a step a nanosecond it would take two weeks. */
const MOST_STEPS = 2 ** 50;

/** An expression that has a range is a TypeScript `number`. */
export class Ranges {
  private readonly locals = new Map<Local, Range | undefined>();
  private readonly expressions = new Map<Expression, Range | undefined>();
  private localsInProgress = 0;

  of(node: Expression): Range | undefined {
    if (node.type.kind !== "int" || node.type.nulls !== "never") return undefined;
    if (this.expressions.has(node)) return this.expressions.get(node);
    const range = within(this.compute(node), Number.MAX_SAFE_INTEGER);
    // What is found meanwhile treats that local as unknown, and may do better afterwards.
    if (this.localsInProgress === 0) this.expressions.set(node, range);
    return range;
  }

  ofLocal(local: Local): Range | undefined {
    if (local.role === "parameter" || local.type.kind !== "int" || local.type.nulls !== "never") return undefined;
    if (!this.locals.has(local)) {
      this.locals.set(local, undefined);
      this.localsInProgress++;
      this.locals.set(local, within(this.computeLocal(local), LOCAL_LIMIT));
      this.localsInProgress--;
    }
    return this.locals.get(local);
  }

  private compute(node: Expression): Range | undefined {
    switch (node.kind) {
      case "literal":
        return { low: Number(node.value), high: Number(node.value) };
      case "local":
        return this.ofLocal(node.local);
      case "call":
        return marked(node.symbol, "small") && SMALL;
      case "negate":
        return negated(this.of(node.operand));
      case "arithmetic":
        return this.arithmetic(node);
      default:
        return undefined;
    }
  }

  private arithmetic({ operator, left, right }: Arithmetic): Range | undefined {
    const [a, b] = [this.of(left), this.of(right)];
    if (operator === "%") return b && { low: a && a.low >= 0 ? 0 : 1 - size(b), high: size(b) - 1 };
    if (operator === "/") return a && quotient(a, b);
    if (!a || !b || operator === "^") return undefined;
    if (operator === "*") return hull([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]);
    return sum(a, operator === "+" ? b : negated(b)!);
  }

  private computeLocal(local: Local): Range | undefined {
    const starts: Range[] = [];
    const steps: Range[] = [];
    for (const value of local.values) {
      const step = this.stepOf(local, value);
      const range = step ?? this.of(value);
      if (!range) return undefined;
      (step ? steps : starts).push(range);
    }
    const start = hull(starts.flatMap(({ low, high }) => [low, high]));
    if (steps.length === 0) return start;
    const step = hull(steps.flatMap(({ low, high }) => [low, high, 0]));
    return this.bounded(local, start, step) ?? sum(start, { low: step.low * MOST_STEPS, high: step.high * MOST_STEPS });
  }

  /** For `x = x + d` and `x = x - d` with a small `d`, what is added. */
  private stepOf(local: Local, value: Expression): Range | undefined {
    if (value.kind !== "arithmetic" || value.left.kind !== "local" || value.left.local !== local) return undefined;
    if (value.operator !== "+" && value.operator !== "-") return undefined;
    const step = within(this.of(value.right), SMALL.high);
    return value.operator === "+" ? step : negated(step);
  }

  private bounded({ bound }: Local, start: Range, step: Range): Range | undefined {
    const limit = bound && this.of(bound.value);
    if (!limit) return undefined;
    if (bound.side === "upper") return step.low < 0 ? undefined : hull([start.low, start.high, limit.high + step.high]);
    return step.high > 0 ? undefined : hull([start.low, start.high, limit.low + step.low]);
  }
}

function hull(points: readonly number[]): Range {
  return { low: points.reduce((a, b) => Math.min(a, b)), high: points.reduce((a, b) => Math.max(a, b)) };
}

function size({ low, high }: Range): number {
  return Math.max(-low, high);
}

function within(range: Range | undefined, limit: number): Range | undefined {
  return range && size(range) <= limit ? range : undefined;
}

function negated(range: Range | undefined): Range | undefined {
  return range && { low: -range.high, high: -range.low };
}

function sum(a: Range, b: Range): Range {
  return { low: a.low + b.low, high: a.high + b.high };
}

function quotient(a: Range, b: Range | undefined): Range {
  if (!b || b.low <= 0) return { low: -size(a), high: size(a) };
  return hull([0, Math.trunc(a.low / b.low), Math.trunc(a.high / b.low)]);
}
