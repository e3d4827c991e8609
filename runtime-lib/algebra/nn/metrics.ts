// Figures about classes.

import type { Tensor } from "../../std/core/tensor.ts";
import { convert } from "../../std/core/tensor-data.ts";
import { intsOf, shapeText } from "../../std/core/tensor-shape.ts";
import { TensorType } from "../../std/core/tensor-type.gen.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { ClassificationMetrics } from "./settings.gen.ts";

export function metricsOf(confusion: Tensor): ClassificationMetrics {
  const [classes, columns] = confusion.lengths;
  if (confusion.dim() !== 2 || classes !== columns) {
    throw fault(`a confusion matrix is square, and this has the shape ${shapeText(confusion.lengths)}`);
  }
  const counts = convert(confusion.elements, confusion.type(), TensorType.f64) as Float64Array;
  const all = Array.from({ length: classes }, (_, i) => i);
  const count = (expected: number, computed: number): number => counts[expected * classes + computed];
  const precision = all.map((i) => ratio(count(i, i), total(all.map((expected) => count(expected, i)))));
  const recall = all.map((i) => ratio(count(i, i), total(all.map((computed) => count(i, computed)))));
  const f1Score = all.map((i) => harmonicMean(precision[i], recall[i]));
  return new ClassificationMetrics({
    precision: withMean(precision),
    recall: withMean(recall),
    f1Score: withMean(f1Score),
  });
}

export function balancingWeights(classCounts: GclArray<int>, normalize: boolean): GclArray<number> {
  const counts = intsOf(classCounts, "counts").map(Number);
  if (counts.some((count) => count < 0)) throw fault("a class's count cannot be negative");
  const rows = total(counts);
  const weights = counts.map((count) => ratio(rows, count) ?? 0);
  const divisor = normalize ? total(weights) : 1;
  return GclArray.from(
    weights.map((weight) => ratio(weight, divisor) ?? 0),
    builtin.float,
  );
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function ratio(part: number, whole: number): number | null {
  return whole === 0 ? null : part / whole;
}

function harmonicMean(a: number | null, b: number | null): number | null {
  return a === null || b === null ? null : ratio(2 * a * b, a + b);
}

function withMean(scores: readonly (number | null)[]): GclArray<number | null> {
  const known = scores.filter((score) => score !== null);
  return GclArray.from([...scores, ratio(total(known), known.length)], builtin.float.orNull);
}
