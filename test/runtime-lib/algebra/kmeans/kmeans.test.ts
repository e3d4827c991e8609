import "../../../../runtime-lib/libraries/kmeans.gen.ts";
import "../../../../runtime-lib/libraries/ml.gen.ts";
import fc from "fast-check";
import { Kmeans } from "../../../../runtime-lib/algebra/kmeans/kmeans.ts";
import { KmeanResult, KmeansMode } from "../../../../runtime-lib/algebra/kmeans/results.gen.ts";
import { GaussianND } from "../../../../runtime-lib/algebra/ml/gaussian-nd.ts";
import {
  ComputeEngine,
  closeTo,
  compiled,
  f32,
  f64,
  Generator,
  i32,
  numbers,
  shapeOf,
  Tensor,
  tensorOf,
  write,
} from "../compute/models.ts";

const { fromInput, randomNormal, randomUniform } = KmeansMode;

const points = (rows: number[][], type = f64) => tensorOf([rows.length, rows[0].length], rows.flat(), type);
const line = (...xs: number[]) => points(xs.map((x) => [x]));

/** Rows that visit `places` far-apart places in turn. */
function blobs(rows: number, places: number, type = f64): Tensor {
  const random = Generator.from(rows);
  const row = (place: number) => [
    1000 * place + random.normal(),
    700 * (place % 2) + random.normal(),
    random.normal(),
    random.normal(),
  ];
  return points(
    Array.from({ length: rows }, (_, i) => row(i % places)),
    type,
  );
}

function profileOf(data: Tensor): GaussianND {
  const profile = GaussianND.new();
  profile.learn(data);
  return profile;
}

function start(k: number, features: number, centroids?: number[], type = f64, batch = 16): ComputeEngine {
  const engine = ComputeEngine.new();
  engine.compile(Kmeans.configure(k, features, type, true), batch);
  Kmeans.initialize(engine, 1);
  if (centroids) write(Kmeans.getClustersCentroids(engine), centroids);
  return engine;
}

function round(engine: ComputeEngine, ...batches: Tensor[]): number[] {
  Kmeans.init_round(engine);
  for (const batch of batches) Kmeans.learn(engine, batch);
  Kmeans.end_round(engine);
  return numbers(Kmeans.getClustersCentroids(engine));
}

