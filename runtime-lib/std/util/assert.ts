import { exactFloatText } from "../../text/scalars.ts";
import { nestedText } from "../../text/text.ts";
import { isFloat, typeName } from "../../values/cast.ts";
import { fault, type GclError } from "../../values/error.ts";
import type { Tensor } from "../core/tensor.ts";
import { isComplex, read } from "../core/tensor-data.ts";
import { sameShape, shapeText } from "../core/tensor-shape.ts";
import { AssertBase } from "./assert.gen.ts";
import { sameContent } from "./assert-content.ts";

const MAX_SHOWN = 2000;

export class Assert extends AssertBase {
  static equals(a: unknown, b: unknown): void {
    if (sameContent(a, b)) return;
    const [left, right] = [shown(a), shown(b)];
    const kinds = left === right && typeName(a) !== typeName(b) ? ` (\`${typeName(a)}\` and \`${typeName(b)}\`)` : "";
    throw failure(`${left} is not equal to ${right}${kinds}`);
  }

  static equalsd(a: number, b: number, epsilon: number): void {
    if (!isNear(a, b, epsilon)) throw failure(farApart(a, b, epsilon));
  }

  static equalst(a: Tensor, b: Tensor, epsilon: number): void {
    if (!sameShape(a.lengths, b.lengths)) {
      throw failure(`the shape ${shapeText(a.lengths)} is not equal to ${shapeText(b.lengths)}`);
    }
    const complex = isComplex(a.type()) || isComplex(b.type());
    const [left, right] = [a, b].map((tensor) => (complex ? tensor.to_complex_tensor() : tensor).elements);
    for (let place = 0; place < left.length; place++) {
      const [x, y] = [Number(read(left, place)), Number(read(right, place))];
      if (!isNear(x, y, epsilon))
        throw failure(`${farApart(x, y, epsilon)}, at element ${complex ? place >> 1 : place}`);
    }
  }

  static isTrue(value: boolean | null): void {
    if (value !== true) throw failure(`${value} is not true`);
  }

  static isFalse(value: boolean | null): void {
    if (value !== false) throw failure(`${value} is not false`);
  }

  static isNull(value: unknown): void {
    if (value !== null) throw failure(`${shown(value)} is not null`);
  }

  static isNotNull(value: unknown): void {
    if (value === null) throw failure("the value is null");
  }
}

function isNear(a: number, b: number, epsilon: number): boolean {
  return a === b || Math.abs(a - b) <= epsilon;
}

function farApart(a: number, b: number, epsilon: number): string {
  return `${exactFloatText(a)} is not within ${exactFloatText(epsilon)} of ${exactFloatText(b)}`;
}

/** A float keeps every digit, since the difference may be in the last. */
function shown(value: unknown): string {
  const text = isFloat(value) ? exactFloatText(Number(value)) : nestedText(value);
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

function failure(reason: string): GclError {
  return fault(`assertion failed: ${reason}`);
}
