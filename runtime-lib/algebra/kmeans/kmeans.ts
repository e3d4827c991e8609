// The functions of `Kmeans`, in both dialects' forms.

import type { NodeList } from "../../graph/nodes/node-list.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { shapeText } from "../../std/core/tensor-shape.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import type { Random } from "../../std/util/random.ts";
import { fault } from "../../values/error.ts";
import { type int, sub } from "../../values/int.ts";
import { ComputeEngine } from "../compute/engine.ts";
import { randomSeed } from "../compute/machine/machine.ts";
import type { ComputeModel } from "../compute/model/model.gen.ts";
import type { Variable } from "../compute/model/variable.ts";
import type { GaussianND } from "../ml/gaussian-nd.ts";
import { Clusterer } from "./clusterer.ts";
import { Data } from "./data.ts";
import { KmeansBase } from "./kmeans.gen.ts";
import { kmeansModel } from "./model.ts";
import { KmeanMetaResult, KmeanResult, type KmeansMetaResult, KmeansMode, type KmeansResult } from "./results.gen.ts";
import { type Restarts, Search, type Settings } from "./search.ts";
import { type Origin, randomMode } from "./seeding.ts";

export class Kmeans extends KmeansBase {
  static configure(k: int, features: int, type: TensorType, stats: boolean): ComputeModel {
    return kmeansModel({ k, features, type, stats });
  }

  static configureWithin(k: int, features: int, type: TensorType, min: number, max: number): ComputeModel {
    return kmeansModel({ k, features, type, stats: true, min, max });
  }

  static initialize(engine: ComputeEngine, seed: int | null): void {
    const clusterer = on(engine);
    engine.setSeed(seed ?? randomSeed());
    clusterer.initialize(engine.getSeed());
  }

  static init_round(engine: ComputeEngine): void {
    on(engine).startRound();
  }

  static learn(engine: ComputeEngine, batch: Tensor): void {
    on(engine).learn(batch);
  }

  static cluster(engine: ComputeEngine, batch: Tensor): Tensor {
    on(engine).assign(batch);
    return Kmeans.getAssignment(engine);
  }

  static end_round(engine: ComputeEngine): void {
    on(engine).endRound();
  }

  static sortClusters(engine: ComputeEngine): void {
    on(engine).sort();
  }

  static calculate_stats(engine: ComputeEngine): void {
    on(engine).measure();
  }

