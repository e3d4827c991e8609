import type { Data, NdArray } from "ndarray";
import type { Style } from "../../text/form.ts";
import { text } from "../../text/text.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit, type Owner } from "../../values/ownership.ts";
import { Table } from "./table.ts";
import { TensorCells } from "./tensor-cells.ts";
import {
  allocate,
  arrayClassOf,
  convert,
  copyInto,
  fillWith,
  isComplex,
  pack,
  read,
  type TensorData,
  toFloat,
  widthOf,
} from "./tensor-data.ts";
import { tensorForm } from "./tensor-form.ts";
import { distanceBetween, mapParts, scaleInPlace, sumOf } from "./tensor-math.ts";
import { elementsOf, naturalType, shapeOf, toNdarray } from "./tensor-ndarray.ts";
import {
  badPosition,
  checkCount,
  checkedShape,
  countOf,
  forEachRun,
  intsOf,
  type Shape,
  sameShape,
  shapeText,
} from "./tensor-shape.ts";
import { type TensorDistance, TensorType } from "./tensor-type.gen.ts";

/** Owns every view, so that the graph, which copies whatever has an owner, never keeps an engine's memory. */
const LENDER: Owner = { touch() {}, adopt: (value) => value, release() {} };

export class Tensor extends TensorCells {
  /** The longer array that `append` made `data` the start of. */
  declare private room: TensorData | undefined;

  static new(): Tensor {
    return new Tensor({});
  }

  static wrap_1d(type: TensorType, values: GclArray): Tensor {
    return Tensor.wrap(type, [values.size()], pack(type, values.elements));
  }

  /** A new tensor of zeros. */
  static zeros(type: TensorType, shape: Shape): Tensor {
    const dims = checkedShape(shape);
    return new Tensor({ element: type, dims, data: allocate(type, countOf(dims)) });
  }

  /** A tensor that keeps `data` as its elements. A complex one takes two places: real part, imaginary part. */
  static wrap(type: TensorType, shape: Shape, data: TensorData): Tensor {
    const tensor = new Tensor({ element: type });
    tensor.$point(shape, data);
    return tensor;
  }

  /** A live view of memory that belongs to an engine. GCL cannot change its shape, and storing it stores a copy. */
  static $view(type: TensorType, shape: Shape, data: TensorData): Tensor {
    const tensor = Tensor.wrap(type, shape, data);
    tensor.$owner = LENDER;
    return tensor;
  }

  /**
   * Shares the array's memory if that is row-major, without gaps, and a typed array of the tensor's type; else it is
   * copied. A complex `type` takes the last axis as the real and imaginary parts.
   */
  static fromNdarray(array: NdArray<Data>, type: TensorType = naturalType(array)): Tensor {
    return Tensor.wrap(type, shapeOf(array, type), elementsOf(array, type));
  }

  /**
   * The same memory as an `ndarray`, until `init`, `reset` or `append`. Complex elements add a last axis of 2.
   * A stored tensor counts as changed by this call, so write before the transaction next uses the graph.
   */
  toNdarray<D extends TensorData = Float64Array>(): NdArray<D> {
    return toNdarray(this.element, this.initialized(), this.writable()) as unknown as NdArray<D>;
  }

  /** Takes other elements of its type, without a copy: for the engine behind a view, when it resizes. */
  $point(shape: Shape, data: TensorData): void {
    const dims = checkedShape(shape);
    if (!(data instanceof arrayClassOf(this.element)) || data.length !== countOf(dims) * widthOf(this.element)) {
      const found = `${data.constructor.name} of length ${data.length}`;
      throw fault(`a ${found} does not fit the type \`${this.element.name}\` and the shape ${shapeText(shape)}`);
    }
    this.hold(this.element, dims, data);
  }

  /** As `init`, with a JavaScript shape. */
  initZeros(type: TensorType, shape: Shape): void {
    const dims = checkedShape(shape);
    if (this.$owner === LENDER && type === this.element && sameShape(dims, this.lengths)) this.fill(0);
    else this.become(type, dims, allocate(type, countOf(dims)));
  }

