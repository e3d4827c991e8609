import * as patterns from "../../declared/patterns.gen.ts";
import * as util from "../../declared/util.gen.ts";
import { NodeList } from "../../graph/nodes/node-list.ts";
import { NodeTime } from "../../graph/nodes/node-time.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { edit, replace } from "../../values/ownership.ts";
import { OverlappingDetectionBase, PatternDetectionEngineStateBase } from "./state.gen.ts";

export class OverlappingDetection extends OverlappingDetectionBase {
  static new(other: OverlappingDetection): OverlappingDetection {
    return new OverlappingDetection(other);
  }
}

export class PatternDetectionEngineState extends PatternDetectionEngineStateBase {
  static new(): PatternDetectionEngineState {
    return new PatternDetectionEngineState({
      hasScores: false,
      hasDetections: false,
      patterns: GclArray.from([], util.TimeWindow),
      scores: NodeList.new(builtin.nodeList),
      detections: NodeTime.new(builtin.nodeTime.of(patterns.OverlappingDetection)),
    });
  }

  resetDetections(): void {
    this.detections.removeAll();
    this.hasDetections = edit(this, false);
  }

  resetScores(): void {
    this.resetDetections();
    this.scores.removeAll();
    this.hasScores = edit(this, false);
  }

  resetPatterns(): void {
    this.resetScores();
    this.patterns = replace(this, GclArray.from([], util.TimeWindow), this.patterns);
  }
}
