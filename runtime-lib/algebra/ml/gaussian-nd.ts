import type { Tensor } from "../../std/core/tensor.ts";
import { clone } from "../../values/clone.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { intWithin, setBy } from "../arguments.ts";
import {
  addRows,
  correlationOf,
  covarianceOf,
  deviationOf,
  type Moments,
  meanOf,
  noMoments,
  ofColumns,
} from "../numeric/moments.ts";
import { type Scaling, scale, unscale } from "../numeric/scaling.ts";
import { readRows, readVector, tensorOf, tensorOfRows, wrongShape } from "../tensors.ts";
import { GaussianNDBase } from "./gaussian-nd.gen.ts";

/** A profile keeps a number for each pair of columns: 2 GB at this width. */
const MAX_COLUMNS = 16_000;

export class GaussianND extends GaussianNDBase {
  static new(): GaussianND {
    return new GaussianND({});
  }

  learn(input: Tensor): void {
    const before = this.moments();
    const rows = readRows("input", input, before?.origin.length);
    if (rows.columns > MAX_COLUMNS) throw wrongShape("input", input, `one within the limit of ${MAX_COLUMNS} columns`);
    if (rows.rows === 0) return;
    const moments = edit(this, before ?? noMoments(rows.data.slice(0, rows.columns)));
    addRows(moments, rows);
    if (before === null) this.keep(moments);
    else this.total = moments.count;
  }

  avg(): Tensor | null {
    return this.statistic(meanOf, 1);
  }

  std(): Tensor | null {
    return this.statistic(deviationOf, 1);
  }

  covariance(): Tensor | null {
    return this.statistic(covarianceOf, 2);
  }

  correlation(): Tensor | null {
    return this.statistic(correlationOf, 2);
  }

  dimensions(): number {
    return this.origin?.length ?? 0;
  }

  clear(): void {
    this.keep(null);
  }

  min_max_scaling(input: Tensor): Tensor {
    return rescaled(input, scale, this.minMax());
  }

  inverse_min_max_scaling(input: Tensor): Tensor {
    return rescaled(input, unscale, this.minMax());
  }

  standard_scaling(input: Tensor): Tensor {
    return rescaled(input, scale, this.standard());
  }

  inverse_standard_scaling(input: Tensor): Tensor {
    return rescaled(input, unscale, this.standard());
  }

  crop(from: int, to: int): GaussianND {
    const moments = setBy("learn", this.moments());
    const first = intWithin("from", from, 0, this.dimensions() - 1);
    const last = intWithin("to", to, first, this.dimensions() - 1);
    const cropped = GaussianND.new();
    cropped.keep(ofColumns(moments, first, last + 1));
    return cropped;
  }

  clone(): GaussianND {
    return clone(this);
  }

  total$(): int | null {
    return this.total;
  }

  min$(): Tensor | null {
    return clone(this.min);
  }

  max$(): Tensor | null {
    return clone(this.max);
  }

  sum$(): Tensor | null {
    return clone(this.sum);
  }

  sum_square$(): Tensor | null {
    return clone(this.sum_square);
  }

  /** Shares the fields' memory. */
  private moments(): Moments | null {
    if (this.origin === null) {
      if (this.total === null || this.total === 0) return null;
      throw fault("a `GaussianND` from JSON or a literal lacks the covariances: keep it in the graph or in a GCB file");
    }
    const n = this.origin.length;
    return {
      count: Number(this.total),
      min: readVector("min", this.min!, n),
      max: readVector("max", this.max!, n),
      sum: readVector("sum", this.sum!, n),
      sumOfSquares: readVector("sum_square", this.sum_square!, n),
      origin: this.origin as Float64Array,
      meanFromOrigin: this.mean_from_origin as Float64Array,
      comoments: this.comoments as Float64Array,
    };
  }

  private keep(moments: Moments | null): void {
    this.min = replace(this, moments && tensorOf(moments.min), this.min);
    this.max = replace(this, moments && tensorOf(moments.max), this.max);
    this.sum = replace(this, moments && tensorOf(moments.sum), this.sum);
    this.sum_square = replace(this, moments && tensorOf(moments.sumOfSquares), this.sum_square);
    this.total = edit(this, moments?.count ?? null);
    this.origin = moments?.origin ?? null;
    this.mean_from_origin = moments?.meanFromOrigin ?? null;
    this.comoments = moments?.comoments ?? null;
  }

  private statistic(of: (moments: Moments) => Float64Array, axes: number): Tensor | null {
    const moments = this.moments();
    return moments && tensorOf(of(moments), new Array(axes).fill(this.dimensions()));
  }

  private minMax(): Scaling {
    const { min, max } = setBy("learn", this.moments());
    return { offset: min, spread: max.map((greatest, j) => greatest - min[j]) };
  }

  private standard(): Scaling {
    const moments = setBy("learn", this.moments());
    return { offset: meanOf(moments), spread: deviationOf(moments) };
  }
}

function rescaled(input: Tensor, direction: typeof scale, scaling: Scaling): Tensor {
  return tensorOfRows(direction(readRows("input", input, scaling.offset.length), scaling));
}