  init(type: TensorType, shape: GclArray<int>): void {
    this.initZeros(type, intsOf(shape, "shape"));
  }

  reset(): void {
    this.become(TensorType.f64, null, null);
    this.room = undefined;
  }

  type(): TensorType {
    return this.element;
  }

  shape(): GclArray<int> {
    return GclArray.from(this.lengths, builtin.int);
  }

  setCapacity(_hint: int): void {}

  fill(value: unknown): void {
    const source = this.elementsFrom(value);
    if (!(value instanceof Tensor || value instanceof GclArray)) fillWith(this.writable(), source);
    else if (source.length === this.elements.length) copyInto(this.writable(), source);
    else throw this.misfit(`${value.size()} elements`);
  }

  append(value: unknown): void {
    const dims = this.initialized().slice();
    const rows = this.rowsIn(value);
    const more = this.elementsFrom(value);
    checkCount((dims[0] + rows) * Math.max(countOf(dims, 1), 1), dims);
    dims[0] += rows;
    const { length } = this.elements;
    this.become(this.element, dims, this.grownBy(more.length));
    copyInto(this.elements, more, length);
  }

  reshape(shape: GclArray<int>): void {
    const dims = checkedShape(intsOf(shape, "shape"));
    if (sameShape(dims, this.initialized())) return;
    if (countOf(dims) !== this.size()) throw this.misfit(`the shape ${shapeText(dims)}`);
    this.become(this.element, dims, this.elements);
  }

  slice(pos: GclArray<int>, shape: GclArray<int>): Tensor {
    const [dims, start, block] = [this.initialized(), intsOf(pos, "pos"), checkedShape(intsOf(shape, "shape"))];
    if (start.length !== dims.length) throw badPosition(start, dims);
    if (block.length !== dims.length || start.some((first, axis) => first < 0 || first > dims[axis] - block[axis])) {
      throw fault(
        `a block of ${shapeText(block)} at ${shapeText(start)} is out of bounds for the shape ${shapeText(dims)}`,
      );
    }
    const result = Tensor.zeros(this.element, block);
    const run = block[block.length - 1];
    let done = 0;
    forEachRun(dims, start, block, (offset) =>
      copyInto(result.elements, this.range(offset, run), run * widthOf(this.element) * done++),
    );
    return result;
  }

  slide(steps: int): void {
    const rowLength = countOf(this.initialized(), 1) * widthOf(this.element);
    const data = this.writable();
    const shift = Math.min(Math.abs(Number(steps)) * rowLength, data.length);
    if (steps > 0) data.copyWithin(0, shift);
    else data.copyWithin(shift, 0);
    fillWith(steps > 0 ? data.subarray(data.length - shift) : data.subarray(0, shift), allocate(this.element, 1));
  }

  copyElementsFrom(source: Tensor, start: int, count: int, destination: int): void {
    const target = this.range(destination, count);
    copyInto(edit(this, target), convert(source.range(start, count), source.element, this.element));
  }

  scale(factor: unknown, inPlace: unknown): Tensor {
    const itself = typeof inPlace === "boolean" ? inPlace : toFloat(inPlace) !== 0;
    const result = itself ? this : this.derived(this.element, this.elements.slice());
    scaleInPlace(result.writable(), factor);
    return result;
  }

  sum(): number {
    return sumOf(this.realElements("sum"));
  }

  distance(other: Tensor, measure: TensorDistance): number {
    if (!sameShape(this.lengths, other.lengths)) throw this.misfit(`the shape ${shapeText(other.lengths)}`);
    return distanceBetween(this.realElements("distance"), other.realElements("distance"), measure);
  }

