import * as io from "../../declared/io.gen.ts";
import * as util from "../../declared/util.gen.ts";
import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { Table } from "../../std/core/table.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { GcbWriter } from "../../std/io/gcb.ts";
import { TimeWindow } from "../../std/util/time-window.ts";
import { floatText } from "../../text/scalars.ts";
import { text } from "../../text/text.ts";
import { asA, fromSlot } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { roundToInt } from "../../values/int.ts";
import { edit, replace } from "../../values/ownership.ts";
import { Duration, type Time } from "../../values/time.ts";
import { chooseIntervals } from "../numeric/intervals.ts";
import { countBefore, readLinearly } from "../numeric/samples.ts";
import { writeVector } from "../tensors.ts";
import { PatternDetectionEngineBase } from "./engine.gen.ts";
import { resampled, withNullsFilled } from "./gaps.ts";
import { bestMatches, longestSpan, type Matches } from "./matches.ts";
import { normalise } from "./normalisation.ts";
import { keyOf, readScores, type ScoredWindow, storedScore, writeScores } from "./scores.ts";
import { OverlappingDetection, PatternDetectionEngineState } from "./state.ts";
import { durationOf, readSeries, readTable, readWindow, type Stretch, timeIn, windowOf } from "./stretch.ts";
import type { MatchingNormalisation, PatternDetectionSensitivity } from "./types.gen.ts";

/** Programs extend this class, so the members that GCL does not declare start with `$`. */
export abstract class PatternDetectionEngine extends PatternDetectionEngineBase {
  static windowToTensor(pattern: Table, window: Table, out: Tensor, mode: MatchingNormalisation | null): Tensor {
    const { times } = readTable(pattern);
    return writeVector(out, normalise(readLinearly(readTable(window), times, new Float64Array(times.length)), mode));
  }

  setState(state: PatternDetectionEngineState): void {
    this.state = replace(this, state, this.state);
  }

  addPattern(from: Time, to: Time): void {
    const pattern = this.$cutOut(from, to);
    this.$state().patterns.add(pattern);
  }

  setPatternsFromMarks(marks: NodeTime<boolean | null>): void {
    const found: TimeWindow[] = [];
    let start: Time | null = null;
    for (const [time, mark] of marks) {
      if (mark !== (start === null ? true : null)) {
        throw fault(`\`marks\` must alternate \`true\` and null, but has ${text(mark)} at ${text(time)}`);
      }
      if (start !== null) found.push(this.$cutOut(start, time));
      start = start === null ? time : null;
    }
    if (start !== null) throw fault(`\`marks\` has no null after the \`true\` at ${text(start)}`);
    for (const pattern of found) this.$state().patterns.add(pattern);
  }

  computeScores(path: string | null): string | null {
    const state = this.$state();
    if (state.patterns.size() === 0) throw fault("there is no pattern to look for: call `addPattern` first");
    state.resetScores();
    this.initScoring();

    const series = readSeries(this.timeseries);
    const patterns = this.$patterns().map(readWindow);
    const spans = patterns.map(durationOf);
    const matches = this.$match(series, patterns);
    const scores = matches.scores.map(storedScore);
    function* windows(order: Iterable<number>): Generator<ScoredWindow> {
      for (const i of order) {
        const best = matches.patterns[i];
        yield { time: timeIn(series, matches.times[i]), score: scores[i], best_pattern: best, timespan: spans[best] };
      }
    }

    if (path === null) {
      writeScores(state.scores, windows(Array.from(scores.keys()).sort((i, j) => scores[j] - scores[i])));
    } else {
      writeFile(path, windows(scores.keys()), (each) => [
        each.time,
        keyOf(each.score),
        each.best_pattern,
        each.timespan,
      ]);
    }
    state.hasScores = edit(state, true);
    return path;
  }

  detect(sensitivity: PatternDetectionSensitivity, path: string | null): string | null {
    const state = this.$state();
    if (!state.hasScores) throw fault("there are no scores to detect from: call `computeScores` first");
    if (Number.isNaN(sensitivity.threshold)) throw fault("the `threshold` must be a number, not NaN");
    if (!(sensitivity.overlap >= 0))
      throw fault(`the \`overlap\` must be at least 0, not ${floatText(sensitivity.overlap)}`);
    state.resetDetections();

    const windows = [...readScores(state.scores, sensitivity.threshold)];
    const candidates = windows.map((window) => ({
      window,
      start: Number(window.time.since(windows[0].time).us),
      length: Number(window.timespan.us),
    }));
    for (const { interval, overlap } of chooseIntervals(candidates, sensitivity.overlap)) {
      const { time, score, best_pattern, timespan } = interval.window;
      const shared = new Duration(roundToInt(overlap));
      state.detections.setAt(time, new OverlappingDetection({ score, best_pattern, timespan, overlap: shared }));
    }
    if (path !== null) writeFile(path, state.detections, (entry) => entry);
    state.hasDetections = edit(state, true);
    return path;
  }

  /**
   * Scores every window. This calls `score` with a TimeWindow, as a program's engine expects. The library's engines
   * replace it, and give the same scores from the arrays.
   */
  protected $match(series: Stretch, patterns: readonly Stretch[]): Matches {
    const span = longestSpan(patterns);
    const sliding = new TimeWindow({ span: new Duration(roundToInt(span)) }, util.TimeWindow);
    const entries = this.timeseries.$walk();
    let added = 0;
    const slideTo = (window: Stretch): TimeWindow => {
      const end = countBefore(series, window.times[0]) + window.times.length;
      for (; added < end && entries.next(); added++)
        sliding.add(entries.key, fromSlot(this.timeseries, 0, entries.value));
      sliding.update(timeIn(series, window.times[0] + span));
      return sliding;
    };
    const given = this.$patterns();
    return bestMatches(series, patterns, (_, i) => (window) => this.score(i, given[i], slideTo(window)) ?? Number.NaN);
  }

  protected $state(): PatternDetectionEngineState {
    if (this.state === null) this.setState(PatternDetectionEngineState.new());
    return this.state!;
  }

  protected $patterns(): TimeWindow[] {
    return this.$state().patterns.elements.map((pattern, i) => asA(pattern, TimeWindow) ?? isNull(`patterns[${i}]`));
  }

  private $cutOut(from: Time, to: Time): TimeWindow {
    if (from.us > to.us || this.timeseries.rangeSize(from, to) === 0) {
      throw fault(`empty pattern: the series has no entry from ${text(from)} to ${text(to)}`);
    }
    return windowOf(resampled(withNullsFilled(readSeries(this.timeseries, { from, to }), this), this.samplingPolicy));
  }
}

function writeFile<Row>(path: string, rows: Iterable<Row>, valuesOf: (row: Row) => readonly unknown[]): void {
  const writer = new GcbWriter({ path }, io.GcbWriter);
  for (const row of rows) {
    for (const value of valuesOf(row)) writer.write(value);
  }
  writer.flush();
}
