import { Group, type Style } from "../../text/form.ts";
import { text } from "../../text/text.ts";
import { type Char, charOf } from "../../values/char.ts";
import { fault, outOfBounds } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { GclBufferBase } from "./buffer.gen.ts";
import { codePointsOf, countCodePoints } from "./code-points.ts";
import { StringOps } from "./string.ts";

/** V8 joins strings lazily, so appending to one takes constant time. */
export class GclBuffer extends GclBufferBase {
  /** Kept from the first `get` on, since reading the text itself would join all of it again after each `add`. */
  #points: number[] | undefined;

  static new(): GclBuffer {
    return new GclBuffer({});
  }

  add(value: unknown): void {
    const piece = text(value);
    this.text = edit(this, this.text + piece);
    this.count = this.size() + countCodePoints(piece);
    if (this.#points !== undefined) for (const point of codePointsOf(piece)) this.#points.push(point);
  }

  add_and_pad(value: unknown, width: int, pad: Char): void {
    if (width < 0) throw fault(`the width ${width} is out of bounds: it cannot be negative`);
    const piece = text(value);
    const missing = Number(width) - StringOps.size(piece);
    this.add(missing >= 0 ? piece + pad.text.repeat(missing) : StringOps.slice(piece, 0, width));
  }

  get(offset: int): Char {
    this.#points ??= codePointsOf(this.text);
    if (offset < 0 || offset >= this.#points.length) throw outOfBounds("offset", offset, this.#points.length);
    return charOf(this.#points[offset as number]);
  }

  size(): number {
    return Number(this.count);
  }

  clear(): void {
    this.text = edit(this, "");
    this.count = 0;
    this.#points = undefined;
  }

  override toString(): string {
    return this.text;
  }

  $form(style: Style): unknown {
    return style === "notation" ? new Group("Buffer", [[undefined, this.text]]) : this.text;
  }
}
