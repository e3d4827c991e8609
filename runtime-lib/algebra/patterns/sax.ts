import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { TimeWindow } from "../../std/util/time-window.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { type Char, char } from "../../values/char.ts";
import { fault, isNull } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { intWithin } from "../arguments.ts";
import { countBefore, withoutMissing } from "../numeric/samples.ts";
import { sliceMeans, symbolBoundaries, symbolDistance, symbolOf } from "../numeric/symbols.ts";
import { numberOf } from "../series.ts";
import type { PatternDetectionEngine } from "./engine.ts";
import { knownNeighbour } from "./gaps.ts";
import { bestMatches, type Matches, type Scorer } from "./matches.ts";
import { SaxPatternDetectionEngineBase, SaxPatternDetectorBase } from "./sax.gen.ts";
import { readSeries, readWindow, type Stretch, timeIn } from "./stretch.ts";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz";
const MAX_FINGERPRINT_LENGTH = 100_000;

export class SaxPatternDetectionEngine extends SaxPatternDetectionEngineBase {
  static get alphabet(): GclArray<Char> {
    return GclArray.from(Array.from(ALPHABET, char), builtin.char);
  }

  static new(timeseries: NodeTime, alphabet_size: int, fingerprint_length: int): SaxPatternDetectionEngine {
    const engine = new SaxPatternDetectionEngine({
      timeseries,
      alphabet_size,
      fingerprint_length,
      alphabet_boundaries: floats([]),
      lookup_table: GclArray.from([], builtin.Array.of(builtin.float)),
      max_distance: 0,
      pattern_fingerprints: GclArray.from([], builtin.String),
    });
    engine.checkedSizes();
    return engine;
  }

  initScoring(): void {
    const { symbols, slices } = this.checkedSizes();
    const { values } = withoutMissing(readSeries(this.timeseries));
    if (values.length === 0) throw fault("the series has no value that is not null, to make the alphabet from");
    const boundaries = symbolBoundaries(values, symbols);
    const rows = boundaries.map((_, a) => floats(boundaries.map((_, b) => symbolDistance(a, b, boundaries))));
    this.alphabet_boundaries = replace(this, floats(boundaries), this.alphabet_boundaries);
    this.lookup_table = replace(this, GclArray.from(rows, builtin.Array.of(builtin.float)), this.lookup_table);
    this.max_distance = edit(this, slices * symbolDistance(0, symbols - 1, boundaries));
    this.fingerprint_patterns();
  }

  score(_index: int, pattern: TimeWindow, window: TimeWindow): number {
    return this.scorerFor(readWindow(pattern), (stretch) => this.meansOf(stretch))(readWindow(window));
  }

  paa(window: TimeWindow): GclArray<number> {
    return floats(this.meansOf(readWindow(window)));
  }

  sax(paa: GclArray<number>): string {
    const boundaries = this.boundaries();
    return paa.elements.map((_, i) => ALPHABET[symbolOf(paa.getFloat(i) ?? isNull(`paa[${i}]`), boundaries)]).join("");
  }

  fingerprint_patterns(): void {
    const words = this.$patterns().map((pattern) => this.sax(this.paa(pattern)));
    this.pattern_fingerprints = replace(this, GclArray.from(words, builtin.String), this.pattern_fingerprints);
  }

  protected override $match(series: Stretch, patterns: readonly Stretch[]): Matches {
    const { slices } = this.checkedSizes();
    const known = withoutMissing(series);
    // As `meansOf`, without walking through a long run of nulls again for each slice in it.
    const meansOf = (window: Stretch): number[] =>
      sliceMeans(
        window,
        slices,
        (offset) => known.values[Math.max(countBefore(known, window.times[0] + offset) - 1, 0)],
      );
    return bestMatches(series, patterns, (pattern) => this.scorerFor(pattern, meansOf));
  }

  private scorerFor(pattern: Stretch, meansOf: (window: Stretch) => number[]): Scorer {
    const boundaries = this.boundaries();
    const word = this.meansOf(pattern).map((mean) => symbolOf(mean, boundaries));
    const farthest = this.max_distance;
    return (window) => {
      const distance = meansOf(window).reduce(
        (sum, mean, i) => sum + symbolDistance(word[i], symbolOf(mean, boundaries), boundaries),
        0,
      );
      return farthest === 0 ? 1 : 1 - distance / farthest;
    };
  }

  /** A slice with no value takes the series' last one before it, or else its first. */
  private meansOf(window: Stretch): number[] {
    if (window.times.length === 0) throw fault("the window is empty");
    return sliceMeans(window, this.checkedSizes().slices, (offset) => {
      const time = timeIn(window, offset);
      const nearest = knownNeighbour(this.timeseries, time, "before") ?? knownNeighbour(this.timeseries, time, "after");
      return nearest?.value ?? Number.NaN;
    });
  }

  private boundaries(): number[] {
    if (this.alphabet_boundaries.size() === 0) throw fault("the alphabet has no boundaries: call `initScoring` first");
    return this.alphabet_boundaries.elements.slice(0, ALPHABET.length).map(numberOf);
  }

  private checkedSizes(): { symbols: number; slices: number } {
    return {
      symbols: intWithin("alphabet_size", this.alphabet_size, 2, ALPHABET.length),
      slices: intWithin("fingerprint_length", this.fingerprint_length, 1, MAX_FINGERPRINT_LENGTH),
    };
  }
}

export class SaxPatternDetector extends SaxPatternDetectorBase {
  getEngine(timeseries: NodeTime<number>): PatternDetectionEngine {
    return SaxPatternDetectionEngine.new(timeseries, this.alphabet_size, this.fingerprint_length);
  }
}

function floats(values: readonly number[]): GclArray<number> {
  return GclArray.from(values, builtin.float);
}
