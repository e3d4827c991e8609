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
  // For loops over real floats in up to three dimensions: the shape as plain numbers, with leading 1s, and the elements.
  // A rank of 0 sends an access the general way, which fills these in.
  private rank = 0;
  private planes = 0;
  private rows = 0;
  private cols = 0;
  private floats: Float32Array | Float64Array = NO_ELEMENTS;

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

  get1(i: int): unknown {
    return this.cell(1, 0, 0, i);
  }

  get2(i: int, j: int): unknown {
    return this.cell(2, 0, i, j);
  }

  get3(i: int, j: int, k: int): unknown {
    return this.cell(3, i, j, k);
  }

  getFloat1(i: int): number {
    return this.floatCell(1, 0, 0, i);
  }

  getFloat2(i: int, j: int): number {
    return this.floatCell(2, 0, i, j);
  }

  getFloat3(i: int, j: int, k: int): number {
    return this.floatCell(3, i, j, k);
  }

  set1(i: int, value: unknown): void {
    this.setCell(1, 0, 0, i, value);
  }

  set2(i: int, j: int, value: unknown): void {
    this.setCell(2, 0, i, j, value);
  }

  set3(i: int, j: int, k: int, value: unknown): void {
    this.setCell(3, i, j, k, value);
  }

  add1(i: int, value: unknown): void {
    this.addToCell(1, 0, 0, i, value);
  }

  add2(i: int, j: int, value: unknown): void {
    this.addToCell(2, 0, i, j, value);
  }

  add3(i: int, j: int, k: int, value: unknown): void {
    this.addToCell(3, i, j, k, value);
  }

  protected hold(type: TensorType, dims: Int32Array | null, data: TensorData | null): void {
    this.element = edit(this, type);
    this.dims = dims;
    this.data = data;
    this.rank = 0;
    this.floats = NO_ELEMENTS;
  }

  private cell(rank: number, i: int, j: int, k: int): unknown {
    if (this.isQuick(rank, i, j, k)) return box(this.floats[this.quickPlace(i, j, k)]);
    return read(this.elements, this.generalPlace(rank, i, j, k));
  }

  private floatCell(rank: number, i: int, j: int, k: int): number {
    if (this.isQuick(rank, i, j, k)) return this.floats[this.quickPlace(i, j, k)];
    return Number(this.elements[this.generalPlace(rank, i, j, k)]);
  }

  private setCell(rank: number, i: int, j: int, k: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick(rank, i, j, k))
      edit(this, this.floats)[this.quickPlace(i, j, k)] = value;
    else write(this.writable(), this.generalPlace(rank, i, j, k), value);
  }

  private addToCell(rank: number, i: int, j: int, k: int, value: unknown): void {
    if (typeof value === "number" && this.isQuick(rank, i, j, k))
      edit(this, this.floats)[this.quickPlace(i, j, k)] += value;
    else addTo(this.writable(), this.generalPlace(rank, i, j, k), value);
  }

  private isQuick(rank: number, i: int, j: int, k: int): boolean {
    return rank === this.rank && i >= 0 && j >= 0 && k >= 0 && i < this.planes && j < this.rows && k < this.cols;
  }

  private quickPlace(i: int, j: int, k: int): number {
    return (Math.imul(Math.imul(i as number, this.rows) + (j as number), this.cols) + (k as number)) | 0;
  }

  private generalPlace(rank: number, i: int, j: int, k: int): number {
    const place = this.placeOf(rank === 1 ? [k] : rank === 2 ? [j, k] : [i, j, k]);
    if (this.rank === 0 && (this.element === TensorType.f64 || this.element === TensorType.f32)) {
      [this.planes, this.rows, this.cols] = [1, 1, ...this.lengths].slice(-3);
      this.floats = this.elements as Float64Array;
      this.rank = rank;
    }
    return place;
  }

  private placeOf(pos: Position): number {
    return offsetOf(pos, this.lengths) * widthOf(this.element);
  }

  private imaginaryPlaceOf(pos: GclArray<int>): number {
    if (!isComplex(this.element)) throw fault(`a Tensor of \`${this.element.name}\` has no imaginary parts`);
    return this.placeOf(pos.elements) + 1;
  }
}