  static getClustersCentroids(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).centroids);
  }

  static getSumOfDistances(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).loss);
  }

  static getClustersSumOfDistances(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).distanceSums);
  }

  static getClustersCounts(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).counts);
  }

  static getClustersAvgOfDistances(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).averages);
  }

  static getClustersDistancesToEachOther(engine: ComputeEngine): Tensor {
    const { between } = on(engine);
    if (between === null) throw fault("the distances between clusters need a model that is configured with `stats`");
    return view(engine, between);
  }

  static getAssignment(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).assignment);
  }

  static getAssignement(engine: ComputeEngine): Tensor {
    return Kmeans.getAssignment(engine);
  }

  static getBestDistances(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).bestDistances);
  }

  static getDistances(engine: ComputeEngine): Tensor {
    return view(engine, on(engine).distances);
  }

  static initializeClusters(
    engine: ComputeEngine,
    tensors: NodeList<Tensor>,
    profile: GaussianND,
    mode: KmeansMode,
  ): void {
    on(engine).drawAll(ofList(tensors, profile), mode);
  }

  static initializeClustersFromTensor(
    engine: ComputeEngine,
    tensor: Tensor,
    profile: GaussianND,
    mode: KmeansMode,
  ): void {
    on(engine).drawAll(ofTensor(tensor, profile), mode);
  }

  static replaceEmptyClusters(
    engine: ComputeEngine,
    tensors: NodeList<Tensor>,
    profile: GaussianND,
    mode: KmeansMode,
  ): boolean {
    return on(engine).replaceEmpty(ofList(tensors, profile), mode);
  }

  static replaceEmptyClustersFromTensor(
    engine: ComputeEngine,
    tensor: Tensor,
    profile: GaussianND,
    mode: KmeansMode,
  ): boolean {
    return on(engine).replaceEmpty(ofTensor(tensor, profile), mode);
  }

  static replaceEmptyClustersFromBatch(engine: ComputeEngine): boolean {
    return on(engine).replaceEmptyFromBatch();
  }

  static nextRandomMode(random: Random): KmeansMode {
    return randomMode(random.$generator());
  }

  static getInferenceEngine(
    { centroids }: KmeansResult | KmeanResult,
    maxBatchSize: int,
    stats: boolean,
  ): ComputeEngine {
    if (centroids === null) throw fault("the result has no centroids");
    if (centroids.dim() !== 2)
      throw fault(`centroids have the shape [k,features], not ${shapeText(centroids.lengths)}`);
    const [k, features] = centroids.lengths;
    const type = centroids.type() === TensorType.f32 ? TensorType.f32 : TensorType.f64;
    const engine = ComputeEngine.new();
    engine.configure(true);
    engine.compile(kmeansModel({ k, features, type, stats }), maxBatchSize);
    Kmeans.getClustersCentroids(engine).fill(centroids);
    Kmeans.calculate_stats(engine);
    return engine;
  }

  static getInferenceEngine6(result: KmeanResult, maxBatchSize: int): ComputeEngine {
    return Kmeans.getInferenceEngine(result, maxBatchSize, true);
  }

  static learning(
    tensors: NodeList<Tensor>,
    profile: GaussianND,
    k: int,
    rounds: int,
    seed: int,
    initMode: KmeansMode,
    replaceMode: KmeansMode,
    stats: boolean,
  ): KmeansResult {
    return new Search(Data.ofList(tensors), settings(rounds, initMode, replaceMode, stats), profile).once(k, seed);
  }

  static single_learning(
    tensor: Tensor,
    profile: GaussianND,
    k: int,
    rounds: int,
    seed: int,
    initMode: KmeansMode,
    replaceMode: KmeansMode,
    stats: boolean,
  ): KmeansResult {
    return new Search(Data.ofTensor(tensor), settings(rounds, initMode, replaceMode, stats), profile).once(k, seed);
  }

  static meta_learning(
    tensors: NodeList<Tensor>,
    k: int,
    metaRounds: int,
    rounds: int,
    seed: int,
    _parallel: boolean,
    initMode: KmeansMode | null,
    replaceMode: KmeansMode | null,
    stats: boolean,
  ): KmeansMetaResult {
    const search = new Search(Data.ofList(tensors), settings(rounds, initMode, replaceMode, stats));
    return search.best(k, restarts(seed, metaRounds, rounds));
  }

  static meta_meta_learning(
    tensors: NodeList<Tensor>,
    maxClusters: int,
    stopRatio: number,
    metaRounds: int,
    rounds: int,
    seed: int,
    _parallel: boolean,
    initMode: KmeansMode | null,
    replaceMode: KmeansMode | null,
    stats: boolean,
  ): KmeansMetaResult {
    checkStopRatio(stopRatio);
    const search = new Search(Data.ofList(tensors), settings(rounds, initMode, replaceMode, stats));
    return search.bestCount({ firstTest: 4, last: sub(maxClusters, 1), stopRatio }, restarts(seed, metaRounds, rounds));
  }

  static learning6(
    tensor: Tensor,
    k: int,
    seed: int | null,
    rounds: int | null,
    min: number,
    max: number,
  ): KmeanResult {
    const search = new Search(Data.ofTensor(tensor), { ...settings6(rounds), min, max });
    return result6(search.once(k, seed ?? randomSeed()));
  }

  static meta_learning6(
    tensor: Tensor,
    k: int,
    seed: int | null,
    metaRounds: int | null,
    rounds: int | null,
  ): KmeanMetaResult {
    const search = new Search(Data.ofTensor(tensor), settings6(rounds));
    return metaResult6(search.best(k, restarts(seed, metaRounds, rounds)));
  }

  static meta_meta_learning6(
    tensor: Tensor,
    maxClusters: int,
    stopRatio: number,
    seed: int | null,
    metaRounds: int | null,
    rounds: int | null,
  ): KmeanMetaResult {
    checkStopRatio(stopRatio);
    const search = new Search(Data.ofTensor(tensor), settings6(rounds));
    return metaResult6(
      search.bestCount({ firstTest: 3, last: maxClusters, stopRatio }, restarts(seed, metaRounds, rounds)),
    );
  }
}

function on(engine: ComputeEngine): Clusterer {
  return new Clusterer(engine.$machine);
}

function view(engine: ComputeEngine, variable: Variable): Tensor {
  return engine.$machine.view(variable);
}

function ofList(tensors: NodeList<Tensor>, profile: GaussianND): Origin {
  return { data: () => Data.ofList(tensors), profile: () => profile };
}

function ofTensor(tensor: Tensor, profile: GaussianND): Origin {
  return { data: () => Data.ofTensor(tensor), profile: () => profile };
}

function checkStopRatio(stopRatio: number): void {
  if (!(stopRatio > 0 && stopRatio < 1)) throw fault("Stop ratio should be between 0.0 and 1.0");
}

function checkedRounds(rounds: int): int {
  if (rounds < 0) throw fault(`\`rounds\` is ${rounds}, but cannot be negative`);
  return rounds;
}

/** Dialect 7 counts the pass that describes the result as a round. */
function settings(rounds: int, initMode: KmeansMode | null, replaceMode: KmeansMode | null, stats: boolean): Settings {
  return { moves: sub(checkedRounds(rounds), 1), initMode, replaceMode, stats };
}

function settings6(rounds: int | null): Settings {
  const moves = checkedRounds(rounds ?? Kmeans.default_rounds);
  return { moves, initMode: KmeansMode.fromInput, replaceMode: KmeansMode.fromInput, stats: true };
}

function restarts(seed: int | null, metaRounds: int | null, rounds: int | null): Restarts {
  return {
    count: metaRounds ?? Kmeans.default_meta_rounds,
    seed: seed ?? randomSeed(),
    seedStep: rounds ?? Kmeans.default_rounds,
  };
}

function result6(result: KmeansResult): KmeanResult {
  return new KmeanResult({ ...result, roundsDistances: result.roundsLoss, assignement: result.assignment });
}

function metaResult6({ metaRoundsLoss, bestResult }: KmeansMetaResult): KmeanMetaResult {
  return new KmeanMetaResult({ runDistances: metaRoundsLoss, bestResult: bestResult && result6(bestResult) });
}
