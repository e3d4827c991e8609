/** How many cells of a `Float64Array` one record of moments takes. Their order is part of the stored format. */
export const MOMENT_CELLS = 6;

/**
 * The count, average and deviation of some numbers.
 *
 * The deviation does not come from the sum of squares, which cancels when values are large and close together, but
 * from the squared distances to a running mean (Welford's method, in the form that merges two groups).
 */
export class Moments {
  count = 0;
  sum = 0;
  sumsq = 0;
  /** What rounding has taken from `sum`. */
  private residue = 0;
  private mean = 0;
  private squaredDistances = 0;

  /**
   * The moments behind an object's visible sums: the record `index` of `saved`, or if a program has given or changed
   * the sums itself, the best that they allow.
   */
  static behind(saved: Float64Array | null, index: number, count: number, sum: number, sumsq: number): Moments {
    const moments = new Moments();
    if (saved !== null) moments.load(saved, index);
    if (moments.count === count && Object.is(moments.sum, sum) && Object.is(moments.sumsq, sumsq)) return moments;
    moments.clear();
    if (count > 0) moments.include(count, sum, sumsq, 0, sum / count, Math.max(sumsq - (sum * sum) / count, 0));
    return moments;
  }

  /** Exact where the sum is, and for equal values. */
  get average(): number {
    const average = (this.sum + this.residue) / this.count;
    return this.squaredDistances > 0 && Number.isFinite(average) ? average : this.mean;
  }

  /** The sample deviation; 0 for one value. */
  get deviation(): number {
    return this.count > 1 ? Math.sqrt(this.squaredDistances / (this.count - 1)) : 0;
  }

  add(value: number, times = 1): void {
    this.include(times, value * times, value * value * times, 0, value, 0);
  }

  merge(other: Moments): void {
    if (other.count === 0) return;
    this.include(other.count, other.sum, other.sumsq, other.residue, other.mean, other.squaredDistances);
  }

  clear(): void {
    this.count = this.sum = this.sumsq = this.residue = this.mean = this.squaredDistances = 0;
  }

  load(cells: Float64Array, index: number): void {
    const at = index * MOMENT_CELLS;
    this.count = cells[at];
    this.sum = cells[at + 1];
    this.sumsq = cells[at + 2];
    this.residue = cells[at + 3];
    this.mean = cells[at + 4];
    this.squaredDistances = cells[at + 5];
  }

  /** Writes the record `index` of `cells`, and returns them. Null stands for new cells with one record. */
  save(cells: Float64Array | null, index = 0): Float64Array {
    const target = cells ?? new Float64Array(MOMENT_CELLS);
    const at = index * MOMENT_CELLS;
    target[at] = this.count;
    target[at + 1] = this.sum;
    target[at + 2] = this.sumsq;
    target[at + 3] = this.residue;
    target[at + 4] = this.mean;
    target[at + 5] = this.squaredDistances;
    return target;
  }

  private include(count: number, sum: number, sumsq: number, residue: number, mean: number, distances: number): void {
    const share = count / (this.count + count);
    const gap = mean - this.mean;
    this.squaredDistances += distances + gap * share * this.count * gap;
    this.mean += gap * share;
    this.count += count;
    this.sumsq += sumsq;
    this.residue += residue + roundingError(this.sum, sum);
    this.sum += sum;
  }
}

/** What `a + b` loses. */
function roundingError(a: number, b: number): number {
  return Math.abs(a) >= Math.abs(b) ? a - (a + b) + b : b - (a + b) + a;
}
