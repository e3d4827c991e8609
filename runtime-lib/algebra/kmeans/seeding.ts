// The ways to draw centroids.

import { scratchMemory } from "../../kernels/index.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import type { Generator } from "../../std/util/generator.ts";
import { fault } from "../../values/error.ts";
import { ARRAYS, type Reals, type Variable } from "../compute/model/variable.ts";
import type { GaussianND } from "../ml/gaussian-nd.ts";
import { type Data, notFinite, rowsPerBlock } from "./data.ts";
import { KmeansMode } from "./results.gen.ts";

/** Where centroids come from. Each mode asks for only one of the two. */
export interface Origin {
  data(): Data;
  profile(): GaussianND;
}

export function randomMode(random: Generator): KmeansMode {
  return [KmeansMode.fromInput, KmeansMode.randomUniform, KmeansMode.randomNormal][random.below(3)];
}

/** Draws the centroids of these clusters. If it throws, it has changed none. */
export function drawCentroids(
  centroids: Variable,
  clusters: readonly number[],
  origin: Origin,
  mode: KmeansMode,
  random: Generator,
): void {
  const points =
    mode === KmeansMode.fromInput
      ? spreadRows(centroids, clusters, origin.data(), random)
      : randomPoints(centroids.columns, clusters.length, origin.profile(), mode, random);
  for (const [i, point] of points.entries()) centroids.reals.set(point, clusters[i] * centroids.columns);
}

export function rowOf({ reals, columns }: Variable, row: number): Reals {
  return reals.subarray(row * columns, (row + 1) * columns);
}

function randomPoints(
  features: number,
  count: number,
  profile: GaussianND,
  mode: KmeansMode,
  random: Generator,
): Reals[] {
  const isUniform = mode === KmeansMode.randomUniform;
  const [first, second] = isUniform ? [profile.min, profile.max] : [profile.avg(), profile.std()];
  if (first === null || second === null) throw fault("the profile of the data is empty: call `learn` on it first");
  if (first.size() !== features) throw misfit("the profile has", first.size(), features);
  const [a, b] = [first.elements as Reals, second.elements as Reals];
  const draw = (i: number): number =>
    isUniform ? a[i] + (b[i] - a[i]) * random.fraction() : a[i] + b[i] * random.normal();
  return Array.from({ length: count }, () => Float64Array.from(a, (_, i) => draw(i)));
}

/**
 * K-means++ (Arthur and Vassilvitskii, 2007): each row is drawn with a chance that is its squared distance to the
 * nearest centroid so far. It gives fewer rows than clusters if the data has no more that are distinct.
 */
function spreadRows(centroids: Variable, clusters: readonly number[], data: Data, random: Generator): Reals[] {
  if (data.features !== centroids.columns) throw misfit("the rows have", data.features, centroids.columns);
  const sampler = new RowSampler(data, centroids.type === "f32" ? "f32" : "f64", random);
  const replaced = new Set(clusters);
  const kept = Array.from({ length: centroids.rows }, (_, cluster) => cluster).filter(
    (cluster) => !replaced.has(cluster),
  );
  const rows: Reals[] = [];
  let row = sampler.draw(kept.map((cluster) => rowOf(centroids, cluster)));
  while (row !== undefined && rows.push(row) < clusters.length) row = sampler.draw([row]);
  return rows;
}

class RowSampler {
  /** For each row, the squared distance to its nearest centroid. While there is none, all rows weigh the same. */
  private readonly weights: Float64Array;
  private hasCentroids = false;

  constructor(
    private readonly data: Data,
    private readonly precision: "f32" | "f64",
    private readonly random: Generator,
  ) {
    this.weights = new Float64Array(data.rows).fill(1);
  }

  /** Takes in more centroids and draws a row, in one pass over the data. */
  draw(centroids: readonly Reals[]): Reals | undefined {
    const { data, random } = this;
    let drawn: Reals | undefined;
    let total = 0;
    data.forEachBlock(TensorType[this.precision], rowsPerBlock(data, 1), (block, rows, first) => {
      const weights = this.weights.subarray(first, first + rows);
      if (centroids.length > 0 && !this.hasCentroids) weights.fill(Infinity);
      if (centroids.length > 0) this.lower(weights, block, centroids);
      const weight = sumOf(weights);
      total += weight;
      // Each block takes over with the chance of its share so far, which leaves it that of its share of the whole.
      if (!(random.fraction() * total < weight)) return;
      const row = indexAt(weights, random.fraction() * weight);
      drawn = block.slice(row * data.features, (row + 1) * data.features);
    });
    this.hasCentroids ||= centroids.length > 0;
    if (!Number.isFinite(total) || drawn?.some((value) => !Number.isFinite(value))) throw notFinite();
    return drawn;
  }

  private lower(weights: Float64Array, block: Reals, centroids: readonly Reals[]): void {
    const { features } = this.data;
    const rows = weights.length;
    const size = block.BYTES_PER_ELEMENT;
    const memory = scratchMemory((block.length + features + rows) * size);
    const scratch = new ARRAYS[this.precision](memory.buffer, memory.start, block.length + features + rows);
    const pointAt = memory.start + block.length * size;
    const squares = scratch.subarray(block.length + features);
    scratch.set(block);
    for (const centroid of centroids) {
      scratch.set(centroid, block.length);
      memory[this.precision].squaredDistancesFrom(rows, features, pointAt, memory.start, squares.byteOffset);
      for (let row = 0; row < rows; row++) if (squares[row] < weights[row]) weights[row] = squares[row];
    }
  }
}

function sumOf(weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i];
  return sum;
}

/** The entry in which the running sum passes `target`; never one of weight 0. */
function indexAt(weights: Float64Array, target: number): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i];
    if (sum > target) return i;
  }
  return weights.findLastIndex((weight) => weight > 0);
}

function misfit(subject: string, features: number, wanted: number): Error {
  return fault(`${subject} the shape [${features}], and the centroids [${wanted}]`);
}