  toTable(): Table {
    const data = this.realElements("toTable");
    const [rows, cols = 1] = this.initialized();
    if (this.dim() > 2) throw fault(`a Table needs a shape of 1 or 2 dimensions, not ${shapeText(this.lengths)}`);
    const column = (col: number): unknown[] => Array.from({ length: rows }, (_, row) => read(data, row * cols + col));
    return Table.fromColumns(Array.from({ length: cols }, (_, col) => column(col)));
  }

  to_complex_tensor(): Tensor {
    if (isComplex(this.element)) return this.derived(this.element, this.elements.slice());
    const type = this.element === TensorType.f32 ? TensorType.c64 : TensorType.c128;
    return this.derived(type, convert(this.elements, this.element, type));
  }

  get_real_tensor(): Tensor {
    return this.parts((real) => real);
  }

  get_imaginary_tensor(): Tensor {
    return this.parts((_, imaginary) => imaginary);
  }

  get_absolute_tensor(): Tensor {
    return this.parts(Math.hypot);
  }

  get_phase_tensor(degrees: boolean): Tensor {
    return this.parts((real, imaginary) => Math.atan2(imaginary, real) * (degrees ? 180 / Math.PI : 1));
  }

  override toString(): string {
    return text(this);
  }

  $form(style: Style): unknown {
    return tensorForm(style, this.element, [...this.lengths], this.elements);
  }

  private become(type: TensorType, dims: Int32Array | null, data: TensorData | null): void {
    if (this.$owner === LENDER) throw fault("the shape of an engine's Tensor is fixed: `clone` it first");
    this.hold(type, dims, data);
  }

  private initialized(): Int32Array {
    if (this.dims === null) throw fault("the Tensor has no shape yet: call `init` first");
    return this.lengths;
  }

  private realElements(method: string): TensorData {
    if (isComplex(this.element)) throw fault(`\`${method}\` needs real elements, not \`${this.element.name}\``);
    return this.elements;
  }

  /** `count` of the elements themselves. */
  private range(start: int, count: int): TensorData {
    const end = Number(start) + Number(count);
    if (start < 0 || count < 0 || end > this.size()) {
      throw fault(`${count} elements from offset ${start} are out of bounds for size ${this.size()}`);
    }
    return this.elements.subarray(Number(start) * widthOf(this.element), end * widthOf(this.element));
  }

  /** A number, an array or a tensor, in this tensor's type. A bad element fails here, before anything has changed. */
  private elementsFrom(value: unknown): TensorData {
    if (value instanceof Tensor) return convert(value.elements, value.element, this.element);
    return pack(this.element, value instanceof GclArray ? value.elements : [value]);
  }

  private rowsIn(value: unknown): number {
    const dims = this.lengths;
    if (value instanceof Tensor) {
      const row = dims.subarray(1);
      if (value.dim() > 0 && sameShape(value.lengths.subarray(1), row)) return value.lengths[0];
      if (value.dim() > 0 && sameShape(value.lengths, row)) return 1;
      throw this.misfit(`rows of the shape ${shapeText(value.lengths)}`);
    }
    const count = value instanceof GclArray ? value.size() : 1;
    if (dims.length === 1) return count;
    if (count === countOf(dims, 1)) return 1;
    throw this.misfit(`a row of size ${count}`);
  }

  private grownBy(extra: number): TensorData {
    const { elements } = this;
    const length = elements.length + extra;
    if (this.room === undefined || this.room.buffer !== elements.buffer || this.room.length < length) {
      this.room = new (arrayClassOf(this.element))(Math.max(2 * elements.length, length));
      copyInto(this.room, elements);
    }
    return this.room.subarray(0, length);
  }

  private derived(type: TensorType, data: TensorData): Tensor {
    return Tensor.wrap(type, this.initialized(), data);
  }

  private parts(part: (real: number, imaginary: number) => number): Tensor {
    const type = this.element === TensorType.c64 ? TensorType.f32 : TensorType.f64;
    return this.derived(type, mapParts(this.elements, this.element, type, part));
  }

  private misfit(what: string): Error {
    return fault(`a Tensor of the shape ${shapeText(this.lengths)} does not fit ${what}`);
  }
}
