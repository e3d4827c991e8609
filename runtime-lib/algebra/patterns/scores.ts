// How scores are kept: in a nodeList whose keys put the best first.

import * as patterns from "../../declared/patterns.gen.ts";
import type { NodeList } from "../../graph/nodes/node-list.ts";
import { NodeTime } from "../../graph/nodes/node-time.ts";
import { builtin } from "../../types/builtin.ts";
import { asA } from "../../values/cast.ts";
import { isNull } from "../../values/error.ts";
import { type int, roundToInt } from "../../values/int.ts";
import type { Duration, Time } from "../../values/time.ts";
import { ScoreDetails, ScoreDetailsSingleton } from "./types.gen.ts";

export interface ScoredWindow {
  readonly time: Time;
  readonly score: number;
  readonly best_pattern: int;
  readonly timespan: Duration;
}

const BEST_KEY = -(2 ** 63);

/** Within 0..1, and rounded so that windows that differ only by rounding errors tie. */
export function storedScore(score: number): number {
  return Math.round(Math.min(Math.max(score, 0), 1) * 1e12) / 1e12;
}

export function keyOf(score: number): int {
  return roundToInt(score * BEST_KEY);
}

/** `windows` come best first, so that the list only ever grows at its end. */
export function writeScores(list: NodeList, windows: Iterable<ScoredWindow>): void {
  let tied: ScoredWindow[] = [];
  for (const window of windows) {
    if (tied.length > 0 && window.score !== tied[0].score) {
      writeTied(list, tied);
      tied = [];
    }
    tied.push(window);
  }
  if (tied.length > 0) writeTied(list, tied);
}

function writeTied(list: NodeList, tied: readonly ScoredWindow[]): void {
  const [{ time, score, best_pattern, timespan }] = tied;
  if (tied.length === 1) {
    list.set(keyOf(score), new ScoreDetailsSingleton({ best_pattern, timespan, timestamp: time }));
    return;
  }
  const byTime = NodeTime.new(builtin.nodeTime.of(patterns.ScoreDetails));
  for (const window of tied) byTime.setAt(window.time, new ScoreDetails(window));
  list.set(keyOf(score), byTime);
}

/** Those of at least `threshold`: best first, and then earliest. */
export function* readScores(list: NodeList, threshold: number): Generator<ScoredWindow> {
  for (const [key, entry] of list) {
    const score = storedScore(Number(key) / BEST_KEY);
    if (score < threshold) return;
    if (entry instanceof ScoreDetailsSingleton) {
      yield { time: entry.timestamp, score, best_pattern: entry.best_pattern, timespan: entry.timespan };
      continue;
    }
    for (const [time, details] of asA(entry, NodeTime) ?? []) {
      const { best_pattern, timespan } = asA(details, ScoreDetails) ?? isNull("a score's details");
      yield { time, score, best_pattern, timespan };
    }
  }
}
