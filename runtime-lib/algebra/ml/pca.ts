import type { Tensor } from "../../std/core/tensor.ts";
import { clone } from "../../values/clone.ts";
import type { int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { checkedRatio, intWithin, setBy } from "../arguments.ts";
import { symmetricEigensystem } from "../numeric/eigen.ts";
import { type Matrix, multiply } from "../numeric/matrix.ts";
import { type Scaling, scale, unscale } from "../numeric/scaling.ts";
import { countToReach, runningShares } from "../numeric/shares.ts";
import { checkFinite, readRows, readVector, tensorOf, tensorOfRows, wrongShape } from "../tensors.ts";
import { PCABase } from "./pca.gen.ts";

export class PCA extends PCABase {
  static new(): PCA {
    return new PCA({});
  }

  learn(correlation: Tensor, avg: Tensor, std: Tensor, threshold: number | null): void {
    const ratio = checkedRatio("threshold", threshold ?? PCA.threshold_def);
    const matrix = readRows("correlation", correlation);
    const n = matrix.columns;
    if (matrix.rows !== n) throw wrongShape("correlation", correlation, "a square");
    checkFinite("correlation", matrix.data);
    const [means, deviations] = [readVector("avg", avg, n), readVector("std", std, n)];

    const { values, vectors } = symmetricEigensystem(matrix);
    const variances = values.map((value) => Math.max(value, 0));
    const total = variances.reduce((sum, variance) => sum + variance);
    const explained = variances.map((variance) => (total === 0 ? 0 : variance / total));

    this.correlation = replace(this, tensorOf(matrix.data.slice(), [n, n]), this.correlation);
    this.avg = replace(this, tensorOf(means.slice()), this.avg);
    this.std = replace(this, tensorOf(deviations.slice()), this.std);
    this.eigen_values = replace(this, tensorOf(variances), this.eigen_values);
    this.eigen_vectors = replace(this, tensorOfRows(vectors), this.eigen_vectors);
    this.space_origin = replace(this, clone(this.eigen_vectors), this.space_origin);
    this.explained_variance = replace(this, tensorOf(explained), this.explained_variance);
    this.dimension_info = replace(this, tensorOf(Float64Array.of(0, ...runningShares(variances))), this.dimension_info);
    this.space = replace(this, null, this.space);
    this.selected_dimension = edit(this, null);
    this.threshold = ratio;
    this.best_dimension = this.get_dimension(ratio);
  }

  get_dimension(threshold: number): number {
    const shares = readVector("dimension_info", setBy("learn", this.dimension_info));
    return countToReach(shares.subarray(1), checkedRatio("threshold", threshold));
  }

  set_dimension(dimension: int): void {
    const { rows, columns, data } = readRows("space_origin", setBy("learn", this.space_origin));
    const kept = intWithin("dimension", dimension, 1, rows);
    this.space = replace(this, tensorOf(data.slice(0, kept * columns), [kept, columns]), this.space);
    this.selected_dimension = edit(this, kept);
  }

  transform(input: Tensor): Tensor {
    const { scaling, space } = this.projection();
    return tensorOfRows(multiply(scale(readRows("input", input, space.columns), scaling), space, true));
  }

  inverse_transform(input: Tensor): Tensor {
    const { scaling, space } = this.projection();
    return tensorOfRows(unscale(multiply(readRows("input", input, space.rows), space), scaling));
  }

  clone(): PCA {
    return clone(this);
  }

  get_dim(threshold: number): number {
    return this.get_dimension(threshold);
  }

  set_dim(dimension: int): void {
    this.set_dimension(dimension);
  }

  best_dim(): int | null {
    return this.best_dimension;
  }

  selected_dim(): int | null {
    return this.selected_dimension;
  }

  dim_info(): Tensor | null {
    return clone(this.dimension_info);
  }

  space$(): Tensor | null {
    return clone(this.space);
  }

  avg$(): Tensor | null {
    return clone(this.avg);
  }

  std$(): Tensor | null {
    return clone(this.std);
  }

  correlation$(): Tensor | null {
    return clone(this.correlation);
  }

  private projection(): { scaling: Scaling; space: Matrix } {
    const offset = readVector("avg", setBy("learn", this.avg));
    const spread = readVector("std", setBy("learn", this.std), offset.length);
    return { scaling: { offset, spread }, space: readRows("space", setBy("set_dimension", this.space), offset.length) };
  }
}
