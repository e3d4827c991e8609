import * as declared from "../../declared/patterns.gen.ts";
import { NodeTime } from "../../graph/nodes/node-time.ts";
import { Moments } from "../../std/util/moments.ts";
import type { TimeWindow } from "../../std/util/time-window.ts";
import { builtin } from "../../types/builtin.ts";
import type { int } from "../../values/int.ts";
import { checkedRatio } from "../arguments.ts";
import { euclideanDistance } from "../numeric/distances.ts";
import { fourierPlan, nextFastSize } from "../numeric/fourier.ts";
import { readInForce, type Samples, spanOf } from "../numeric/samples.ts";
import { lowPass, lowPassSize } from "../numeric/spectrum.ts";
import type { PatternDetectionEngine } from "./engine.ts";
import { FFTPatternDetectionEngineBase, FFTPatternDetectorBase } from "./fft.gen.ts";
import { withNullsFilled } from "./gaps.ts";
import { bestMatches, type Matches, type Scorer } from "./matches.ts";
import { durationOf, readSeries, readWindow, type Stretch, timeIn } from "./stretch.ts";
import { FFTResult } from "./types.gen.ts";

export class FFTPatternDetectionEngine extends FFTPatternDetectionEngineBase {
  static new(timeseries: NodeTime): FFTPatternDetectionEngine {
    return new FFTPatternDetectionEngine({
      timeseries,
      results: NodeTime.new(builtin.nodeTime.of(declared.FFTResult)),
    });
  }

  initScoring(): void {
    this.results.removeAll();
  }

  score(_index: int, pattern: TimeWindow, window: TimeWindow): number {
    return this.scorerFor(readWindow(pattern), new Moments())(readWindow(window));
  }

  /** A distance between spectra has no natural unit, so it is measured against the pattern's other distances. */
  protected override $match(series: Stretch, patterns: readonly Stretch[]): Matches {
    const spreads = patterns.map(() => new Moments());
    const matches = bestMatches(series, patterns, (pattern, i) => this.scorerFor(pattern, spreads[i]));
    const spans = patterns.map(durationOf);
    const scores = matches.scores.map((distance, i) => {
      const best = matches.patterns[i];
      const result = new FFTResult({ distance, best_pattern: best, best_timespan: spans[best] });
      this.results.setAt(timeIn(series, matches.times[i]), result);
      return 1 + distance / ((spreads[best].deviation || 1) * patterns[best].times.length);
    });
    return { ...matches, scores };
  }

  private scorerFor(pattern: Stretch, spread: Moments): Scorer {
    const size = nextFastSize(pattern.times.length);
    const step = size === 1 ? 0 : Math.floor(spanOf(pattern) / (size - 1));
    const plan = fourierPlan(size);
    const spectrumOf = (samples: Samples, bins: Float64Array): Float64Array => {
      plan.transform(readInForce(samples, step, bins), bins, false);
      return bins;
    };
    const target = spectrumOf(this.beforeResampling(pattern), new Float64Array(2 * size));
    const cut = lowPassSize(target, checkedRatio("low_pass_filter_ratio", this.low_pass_filter_ratio));
    lowPass(target, cut);
    const candidate = new Float64Array(2 * size);
    return (window) => {
      const distance = euclideanDistance(target, lowPass(spectrumOf(window, candidate), cut));
      if (!Number.isNaN(distance)) spread.add(distance, 1);
      return 0 - distance;
    };
  }

  /** The series' own entries, which are sampled as a window's are. A pattern from another series stands for itself. */
  private beforeResampling(pattern: Stretch): Stretch {
    const range = { from: pattern.origin, to: pattern.origin.plus(durationOf(pattern)) };
    const entries = readSeries(this.timeseries, range);
    return entries.times.length > 0 && entries.origin.us === range.from.us ? withNullsFilled(entries, this) : pattern;
  }
}

export class FFTPatternDetector extends FFTPatternDetectorBase {
  getEngine(timeseries: NodeTime<number>): PatternDetectionEngine {
    return FFTPatternDetectionEngine.new(timeseries);
  }
}
