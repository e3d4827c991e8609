import { algebraProgram } from "./program.ts";

const app = algebraProgram(
  `
  var kept: node<PatternDetectionEngine?>;

  fn series(values: Array): nodeTime<float?> {
    var result = nodeTime<float?> {};
    for (i, value in values) {
      result.setAt(second(i), value as float?);
    }
    return result;
  }

  /// A peak at 1; the same at 6, higher at 11 and stretched at 16.
  fn peaks(): nodeTime<float?> {
    return series([0, 1, 5, 2, 0, 0, 1, 5, 2, 0, 0, 4, 8, 5, 0, 0, 3, 15, 6, 0]);
  }

  fn scored(engine: PatternDetectionEngine): PatternDetectionEngine {
    engine.addPattern(second(1), second(3));
    engine.computeScores(null);
    return engine;
  }

  fn report(engine: PatternDetectionEngine, threshold: float, overlap: float) {
    engine.detect(PatternDetectionSensitivity { threshold: threshold, overlap: overlap }, null);
    var line = "";
    for (t, found in engine.state!!.detections) {
      line = "\${line}\${t.to(DurationUnit::seconds)}=\${tidy(found.score)} ";
    }
    println(line.trim());
  }

  fn modes() {
    for (_, mode in type::of(MatchingNormalisation::as_is).enum_values()) {
      var euclidean = EuclideanPatternDetectionEngine::new(peaks());
      euclidean.matchingNormalisation = mode;
      report(scored(euclidean), 1.0, 0.0);
      var dtw = DTWPatternDetectionEngine::new(peaks());
      dtw.matchingNormalisation = mode;
      report(scored(dtw), 1.0, 0.0);
    }
  }

  /// Goes through \`score\` with a TimeWindow, where the library's engines read arrays.
  type Delegate extends PatternDetectionEngine {
    inner: PatternDetectionEngine;

    fn initScoring() {
      this.inner.state = this.state;
      this.inner.initScoring();
    }

    fn score(index: int, pattern: TimeWindow, timeWindow: TimeWindow): float {
      return this.inner.score(index, pattern, timeWindow);
    }
  }

  fn both_paths() {
    var uneven = nodeTime<float?> {};
    for (var i = 0; i < 60; i++) {
      var t = second(3 * i + i * i % 3 + i / 40 * 50);
      uneven.setAt(t, sin(0.7 * i) + i % 4);
      if (i % 7 == 6 || (i > 20 && i < 29)) { uneven.setAt(t, null); }
    }
    var detectors = Array<PatternDetector> {
      EuclideanPatternDetector {}, DTWPatternDetector {}, SaxPatternDetector { alphabet_size: 9, fingerprint_length: 4 },
    };
    for (_, detector in detectors) {
      var delegate = Delegate { timeseries: uneven, inner: detector.getEngine(uneven) };
      for (_, engine in Array<PatternDetectionEngine> { detector.getEngine(uneven), delegate }) {
        engine.nullStrategy = PatternNullStrategy::interpolate;
        engine.addPattern(second(0), second(10));
        engine.addPattern(second(30), second(48));
        engine.computeScores(null);
        report(engine, 0.0, 100.0);
      }
    }
  }

  fn spectra() {
    var engine = FFTPatternDetectionEngine::new(series([0, 1, 1, 1, 4, null]));
    engine.low_pass_filter_ratio = 1.0;
    report(scored(engine), 0.0, 9.0);
    for (_, result in engine.results) {
      println(tidy(result.distance));
    }
  }

  fn words() {
    var engine = SaxPatternDetectionEngine::new(series([0, 1, 2, 3, 4, 5, 6, 7, 8]), 4, 2);
    scored(engine);
    println("\${engine.alphabet_boundaries} \${engine.lookup_table[0]} \${engine.max_distance}");
    println("\${engine.paa(engine.state!!.patterns[0])} \${engine.pattern_fingerprints}");
    println("\${engine.sax([-1.0, 4.0, 99.0])} \${SaxPatternDetectionEngine::alphabet[26]}");
  }

  fn chance() {
    var engine = RandomPatternDetectionEngine::new(peaks());
    for (_, seed in [1, 1, 2]) {
      engine.rng.setSeed(seed);
      engine.state = null;
      report(scored(engine), 0.0, 0.0);
    }
  }

  fn shapes() {
    var gappy = series([1, null, null, 7, 0]);
    gappy.removeAt(second(2));
    for (_, policy in [SamplingPolicy::as_is, null, SamplingPolicy::highest_frequency]) {
      var engine = EuclideanPatternDetector {}.getEngine(gappy);
      engine.nullStrategy = PatternNullStrategy::previous;
      engine.samplingPolicy = policy;
      engine.addPattern(second(0), second(3));
      show(toTensor(engine.state!!.patterns[0], null, Tensor {}));
    }
  }

  fn marked(values: Array<bool?>): int {
    var marks = nodeTime<bool?> {};
    for (i, value in values) {
      marks.setAt(second(2 * i), value);
    }
    var engine = EuclideanPatternDetectionEngine::new(peaks());
    engine.setPatternsFromMarks(marks);
    return engine.state!!.patterns.size();
  }

  fn scores() {
    var engine = scored(EuclideanPatternDetectionEngine::new(peaks()));
    var list = engine.state!!.scores;
    println("\${list.firstIndex() == int::min} \${(list.first() as nodeTime).size()}");
    var single = scored(EuclideanPatternDetectionEngine::new(series([0, 1, 5, 2])));
    println(single.state!!.scores.first());
  }

  fn files() {
    var engine = scored(EuclideanPatternDetectionEngine::new(peaks()));
    var reader = GcbReader { path: engine.detect(PatternDetectionSensitivity { threshold: 1.0, overlap: 0.0 }, "found.gcb")!! };
    println("\${reader.read()} \${reader.read()}");
    reader = GcbReader { path: engine.computeScores("scores.gcb")!! };
    for (var i = 0; i < 4; i++) { reader.read(); }
    println("\${reader.read()} \${reader.read() == int::min} \${reader.read()} \${reader.read()} \${engine.state!!.scores.size()}");
  }

  fn store() {
    kept.set(SaxPatternDetectionEngine::new(peaks(), 6, 3));
  }

  fn score_stored() {
    scored(kept.resolve()!!);
  }

  fn detect_stored() {
    report(kept.resolve()!!, 1.0, 0.0);
    report(scored(SaxPatternDetectionEngine::new(peaks(), 6, 3)), 1.0, 0.0);
  }

  fn helpers() {
    var values = series([2, 4, null, 9]);
    var window = TimeWindow<float?> { span: 1min };
    for (t, value in values) {
      window.add(t, value);
    }
    for (_, ms in [-1, 0, 250, 1500, 2500, 9000]) {
      var t = 0time + 1ms * ms;
      Assert::equals(extrapolateSeries(values, t), extrapolateWindow(window, t));
      print("\${extrapolateSeries(values, t)} ");
    }
    println(slice(window, second(1), second(3)));
    println("\${timeWindowFirstTime(window) == 0time} \${timeWindowToMap(window).get(timeWindowLastTime(window)!!)}");
    var offsets = Table { [second(50), 0], [second(52), 0], [second(59), 0] };
    show(PatternDetectionEngine::windowToTensor(offsets, window.values!!, Tensor {}, MatchingNormalisation::as_is));
    println(DistanceMetrics::euclidean(vector([1, 2]), vector([4, 6]).to_complex_tensor()));
    println(DistanceMetrics::dtw(vector([1, 5, 2]), vector([1, 1, 5, 5, 4]), Tensor {}));
    println(DTWPatternDetectionEngine::toGaussian(values).avg());
  }
  `,
  [
    [
      "DTWPatternDetectionEngine::new(peaks()).addPattern(second(30), second(40))",
      "empty pattern: the series has no entry from 1970-01-01T00:00:30Z to 1970-01-01T00:00:40Z",
    ],
    [
      "scored(DTWPatternDetectionEngine::new(series([1, 2, null, 4])))",
      "the pattern is null at 1970-01-01T00:00:02Z, and the engine has no `nullStrategy` that fills it",
    ],
    [
      "scored(DTWPatternDetectionEngine { timeseries: series([1, 2, null]), nullStrategy: PatternNullStrategy::next })",
      "the pattern is null at 1970-01-01T00:00:02Z, and the series has no value after that",
    ],
    [
      "DTWPatternDetectionEngine::new(peaks()).computeScores(null)",
      "there is no pattern to look for: call `addPattern` first",
    ],
    [
      "report(DTWPatternDetectionEngine::new(peaks()), 0.5, 0.0)",
      "there are no scores to detect from: call `computeScores` first",
    ],
    [
      "report(scored(DTWPatternDetectionEngine::new(peaks())), 0.5, -1.0)",
      "the `overlap` must be at least 0, not -1.0",
    ],
    ["SaxPatternDetectionEngine::new(peaks(), 63, 2)", "`alphabet_size` must be from 2 to 62, not 63"],
    [
      "kept.set(FFTPatternDetectionEngine::new(peaks()))",
      "a `FFTPatternDetectionEngine` cannot be stored in the graph, because it holds more than its fields",
    ],
    ["marked([true, true])", "`marks` must alternate `true` and null, but has true at 1970-01-01T00:00:02Z"],
    ["marked([true, null, true])", "`marks` has no null after the `true` at 1970-01-01T00:00:04Z"],
    ["DistanceMetrics::euclidean(vector([1]), vector([1, 2]))", "`t2` has the shape [2], where [1] is needed"],
  ],
);