describe("step by step", () => {
  test("a round is one of Lloyd's algorithm, however its rows are cut into batches", () => {
    // Whole numbers, so that ties are common and exact.
    const rowsOf = (most: number) =>
      fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 3, maxLength: 3 }), {
        minLength: 1,
        maxLength: most,
      });
    const property = fc.property(
      rowsOf(9),
      fc.array(rowsOf(16), { minLength: 1, maxLength: 3 }),
      fc.constantFrom(f32, f64),
      (first, batches, type) => {
        const rows = batches.flat();
        const distances = rows.map((row) =>
          first.map((centroid) => Math.sqrt(row.reduce((sum, x, i) => sum + (x - centroid[i]) ** 2, 0))),
        );
        const nearest = distances.map((row) => row.indexOf(Math.min(...row)));
        const members = first.map((_, cluster) => rows.filter((_, i) => nearest[i] === cluster));
        const means = members.map((own, cluster) =>
          first[cluster].map((x, i) => (own.length === 0 ? x : own.reduce((sum, row) => sum + row[i], 0) / own.length)),
        );

        const engine = start(first.length, 3, first.flat(), type);
        expect(round(engine, ...batches.map((batch) => points(batch)))).toEqual(closeTo(means.flat(), 5));
        expect(numbers(Kmeans.getClustersCounts(engine))).toEqual(members.map((own) => own.length));
        expect(numbers(Kmeans.getSumOfDistances(engine))).toEqual(
          closeTo([distances.reduce((sum, row) => sum + Math.min(...row), 0)], 4),
        );
        expect(numbers(Kmeans.getAssignment(engine))).toEqual(nearest.slice(-batches.at(-1)!.length));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("sorting takes the totals and the statistics along", () => {
    const engine = start(3, 1, [10, 99, 0]);
    round(engine, line(-1, 1, 14));
    Kmeans.calculate_stats(engine);
    Kmeans.sortClusters(engine);
    expect(numbers(Kmeans.getClustersCentroids(engine))).toEqual([0, 14, 99]);
    expect(numbers(Kmeans.getClustersSumOfDistances(engine))).toEqual([2, 4, 0]);
    expect(numbers(Kmeans.getClustersAvgOfDistances(engine))).toEqual([1, 4, 0]);
    expect(numbers(Kmeans.getClustersDistancesToEachOther(engine))).toEqual([0, 14, 99, 14, 0, 85, 99, 85, 0]);
    expect(numbers(Kmeans.cluster(engine, line(7, 60)))).toEqual([0, 2]);
    expect(numbers(Kmeans.getClustersCounts(engine))).toEqual([2, 1, 0]);
  });

  test("the first batch replaces untouched centroids, as far as it has distinct rows", () => {
    const engine = start(3, 1);
    const [, , third] = numbers(Kmeans.getClustersCentroids(engine));
    expect(round(engine, line(50, 70, 50)).sort((a, b) => a - b)).toEqual([third, 50, 70]);
  });

  test("empty clusters move to the farthest rows of the last batch", () => {
    const engine = start(3, 1, [0, 500, 600]);
    round(engine, line(1, -9, 5, 3));
    expect(Kmeans.replaceEmptyClustersFromBatch(engine)).toBe(true);
    expect(numbers(Kmeans.getClustersCentroids(engine))).toEqual([0, -9, 5]);
    round(engine, line(1, -9, 5, 3));
    expect(Kmeans.replaceEmptyClustersFromBatch(engine)).toBe(false);
  });

  test.each([fromInput, randomUniform, randomNormal])("empty clusters are drawn anew, case %#", (mode) => {
    const data = line(100, 100, 104);
    const engine = start(2, 1, [100, -5000]);
    Kmeans.learn(engine, data);
    expect(Kmeans.replaceEmptyClustersFromTensor(engine, data, profileOf(data), mode)).toBe(true);
    const [kept, drawn] = numbers(Kmeans.getClustersCentroids(engine));
    expect(kept).toBe(100);
    if (mode === fromInput) expect(drawn).toBe(104);
    else expect(Math.abs(drawn - 102)).toBeLessThan(mode === randomUniform ? 2 : 10);
  });

  test("k-means++ draws a row with the chance of its squared distance", () => {
    const data = line(0, 1, 3);
    const engine = start(2, 1);
    let far = 0;
    for (let i = 0; i < 1000; i++) {
      write(Kmeans.getClustersCounts(engine), [1, 0]);
      Kmeans.getClustersCentroids(engine).fill(0);
      Kmeans.replaceEmptyClustersFromTensor(engine, data, GaussianND.new(), fromInput);
      if (numbers(Kmeans.getClustersCentroids(engine))[1] === 3) far++;
    }
    expect(Math.abs(far - 900)).toBeLessThan(35);
  });

  test("a bad batch is refused before it reaches the totals", () => {
    const engine = start(2, 1, [0, 10]);
    Kmeans.learn(engine, line(1));
    for (const bad of [NaN, Infinity]) expect(() => Kmeans.learn(engine, line(2, bad))).toThrow("NaN or an infinity");
    for (const shape of [
      [17, 1],
      [2, 2],
    ])
      expect(() => Kmeans.learn(engine, Tensor.zeros(f64, shape))).toThrow("shape");
    expect(numbers(Kmeans.getClustersCounts(engine))).toEqual([1, 0]);
  });
});

describe("whole clusterings", () => {
  test.each([f64, f32, i32])("find far-apart places in data of several blocks, case %#", (type) => {
    const data = blobs(9000, 3, type);
    const result = Kmeans.single_learning(data, profileOf(data), 3, 5, 1, fromInput, fromInput, true);
    expect(numbers(result.assignment).every((cluster, row) => cluster === row % 3)).toBe(true);
    expect(numbers(result.centroids)).toEqual(closeTo([0, 0, 0, 0, 1000, 700, 0, 0, 2000, 0, 0, 0], 0.8));
    expect(numbers(result.clusters_count)).toEqual([3000, 3000, 3000]);
    expect([result.distances!.sum(), result.clusters_sum_distance!.sum()]).toEqual(
      closeTo([result.loss, result.loss], 3),
    );
    expect([result.roundsLoss.size(), shapeOf(result.clusterInterDistances)]).toEqual([4, [3, 3]]);

    const engine = Kmeans.getInferenceEngine(result, 9000, false);
    expect(numbers(Kmeans.cluster(engine, data))).toEqual(numbers(result.assignment));
    expect(() => Kmeans.getClustersDistancesToEachOther(engine)).toThrow("configured with `stats`");
  });

  test("meta learning keeps the lowest of learnings with stepped seeds", () => {
    const data = blobs(60, 1);
    const meta = Kmeans.meta_learning6(data, 4, 10, 6, 3);
    const losses = [0, 1, 2, 3, 4, 5].map((i) => Kmeans.learning6(data, 4, 10 + 3 * i, 3, 0, 1).loss);
    expect([[...meta.runDistances], meta.bestResult!.loss]).toEqual([losses, Math.min(...losses)]);
    expect(new Set(losses).size).toBeGreaterThan(1);
  });

  test.each([
    [blobs(80, 4), 9, 4],
    [blobs(80, 4), 3, 3],
    [line(1, 1, 2, 2), 9, 2],
  ])("meta-meta learning stops where a cluster no longer pays, case %#", (data, most, found) => {
    expect(shapeOf(Kmeans.meta_meta_learning6(data, most, 0.15, 1, 3, null).bestResult!.centroids)[0]).toBe(found);
  });

  test.each([
    [() => Kmeans.learning6(Tensor.new(), 2, 1, 1, 0, 1), "k-means has no data"],
    [
      () => Kmeans.learning6(Tensor.zeros(f64, [4]), 2, 1, 1, 0, 1),
      "k-means needs the shape [rows,features], and a tensor has [4]",
    ],
    [() => Kmeans.learning6(line(1, NaN, 3), 2, 1, 1, 0, 1), "NaN or an infinity"],
    [() => Kmeans.learning6(line(1), 0, 1, 1, 0, 1), "at least 1 cluster"],
    [() => Kmeans.learning6(line(1), 1e12, 1, 1, 0, 1), "must be from 1 to"],
    [() => Kmeans.learning6(line(1), 1, 1, -1, 0, 1), "`rounds` is -1"],
    [() => Kmeans.meta_learning6(line(1), 1, 1, 0, 1), "`metaRounds` is 0"],
    [() => Kmeans.meta_meta_learning6(line(1), 5, 1, 1, 1, 1), "Stop ratio should be between 0.0 and 1.0"],
    [() => Kmeans.meta_meta_learning6(line(1), 1, 0.5, 1, 1, 1), "`maxClusters` is too small"],
    [
      () => Kmeans.single_learning(line(1), GaussianND.new(), 1, 1, 1, randomNormal, fromInput, false),
      "call `learn` on it first",
    ],
    [() => Kmeans.getInferenceEngine6(new KmeanResult({ loss: 0 } as never), 1), "the result has no centroids"],
    [() => Kmeans.init_round(compiled([])), "the engine's model is not k-means"],
  ])("refuse case %#", (action, message) => {
    expect(action).toThrow(message);
  });
});
