// Whole clusterings, the best of several, and the search for the number of clusters.

import { Tensor } from "../../std/core/tensor.ts";
import { copyInto } from "../../std/core/tensor-data.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import { Generator } from "../../std/util/generator.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import { add, type int, mul } from "../../values/int.ts";
import { Machine } from "../compute/machine/machine.ts";
import type { Variable } from "../compute/model/variable.ts";
import type { GaussianND } from "../ml/gaussian-nd.ts";
import { Clusterer } from "./clusterer.ts";
import { type Data, rowsPerBlock } from "./data.ts";
import { kmeansModel, type Layout } from "./model.ts";
import { KmeansMetaResult, type KmeansMode, KmeansResult } from "./results.gen.ts";
import { type Origin, randomMode } from "./seeding.ts";

export interface Settings extends Pick<Layout, "stats" | "min" | "max"> {
  /** The rounds that move the centroids. */
  readonly moves: int;
  /** Null is drawn for each clustering. */
  readonly initMode: KmeansMode | null;
  readonly replaceMode: KmeansMode | null;
}

/** How often to start again, and from which seeds. */
export interface Restarts {
  readonly count: int;
  readonly seed: int;
  readonly seedStep: int;
}

/** The numbers of clusters to try. From `firstTest` on, each is compared with the one before. */
export interface Elbow {
  readonly firstTest: number;
  readonly last: int;
  readonly stopRatio: number;
}

export class Search implements Origin {
  constructor(
    private readonly rows: Data,
    private readonly settings: Settings,
    private knownProfile?: GaussianND,
  ) {}

  data(): Data {
    return this.rows;
  }

  profile(): GaussianND {
    this.knownProfile ??= this.rows.profile();
    return this.knownProfile;
  }

  once(k: int, seed: int): KmeansResult {
    return this.best(k, { count: 1, seed, seedStep: 0 }).bestResult!;
  }

  best(k: int, { count, seed, seedStep }: Restarts): KmeansMetaResult {
    if (count < 1) throw fault(`\`metaRounds\` is ${count}, but must be at least 1`);
    const { rows, settings } = this;
    const model = kmeansModel({ ...settings, k, features: rows.features, type: rows.type });
    const clusterer = new Clusterer(new Machine(model, { batch: rowsPerBlock(rows, Number(k)) }, true));
    const random = Generator.from(seed);
    const metaRoundsLoss = GclArray.from<number>([], builtin.float);
    let bestResult: KmeansResult | null = null;
    for (let i = 0; i < count; i++) {
      clusterer.initialize(add(seed, mul(i, seedStep)));
      const result = this.cluster(
        clusterer,
        settings.initMode ?? randomMode(random),
        settings.replaceMode ?? randomMode(random),
      );
      metaRoundsLoss.addFloat(result.loss);
      if (bestResult === null || result.loss < bestResult.loss) bestResult = result;
    }
    return new KmeansMetaResult({ metaRoundsLoss, bestResult });
  }

  /** Adds clusters, from 2, until one more no longer pays. */
  bestCount({ firstTest, last, stopRatio }: Elbow, restarts: Restarts): KmeansMetaResult {
    if (last < 2) throw fault("`maxClusters` is too small: the search starts at 2 clusters");
    let previous = this.best(2, restarts);
    for (let k = 3; k <= last; k++) {
      const before = previous.bestResult!.loss;
      if (k >= firstTest && before === 0) break;
      const next = this.best(k, restarts);
      if (k >= firstTest && (before - next.bestResult!.loss) / before < stopRatio) break;
      previous = next;
    }
    return previous;
  }

  private cluster(clusterer: Clusterer, initMode: KmeansMode, replaceMode: KmeansMode): KmeansResult {
    clusterer.drawAll(this, initMode);
    const roundsLoss = this.move(clusterer, replaceMode);
    clusterer.sort();
    const assignment = Tensor.zeros(TensorType.i64, [this.rows.rows]);
    const distances = Tensor.zeros(this.rows.type, [this.rows.rows]);
    this.pass(clusterer, (first) => {
      copyInto(assignment.elements, clusterer.assignment.elements, first);
      copyInto(distances.elements, clusterer.bestDistances.elements, first);
    });
    clusterer.measure();
    return new KmeansResult({
      roundsLoss,
      initMode,
      replaceClustersMode: replaceMode,
      loss: clusterer.loss.get(0),
      centroids: copyOf(clusterer.centroids),
      clusters_count: copyOf(clusterer.counts),
      clusters_sum_distance: copyOf(clusterer.distanceSums),
      clusters_avg_distance: copyOf(clusterer.averages),
      assignment,
      distances,
      clusterInterDistances: clusterer.between && copyOf(clusterer.between),
    });
  }

  /** Gives each round's loss. */
  private move(clusterer: Clusterer, replaceMode: KmeansMode): GclArray<number> {
    const losses = GclArray.from<number>([], builtin.float);
    // After a round that changed no centroid, every later one would give the same again.
    let isSettled = false;
    for (let round = 0; round < this.settings.moves; round++) {
      if (!isSettled) {
        const before = clusterer.centroids.reals.slice();
        this.pass(clusterer);
        clusterer.endRound();
        if (round + 1 < this.settings.moves) clusterer.replaceEmpty(this, replaceMode);
        isSettled = before.every((value, i) => value === clusterer.centroids.reals[i]);
      }
      losses.addFloat(clusterer.loss.get(0));
    }
    return losses;
  }

  private pass(clusterer: Clusterer, afterBlock?: (first: number) => void): void {
    clusterer.startRound();
    this.rows.forEachBlock(this.rows.type, clusterer.machine.maxBatch, (block, rows, first) => {
      clusterer.learnBlock(block, rows);
      afterBlock?.(first);
    });
  }
}

function copyOf({ type, lengths, elements }: Variable): Tensor {
  return Tensor.wrap(TensorType[type], lengths, elements.slice());
}