test("each normalisation forgives its own kind of difference", async () => {
  const found = ["1=1.0 6=1.0", "1=1.0 6=1.0 11=1.0", "1=1.0 6=1.0 16=1.0", "1=1.0 6=1.0 11=1.0 16=1.0"];
  expect(await app.lines("modes")).toEqual(found.flatMap((line) => [line, line]));
});

test("a program's own engine that calls `score` gets the library's results, on an uneven series with nulls", async () => {
  const [euclidean, viaEuclidean, dtw, viaDtw, sax, viaSax] = await app.lines("both_paths");
  expect([viaEuclidean, viaDtw, viaSax]).toEqual([euclidean, dtw, sax]);
  expect(new Set([euclidean, dtw, sax]).size).toBe(3);
  expect(dtw.split(" ").length).toBeGreaterThan(50);
});

test("the FFT engine scales each distance by their deviation, and drops a window with a null", async () => {
  // The pattern is constant, so its filter keeps only bin 0, and a distance is the difference of two sums.
  expect(await app.lines("spectra")).toEqual(["0=0.781782 1=1.0 2=0.345346", "-1.0", "0.0", "-3.0"]);
});

test("SAX spells the means of a pattern's slices", async () => {
  expect(await app.lines("words")).toEqual([
    "Array<float>{0.0,2.0,4.0,8.0} Array<float>{0.0,0.0,4.0,8.0} 16.0",
    'Array<float>{1.0,2.5} Array<String>{"AB"}',
    "ACD 0",
  ]);
});

