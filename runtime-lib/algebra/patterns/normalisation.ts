// What the Euclidean and DTW engines share.

import * as util from "../../declared/util.gen.ts";
import type { NodeTime } from "../../graph/nodes/node-time.ts";
import { Gaussian } from "../../std/util/gaussian.ts";
import { builtin } from "../../types/builtin.ts";
import { setBy } from "../arguments.ts";
import { deviationOfKnown, meanOfKnown } from "../numeric/samples.ts";
import { numberOf } from "../series.ts";
import { readSeries } from "./stretch.ts";
import { MatchingNormalisation } from "./types.gen.ts";

export function scales(mode: MatchingNormalisation | null): boolean {
  return mode === MatchingNormalisation.scaling || mode === MatchingNormalisation.shift_and_scaling;
}

function shifts(mode: MatchingNormalisation | null): boolean {
  return mode === MatchingNormalisation.shift || mode === MatchingNormalisation.shift_and_scaling;
}

/** In place. Values that do not vary are scaled by `flatDeviation`. */
export function normalise(values: Float64Array, mode: MatchingNormalisation | null, flatDeviation = 1): Float64Array {
  if (!shifts(mode) && !scales(mode)) return values;
  const mean = shifts(mode) ? meanOfKnown(values) : 0;
  const deviation = scales(mode) ? deviationOfKnown(values) || flatDeviation : 1;
  for (let i = 0; i < values.length; i++) values[i] = (values[i] - mean) / deviation;
  return values;
}

/** The size of an ordinary difference between normalised values. */
export function unitOfDistance(std: number | null, mode: MatchingNormalisation | null): number {
  return scales(mode) ? 1 : setBy("initScoring", std) || 1;
}

export function deviationOfSeries(series: NodeTime): number {
  return deviationOfKnown(readSeries(series).values);
}

export function gaussianOf(series: NodeTime): Gaussian<number> {
  const gaussian = Gaussian.new<number>(util.Gaussian.of(builtin.float));
  for (const [, value] of series) gaussian.add(numberOf(value));
  return gaussian;
}
