// One round of Lloyd's algorithm in 64 bits, from given centroids: assign every row, then move the centroids.

import { kmeans } from "ml-kmeans";
import { ComputeEngine } from "../../lib/runtime-lib/libraries/compute.gen.js";
import { TensorType } from "../../lib/runtime-lib/libraries/core.gen.js";
import { Kmeans } from "../../lib/runtime-lib/libraries/kmeans.gen.js";
import { assertClose, numbers, tensorOf } from "./data.mjs";

export function kmeansRounds({ rows, features, k }) {
  const values = numbers(rows * features);
  const data = tensorOf(TensorType.f64, [rows, features], values);
  const first = tensorOf(TensorType.f64, [k, features], values.subarray(0, k * features));
  const engine = ComputeEngine.new();
  engine.compile(Kmeans.configure(k, features, TensorType.f64, false), rows);
  Kmeans.initialize(engine, 1);

  function ours() {
    const centroids = Kmeans.getClustersCentroids(engine);
    centroids.fill(first);
    Kmeans.init_round(engine);
    Kmeans.learn(engine, data);
    Kmeans.end_round(engine);
    return centroids.elements;
  }

  const points = Array.from({ length: rows }, (_, row) => [...values.subarray(row * features, (row + 1) * features)]);
  const theirs = () => kmeans(points, k, { initialization: points.slice(0, k), maxIterations: 1 }).centroids;
  assertClose("the centroids", ours(), theirs().flat(), 1e-9);
  return { ours, theirs };
}