test("the random engine follows its seed", async () => {
  const [first, same, other] = await app.lines("chance");
  expect(same).toBe(first);
  expect(other).not.toBe(first);
});

test("a pattern is filled and then resampled", async () => {
  expect(await app.lines("shapes")).toEqual(["3: 1.0 1.0 7.0", "3: 1.0 2.5 7.0", "4: 1.0 1.0 4.0 7.0"]);
});

test("marks delimit patterns", async () => {
  expect(await app.lines("marked", "[true,null,true,null]")).toEqual(["2"]);
});

test("scores are listed best first, with ties together", async () => {
  expect(await app.lines("scores")).toEqual([
    "true 2",
    "ScoreDetailsSingleton{best_pattern:0,timespan:2s,timestamp:'1970-01-01T00:00:01Z'}",
  ]);
});

test("scores and detections can go to files", async () => {
  expect(await app.lines("files")).toEqual([
    "1970-01-01T00:00:01Z OverlappingDetection{score:1.0,best_pattern:0,timespan:2s,overlap:0s}",
    "1970-01-01T00:00:01Z true 0 2s 0",
  ]);
});

test("a stored engine goes on in later runs", async () => {
  await app.lines("store");
  await app.lines("score_stored");
  const [stored, fresh] = await app.lines("detect_stored");
  expect(stored).toBe(fresh);
  expect(stored).toContain("6=1.0");
});

test("the helpers read series and windows between their entries", async () => {
  expect(await app.lines("helpers")).toEqual([
    "null 2.0 2.5 4.0 9.0 9.0 Array{4.0,null}",
    "true 9.0",
    "3: 2.0 6.5 9.0",
    "5.0",
    "2.0",
    "5.0",
  ]);
});
