import type { NodeTime } from "../../graph/nodes/node-time.ts";
import { Random } from "../../std/util/random.ts";
import type { PatternDetectionEngine } from "./engine.ts";
import { bestMatches, type Matches } from "./matches.ts";
import { RandomPatternDetectionEngineBase, RandomPatternDetectorBase } from "./random.gen.ts";
import type { Stretch } from "./stretch.ts";

export class RandomPatternDetectionEngine extends RandomPatternDetectionEngineBase {
  static new(timeseries: NodeTime): RandomPatternDetectionEngine {
    return new RandomPatternDetectionEngine({ timeseries, rng: Random.new() });
  }

  initScoring(): void {}

  score(): number {
    return this.rng.uniformf(0, 1);
  }

  protected override $match(series: Stretch, patterns: readonly Stretch[]): Matches {
    return bestMatches(series, patterns, () => () => this.score());
  }
}

export class RandomPatternDetector extends RandomPatternDetectorBase {
  getEngine(timeseries: NodeTime<number>): PatternDetectionEngine {
    return RandomPatternDetectionEngine.new(timeseries);
  }
}
