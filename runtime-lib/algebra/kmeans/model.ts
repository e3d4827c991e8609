// K-means as a `ComputeModel`. Its one sequence is a round on one batch; the steps run its layers one by one.

import { TensorType } from "../../std/core/tensor-type.gen.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { customLayer } from "../compute/layers/custom.ts";
import { ComputeInitializerUniform } from "../compute/model/initializers.ts";
import {
  type ComputeLayer,
  type ComputeModel,
  ComputeVar,
  ComputeVarOptimize,
  ComputeVarProxy,
} from "../compute/model/model.gen.ts";
import { BATCH } from "../compute/model/shape.ts";
import { call, inOut, ints, model, type Source, sequence } from "../compute/model/wiring.ts";
import { ComputeOperationEuclidean } from "../compute/operations/matrices.ts";
import { ComputeOperationArgMin, ComputeOperationFill, ComputeOperationSum } from "../compute/operations/reductions.ts";
import { ComputeOperationAvg, ComputeOperationSumIf } from "../compute/operations/selections.ts";

export const ASSIGN = "kmeans_forward";
export const ACCUMULATE = "kmeans_totals";
export const MOVE = "kmeans_update";
export const MEASURE = "kmeans_statistics";

export interface Layout {
  readonly k: int;
  readonly features: int;
  readonly type: TensorType;
  readonly stats: boolean;
  /** The range of the first centroids. */
  readonly min?: number;
  readonly max?: number;
}

export function kmeansModel(layout: Layout): ComputeModel {
  const { k, features, type } = layout;
  if (k < 1 || features < 1) throw fault(`k-means needs at least 1 cluster and 1 feature, not ${k} and ${features}`);
  if (type !== TensorType.f32 && type !== TensorType.f64)
    throw fault(`k-means needs the type f32 or f64, not ${type.name}`);
  const round = sequence("kmeans_round", [
    call(ASSIGN, {}),
    call(ACCUMULATE, from(ASSIGN, "input", "assignment", "best_distances")),
    call(MOVE, { ...from(ASSIGN, "centroids"), ...from(ACCUMULATE, "sums", "counts") }),
    call(MEASURE, { ...from(ASSIGN, "centroids"), ...from(ACCUMULATE, "distance_sums", "counts") }),
  ]);
  return model([assigning(layout), accumulating(layout), moving(), measuring(layout), round]);
}

function assigning({ k, features, type, min = 0, max = 1 }: Layout): ComputeLayer {
  const init = new ComputeInitializerUniform({ min, max });
  return customLayer(
    ASSIGN,
    [
      inOut("input", type, [BATCH, features]),
      new ComputeVarOptimize({ name: "centroids", type, shape: ints([k, features]), init }),
      // The centroids that `initialize` drew, and 1 once the first batch has been learnt.
      inOut("drawn", type, [k, features]),
      inOut("started", TensorType.i32, [1]),
      ...computed("distances", "assignment", "best_distances"),
    ],
    [
      new ComputeOperationEuclidean({ input: "input", input2: "centroids", output: "distances" }),
      new ComputeOperationArgMin({ input: "distances", output: "assignment", output2: "best_distances" }),
    ],
  );
}

/** The totals are f64 whatever the rows are: an f32 sum stops growing after some millions of rows. */
function accumulating({ k, features }: Layout): ComputeLayer {
  const byCluster = { ifCondition: "assignment", classes: k };
  return customLayer(
    ACCUMULATE,
    [
      ...proxies("input", "assignment", "best_distances"),
      inOut("sums", TensorType.f64, [k, features]),
      inOut("distance_sums", TensorType.f64, [k]),
      ...computed("counts", "distance_counts", "loss"),
    ],
    [
      new ComputeOperationSumIf({ ...byCluster, input: "input", output: "sums", counts: "counts" }),
      new ComputeOperationSumIf({
        ...byCluster,
        input: "best_distances",
        output: "distance_sums",
        counts: "distance_counts",
      }),
      new ComputeOperationFill({ input: "loss", value: 0 }),
      new ComputeOperationSum({ input: "distance_sums", output: "loss" }),
    ],
  );
}

function moving(): ComputeLayer {
  const mean = new ComputeOperationAvg({ input: "sums", input2: "counts", output: "centroids" });
  return customLayer(MOVE, proxies("centroids", "sums", "counts"), [mean]);
}

function measuring({ stats }: Layout): ComputeLayer {
  const between = new ComputeOperationEuclidean({ input: "centroids", input2: "centroids", output: "between" });
  return customLayer(
    MEASURE,
    [...proxies("centroids", "distance_sums", "counts"), ...computed("averages", "between")],
    [
      new ComputeOperationFill({ input: "averages", value: 0 }),
      new ComputeOperationAvg({ input: "distance_sums", input2: "counts", output: "averages" }),
      ...(stats ? [between] : []),
    ],
  );
}

function computed(...names: string[]): ComputeVar[] {
  return names.map((name) => new ComputeVar({ name }));
}

function proxies(...names: string[]): ComputeVarProxy[] {
  return names.map((name) => new ComputeVarProxy({ name }));
}

/** Binds proxies to a layer's variables of the same names. */
function from(layer: string, ...names: string[]): Record<string, Source> {
  return Object.fromEntries(names.map((name) => [name, [layer, name]]));
}
