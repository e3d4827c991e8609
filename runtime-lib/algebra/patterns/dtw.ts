import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { Gaussian } from "../../std/util/gaussian.ts";
import type { TimeWindow } from "../../std/util/time-window.ts";
import type { int } from "../../values/int.ts";
import { edit } from "../../values/ownership.ts";
import { warpedDistance } from "../numeric/distances.ts";
import { deviationOfKnown } from "../numeric/samples.ts";
import { DTWPatternDetectionEngineBase, DTWPatternDetectorBase } from "./dtw.gen.ts";
import type { PatternDetectionEngine } from "./engine.ts";
import { bestMatches, type Matches, type Scorer } from "./matches.ts";
import { deviationOfSeries, gaussianOf, normalise, scales, unitOfDistance } from "./normalisation.ts";
import { readWindow, type Stretch } from "./stretch.ts";

export class DTWPatternDetectionEngine extends DTWPatternDetectionEngineBase {
  static new(timeseries: NodeTime): DTWPatternDetectionEngine {
    return new DTWPatternDetectionEngine({ timeseries });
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
    const deviation = deviationOfKnown(pattern.values);
    const normalised = normalise(pattern.values.slice(), mode);
    return ({ values }) => {
      // A side that is flat borrows the other one's deviation.
      const borrows = deviation === 0 && scales(mode);
      const target = borrows ? normalise(pattern.values.slice(), mode, deviationOfKnown(values) || 1) : normalised;
      const candidate = normalise(values.slice(), mode, deviation || 1);
      return 1 - warpedDistance(candidate, target, unit * unit) / (unit * target.length);
    };
  }
}

export class DTWPatternDetector extends DTWPatternDetectorBase {
  getEngine(timeseries: NodeTime<number>): PatternDetectionEngine {
    return DTWPatternDetectionEngine.new(timeseries);
  }
}
