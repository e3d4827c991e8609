import type { Tensor } from "../../std/core/tensor.ts";
import type { TensorData } from "../../std/core/tensor-data.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import type { Machine } from "../compute/machine/machine.ts";
import type { Reals, Variable } from "../compute/model/variable.ts";
import { Data, notFinite } from "./data.ts";
import { ACCUMULATE, ASSIGN, MEASURE, MOVE } from "./model.ts";
import { KmeansMode } from "./results.gen.ts";
import { drawCentroids, type Origin, rowOf } from "./seeding.ts";

/** The steps of k-means, on a machine that has its model. All state is in the machine's variables. */
export class Clusterer {
  readonly input: Variable;
  readonly centroids: Variable;
  readonly distances: Variable;
  readonly assignment: Variable;
  readonly bestDistances: Variable;
  readonly counts: Variable;
  readonly distanceSums: Variable;
  readonly loss: Variable;
  readonly averages: Variable;
  /** Null in a model without `stats`. */
  readonly between: Variable | null;
  private readonly drawn: Variable;
  private readonly started: Variable;
  /** Those with a row for each cluster. */
  private readonly totals: readonly Variable[];

  constructor(readonly machine: Machine) {
    function find(layer: string, name: string): Variable {
      const variable = machine.variable(layer, name);
      if (variable === null) throw fault("the engine's model is not k-means: compile that of `Kmeans::configure`");
      return variable;
    }

    this.input = find(ASSIGN, "input");
    this.centroids = find(ASSIGN, "centroids");
    this.distances = find(ASSIGN, "distances");
    this.assignment = find(ASSIGN, "assignment");
    this.bestDistances = find(ASSIGN, "best_distances");
    this.drawn = find(ASSIGN, "drawn");
    this.started = find(ASSIGN, "started");
    this.counts = find(ACCUMULATE, "counts");
    this.distanceSums = find(ACCUMULATE, "distance_sums");
    this.loss = find(ACCUMULATE, "loss");
    this.averages = find(MEASURE, "averages");
    this.between = machine.variable(MEASURE, "between");
    this.totals = [find(ACCUMULATE, "sums"), this.counts, this.distanceSums, find(ACCUMULATE, "distance_counts")];
  }

  get clusters(): number[] {
    return Array.from({ length: this.centroids.rows }, (_, cluster) => cluster);
  }

  get emptyClusters(): number[] {
    return this.clusters.filter((cluster) => this.counts.get(cluster) === 0);
  }

  initialize(seed: int): void {
    this.machine.initialize(seed);
    this.drawn.copyFrom(this.centroids);
    this.started.fill(0);
    this.startRound();
  }

  startRound(): void {
    for (const total of [...this.totals, this.loss]) total.fill(0);
  }

  assign(batch: Tensor): void {
    this.machine.feed(this.input, batch);
    this.machine.forward(ASSIGN);
  }

  learn(batch: Tensor): void {
    this.machine.feed(this.input, batch);
    const { drawn, centroids } = this;
    if (this.started.get(0) === 0 && centroids.reals.every((value, i) => value === drawn.reals[i])) {
      // Drawn from 0..1 without a look at the data, they would mostly attract nothing.
      const data = Data.ofTensor(batch);
      this.drawAll({ data: () => data, profile: () => data.profile() }, KmeansMode.fromInput);
    }
    this.learnInput();
  }

  /** For rows that already have the input's type and width. */
  learnBlock(block: Reals, rows: number): void {
    this.machine.resize(rows);
    this.input.reals.set(block);
    this.learnInput();
  }

  endRound(): void {
    this.machine.forward(MOVE);
  }

  measure(): void {
    this.machine.forward(MEASURE);
  }

  sort(): void {
    const keys = this.clusters.map((cluster) => [...rowOf(this.centroids, cluster)].reduce((sum, x) => sum + x));
    const order = this.clusters.sort((a, b) => keys[a] - keys[b]);
    for (const variable of [this.centroids, this.drawn, this.averages, ...this.totals])
      reorder(variable.elements, order);
    if (this.between === null) return;
    reorder(this.between.elements, order);
    for (const cluster of order) reorder(rowOf(this.between, cluster), order);
  }

  drawAll(origin: Origin, mode: KmeansMode): void {
    drawCentroids(this.centroids, this.clusters, origin, mode, this.machine.random);
  }

  replaceEmpty(origin: Origin, mode: KmeansMode): boolean {
    const empty = this.emptyClusters;
    if (empty.length > 0) drawCentroids(this.centroids, empty, origin, mode, this.machine.random);
    return empty.length > 0;
  }

  replaceEmptyFromBatch(): boolean {
    const empty = this.emptyClusters;
    if (empty.length === 0 || this.started.get(0) === 0) return false;
    const distances = this.bestDistances.reals;
    const farthest = Array.from(distances.keys()).sort((a, b) => distances[b] - distances[a]);
    for (const [i, row] of farthest.slice(0, empty.length).entries()) {
      rowOf(this.centroids, empty[i]).set(rowOf(this.input, row));
    }
    return true;
  }

  private learnInput(): void {
    this.machine.forward(ASSIGN);
    // One such row would spoil a centroid for good, so it is refused before it reaches the totals.
    const { kernels, size, at } = this.bestDistances;
    if (!Number.isFinite(kernels.sum(size, at))) throw notFinite();
    this.machine.forward(ACCUMULATE);
    this.started.set(0, 1);
  }
}

/** Of equal parts, part `i` becomes what part `order[i]` was. */
function reorder(elements: TensorData, order: readonly number[]): void {
  const before = elements.slice() as Reals;
  const width = elements.length / order.length;
  for (const [to, from] of order.entries()) {
    (elements as Reals).set(before.subarray(from * width, (from + 1) * width), to * width);
  }
}
