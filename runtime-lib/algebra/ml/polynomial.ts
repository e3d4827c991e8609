import type { NodeTime } from "../../graph/nodes/node-time.ts";
import { warn } from "../../std/core/output.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { floatText } from "../../text/scalars.ts";
import { text } from "../../text/text.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asA, asFloat, toSlot } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { div, type int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import type { Time } from "../../values/time.ts";
import { intWithin, setBy } from "../arguments.ts";
import { type Curve, evaluate, fitCurve, largestResidual, Segment, type SegmentLimits } from "../numeric/curve.ts";
import { setFloatAt } from "../series.ts";
import { checkFinite, readReals, readVector, tensorOf, wrongShape } from "../tensors.ts";
import { PolynomialBase } from "./polynomial.gen.ts";

/** Far past the degree at which 64 bits can still tell the powers apart. */
const MAX_DEGREE = 255;

export class Polynomial extends PolynomialBase {
  static new(): Polynomial {
    return new Polynomial({});
  }

  static compress(
    original: NodeTime<number>,
    pieces: NodeTime<Polynomial>,
    maxDegree: int,
    maxError: number,
    maxBufferSize: int,
  ): void {
    const maxPoints = intWithin("maxBufferSize", maxBufferSize, 1);
    const limits: SegmentLimits = { maxDegree: checkedDegree("maxDegree", maxDegree, maxPoints), maxError, maxPoints };
    if (!(maxError >= 0)) throw fault(`\`maxError\` must be at least 0, not ${floatText(maxError)}`);
    if (original.id === pieces.id) throw fault("`polynomialTS` must be another series than `originalTS`");
    if (original.size() === 0) return;
    for (const old = pieces.$walk({ from: original.firstTime(), to: original.lastTime() }); old.next(); ) {
      pieces.removeAt(old.key);
    }

    let open: { start: Time; segment: Segment } | undefined;
    const close = (): void => {
      if (open) pieces.setAt(open.start, toSlot(pieces, 0, Polynomial.new().become(open.segment.curve)) as Polynomial);
    };
    for (const [time, value] of original) {
      const y = asFloat(value);
      if (y === null || open?.segment.extend(millisecondsOf(time), y)) continue;
      close();
      open = { start: time, segment: new Segment(limits, millisecondsOf(time), y) };
    }
    close();
  }

  static decompress(
    original: NodeTime<number>,
    pieces: NodeTime<Polynomial>,
    maxError: number,
    values: NodeTime<number>,
    errors: NodeTime<number>,
  ): void {
    for (const [time, value] of original) {
      const predicted = asA(pieces.resolveAt(time), Polynomial)?.predictValue(millisecondsOf(time));
      if (predicted === undefined) continue;
      const actual = asFloat(value);
      setFloatAt(values, time, predicted);
      if (actual === null) continue;
      const error = Object.is(predicted, actual) ? 0 : Math.abs(predicted - actual);
      setFloatAt(errors, time, error);
      if (!(error <= maxError)) {
        warn(
          `the error at ${text(time)} is ${floatText(error)}, over ${floatText(maxError)}`,
          "ml::Polynomial::decompress",
        );
      }
    }
  }

  learn(degrees: int, X: Tensor, Y: Tensor): number {
    const xs = readVector("X", X);
    const ys = readVector("Y", Y, xs.length);
    checkFinite("X", xs);
    checkFinite("Y", ys);
    const curve = fitCurve(checkedDegree("degrees", degrees, xs.length), xs, ys);
    this.become(curve);
    return largestResidual(curve, xs, ys);
  }

  predictValue(x: number): number {
    return evaluate(this.curve(), x);
  }

  predict(X: Tensor): Tensor {
    const curve = this.curve();
    if (X.dim() === 0) throw wrongShape("X", X, "one with a dimension");
    return tensorOf(
      readReals("X", X).map((x) => evaluate(curve, x)),
      X.lengths,
    );
  }

  getDegrees(): int {
    return setBy("learn", this.degree);
  }

  private curve(): Curve {
    const stored = setBy("learn", this.coefficients);
    const coefficients = stored.elements.map((_, i) => stored.getFloat(i) ?? isNull(`coefficients[${i}]`));
    return { coefficients, start: this.x_start ?? 0, range: this.x_step ?? 1 };
  }

  private become({ coefficients, start, range }: Curve): this {
    this.coefficients = replace(this, GclArray.from(Array.from(coefficients), builtin.float), this.coefficients);
    this.degree = edit(this, coefficients.length - 1);
    this.x_start = start;
    this.x_step = range;
    return this;
  }
}

/** A degree past the limit is fine where there are too few points to reach it. */
function checkedDegree(name: string, degree: int, points: number): number {
  return intWithin(name, degree, 0, points - 1 > MAX_DEGREE ? MAX_DEGREE : Infinity);
}

function millisecondsOf(time: Time): number {
  return Number(div(time.us, 1000));
}
