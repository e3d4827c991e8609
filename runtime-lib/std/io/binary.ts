import { Input } from "../../files/input.ts";
import type { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import { type int, wrapToInt } from "../../values/int.ts";
import { Tensor } from "../core/tensor.ts";
import { checkedShape, countOf, intsOf } from "../core/tensor-shape.ts";
import type { TensorType } from "../core/tensor-type.gen.ts";
import { BinReaderBase } from "./binary.gen.ts";

export class BinReader extends BinReaderBase {
  private opened: Input | undefined = undefined;

  read_i32(): int {
    const input = this.take(4);
    return input.bytes.readInt32LE(input.at - 4);
  }

  read_i64(): int {
    const input = this.take(8);
    return wrapToInt(input.bytes.readBigInt64LE(input.at - 8));
  }

  read_f32(): number {
    const input = this.take(4);
    return input.bytes.readFloatLE(input.at - 4);
  }

  read_f64(): number {
    const input = this.take(8);
    return input.bytes.readDoubleLE(input.at - 8);
  }

  read_tensor(type: TensorType, shape: GclArray<int>): Tensor {
    const dims = checkedShape(intsOf(shape, "shape"));
    const size = countOf(dims) * Number(type.value);
    const input = this.input();
    // Checked before anything is allocated.
    if (input.file.seekable && input.position + size > input.file.measure()) throw this.tooFew(size);
    const tensor = Tensor.zeros(type, dims);
    const { buffer, byteOffset } = tensor.writable();
    const target = new Uint8Array(buffer, byteOffset, size);
    for (let done = 0; done < size; ) {
      if (!input.fill(1)) throw this.tooFew(size);
      const count = input.bytes.copy(target, done, input.at, input.end);
      input.at += count;
      done += count;
    }
    this.pos = input.position;
    return tensor;
  }

  can_read(): boolean {
    return this.input().fill(1);
  }

  available(): int {
    const input = this.input();
    return input.fill(1) ? input.file.size - input.position : 0;
  }

  private input(): Input {
    this.opened ??= new Input(this.path);
    if ((this.pos ?? 0) !== this.opened.position) this.opened.seek(Number(this.pos ?? 0));
    return this.opened;
  }

  /** Goes past `size` bytes, which are then right before the input's `at`. */
  private take(size: number): Input {
    const input = this.input();
    if (!input.fill(size)) throw this.tooFew(size);
    input.at += size;
    this.pos = input.position;
    return input;
  }

  private tooFew(size: number): Error {
    return fault(
      `cannot read ${size} bytes at byte ${this.pos ?? 0} of ${this.path}: only ${this.available()} are left`,
    );
  }
}
