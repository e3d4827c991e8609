import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { TensorBase } from "./tensor.gen.ts";
import { addTo, isComplex, read, type TensorData, widthOf, write } from "./tensor-data.ts";
import { advance, offsetOf, type Position } from "./tensor-shape.ts";
import { TensorType } from "./tensor-type.gen.ts";

const NO_SHAPE = /* @__PURE__ */ new Int32Array(0);
const NO_ELEMENTS = /* @__PURE__ */ new Float64Array(0);

/** The half of `Tensor` that works on one element at a time. */
export abstract class TensorCells extends TensorBase {
  // The quick way to an element, for real floats in up to three dimensions: the shape as plain numbers. Of the first
  // axis there is one for each rank, and all others are 0, so that testing the first index also tests the rank.
  private first1 = 0;
  private first2 = 0;
  private first3 = 0;
  private rows = 0;
  /** It is ready from the start, because V8 makes a far better loop if the general way has never been taken. */
  private cols = this.measure();

  /** The length of each dimension, to read. */
  get lengths(): Int32Array {
    return (this.dims ?? NO_SHAPE) as Int32Array;
  }

  /** The elements themselves, to read. */
  get elements(): TensorData {
    return (this.data ?? NO_ELEMENTS) as TensorData;
  }

  /** The elements themselves, to change at once. */
  writable(): TensorData {
    return edit(this, this.elements);
  }

  dim(): number {
    return this.lengths.length;
  }

  size(): number {
    return this.elements.length / widthOf(this.element);
  }

  get(pos: GclArray<int>): unknown {
    return read(this.elements, this.placeOf(pos.elements));
  }

  set(pos: GclArray<int>, value: unknown): unknown {
    write(this.writable(), this.placeOf(pos.elements), value);
    return value;
  }

  add(pos: GclArray<int>, value: unknown): unknown {
    const place = this.placeOf(pos.elements);
    addTo(this.writable(), place, value);
    return read(this.elements, place);
  }

  getImag(pos: GclArray<int>): number {
    return Number(this.elements[this.imaginaryPlaceOf(pos)]);
  }

  setImag(pos: GclArray<int>, value: number): number {
    const place = this.imaginaryPlaceOf(pos);
    this.writable()[place] = value;
    return value;
  }

  initPos(): GclArray<int> {
    return GclArray.from(new Int32Array(this.dim()), builtin.int);
  }

  incPos(pos: GclArray<int>): boolean {
    if (this.size() === 0) return false;
    offsetOf(pos.elements, this.lengths);
    return advance(pos, this.lengths);
  }

  // The variants for a literal position. A whole float needs no box here: it is stored as the same int would be.
  // Each is written out, since loops ran at half the speed through one body for all ranks.

  get1(i: int): unknown {
    return this.isQuick1(i) ? box(this.floats[i as number]) : read(this.elements, this.placeOf([i]));
  }

  getFloat1(i: int): number {
    return this.isQuick1(i) ? this.floats[i as number] : Number(this.elements[this.placeOf([i])]);
  }

  set1(i: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick1(i)) this.changingFloats[i as number] = value;
    else write(this.writable(), this.placeOf([i]), value);
  }

  add1(i: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick1(i)) this.changingFloats[i as number] += value;
    else addTo(this.writable(), this.placeOf([i]), value);
  }

  get2(i: int, j: int): unknown {
    return this.isQuick2(i, j) ? box(this.floats[this.place2(i, j)]) : read(this.elements, this.placeOf([i, j]));
  }

  getFloat2(i: int, j: int): number {
    return this.isQuick2(i, j) ? this.floats[this.place2(i, j)] : Number(this.elements[this.placeOf([i, j])]);
  }

  set2(i: int, j: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick2(i, j)) this.changingFloats[this.place2(i, j)] = value;
    else write(this.writable(), this.placeOf([i, j]), value);
  }

  add2(i: int, j: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick2(i, j)) this.changingFloats[this.place2(i, j)] += value;
    else addTo(this.writable(), this.placeOf([i, j]), value);
  }

  get3(i: int, j: int, k: int): unknown {
    return this.isQuick3(i, j, k)
      ? box(this.floats[this.place3(i, j, k)])
      : read(this.elements, this.placeOf([i, j, k]));
  }

  getFloat3(i: int, j: int, k: int): number {
    return this.isQuick3(i, j, k) ? this.floats[this.place3(i, j, k)] : Number(this.elements[this.placeOf([i, j, k])]);
  }

  set3(i: int, j: int, k: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick3(i, j, k)) this.changingFloats[this.place3(i, j, k)] = value;
    else write(this.writable(), this.placeOf([i, j, k]), value);
  }

  add3(i: int, j: int, k: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick3(i, j, k)) this.changingFloats[this.place3(i, j, k)] += value;
    else addTo(this.writable(), this.placeOf([i, j, k]), value);
  }

  protected hold(type: TensorType, dims: Int32Array | null, data: TensorData | null): void {
    this.data = edit(this, data);
    this.element = type;
    this.dims = dims;
    this.cols = this.measure();
  }

  private get floats(): Float32Array | Float64Array {
    return this.data as Float64Array;
  }

  private get changingFloats(): Float32Array | Float64Array {
    this.$owner?.touch();
    return this.data as Float64Array;
  }

  /** Gives the length of the last axis. */
  private measure(): number {
    const { element, lengths } = this;
    const rank = element === TensorType.f64 || element === TensorType.f32 ? lengths.length : 0;
    this.first1 = rank === 1 ? lengths[0] : 0;
    this.first2 = rank === 2 ? lengths[0] : 0;
    this.first3 = rank === 3 ? lengths[0] : 0;
    this.rows = rank === 3 ? lengths[1] : 0;
    return rank > 0 ? lengths[rank - 1] : 0;
  }

  private isQuick1(i: int): boolean {
    return i >= 0 && i < this.first1;
  }

  private isQuick2(i: int, j: int): boolean {
    return i >= 0 && i < this.first2 && j >= 0 && j < this.cols;
  }

  private isQuick3(i: int, j: int, k: int): boolean {
    return i >= 0 && i < this.first3 && j >= 0 && j < this.rows && k >= 0 && k < this.cols;
  }

  private place2(i: int, j: int): number {
    return (Math.imul(i as number, this.cols) + (j as number)) | 0;
  }

  private place3(i: int, j: int, k: int): number {
    return this.place2(Math.imul(i as number, this.rows) + (j as number), k);
  }

  private placeOf(pos: Position): number {
    return offsetOf(pos, this.lengths) * widthOf(this.element);
  }

  private imaginaryPlaceOf(pos: GclArray<int>): number {
    if (!isComplex(this.element)) throw fault(`a Tensor of \`${this.element.name}\` has no imaginary parts`);
    return this.placeOf(pos.elements) + 1;
  }
}
