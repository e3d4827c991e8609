import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { Gaussian } from "../../std/util/gaussian.ts";
import type { TimeWindow } from "../../std/util/time-window.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { euclideanDistance } from "../numeric/distances.ts";
import { readLinearly } from "../numeric/samples.ts";
import type { PatternDetectionEngine } from "./engine.ts";
import { EuclideanPatternDetectionEngineBase, EuclideanPatternDetectorBase } from "./euclidean.gen.ts";
import { bestMatches, type Matches, type Scorer } from "./matches.ts";
import { deviationOfSeries, gaussianOf, normalise, unitOfDistance } from "./normalisation.ts";
import { readWindow, type Stretch } from "./stretch.ts";

export class EuclideanPatternDetectionEngine extends EuclideanPatternDetectionEngineBase {
  static new(timeseries: NodeTime): EuclideanPatternDetectionEngine {
    return new EuclideanPatternDetectionEngine({ timeseries });
  }

  static toGaussian(series: NodeTime): Gaussian<number> {
    return gaussianOf(series);
  }

  initScoring(): void {
    this.std = edit(this, deviationOfSeries(this.timeseries));
  }

  score(_index: int, pattern: TimeWindow, window: TimeWindow): number {
    return this.scorerFor(readWindow(pattern))(readWindow(window));
  }

  protected override $match(series: Stretch, patterns: readonly Stretch[]): Matches {
    return bestMatches(series, patterns, (pattern) => this.scorerFor(pattern));
  }

  private scorerFor(pattern: Stretch): Scorer {
    const mode = this.matchingNormalisation;
    const unit = unitOfDistance(this.std, mode);
    const target = normalise(pattern.values.slice(), mode);
    const candidate = new Float64Array(target.length);
    return (window) => {
      normalise(readLinearly(window, pattern.times, candidate), mode);
      return 1 - euclideanDistance(target, candidate) / (unit * target.length);
    };
  }
}

export class EuclideanPatternDetector extends EuclideanPatternDetectorBase {
  getEngine(timeseries: NodeTime<number>): PatternDetectionEngine {
    return EuclideanPatternDetectionEngine.new(timeseries);
  }
}
