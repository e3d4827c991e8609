// Shapes as a model declares them, before a batch size is known.

/** A length for each axis, where `BATCH` stands for the batch size. */
export type Shape = readonly number[];

export const BATCH = 0;

export function atBatch(shape: Shape, batch: number): number[] {
  return shape.map((length) => (length === BATCH ? batch : length));
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((total, length) => total * length, 1);
}

export function lastAxis(shape: Shape): number {
  return shape[shape.length - 1];
}

export function withLastAxis(shape: Shape, length: number): Shape {
  return [...shape.slice(0, -1), length];
}

/** A tensor has at least one axis, so a vector leaves `[1]`. */
export function withoutAxis(shape: Shape, axis: number = shape.length - 1): Shape {
  return shape.length === 1 ? [1] : shape.filter((_, i) => i !== axis);
}

export function sameLengths(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

export function lengthsText(lengths: readonly (number | string)[]): string {
  return `[${lengths.join()}]`;
}

export function shapeText(shape: Shape): string {
  return lengthsText(shape.map((length) => (length === BATCH ? "B" : length)));
}

/** Compares the shapes of one model. A batch axis fits a fixed length too, but that pins the batch size to it. */
export class ShapeMatcher {
  pinnedBatch: number | undefined;

  /** `batch` is the only size that may be pinned, if one is known. */
  constructor(private readonly batch: number | undefined) {}

  fits(a: Shape, b: Shape): boolean {
    if (a.length !== b.length) return false;
    const differs = a.findIndex((length, axis) => length !== b[axis]);
    if (differs < 0) return true;
    const batch = this.pinnedBatch ?? this.batch ?? Math.max(a[differs], b[differs]);
    if (!sameLengths(atBatch(a, batch), atBatch(b, batch))) return false;
    this.pinnedBatch = batch;
    return true;
  }
}
