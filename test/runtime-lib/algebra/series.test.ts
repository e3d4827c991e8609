import fc from "fast-check";
import { noise, SEEDED } from "./numeric/matrices.ts";
import { algebraProgram } from "./program.ts";

const app = algebraProgram(
  `
  var kept: node<Tuple<GaussianND, Polynomial>?>;
  var kept_model: node<FFTModel?>;

  fn floats(values: Array<float?>): nodeTime<float?> {
    var series = nodeTime<float?> {};
    for (i, value in values) {
      series.setAt(second(i), value);
    }
    return series;
  }

  fn list(series: nodeTime) {
    var line = "";
    for (t, value in series) {
      line = "\${line}\${t.format("%m-%d %H:%M", TimeZone::UTC)}=\${value} ";
    }
    println(line.trim());
  }

  fn fits() {
    var line = Polynomial {};
    println(tidy(line.learn(1, vector([1e12, 1e12 + 2, 1e12 + 4]), vector([0, 3, 0]))));
    println(tidy(line.learn(9, vector([5, 7, 5]), vector([1, 6, 3]))));
    println("\${line.getDegrees()} \${line.x_start} \${line.x_step} \${tidy(line.predictValue(9.0))}");
    show(line.predict(tensor([2, 1], [5, 6])));
  }

  /// Checks every error, and prints the number of segments, the longest, and the highest degree.
  fn squeeze(values: Array<float>, degree: int, error: float, buffer: int) {
    var original = floats(values);
    var pieces = nodeTime<Polynomial> {};
    var errors = nodeTime<float> {};
    Polynomial::compress(original, pieces, degree, error, buffer);
    Polynomial::decompress(original, pieces, error, nodeTime<float> {}, errors);
    Assert::equals(errors.size(), values.size());
    var longest = 0;
    var highest = 0;
    for (t, piece in pieces) {
      longest = max(longest, ((pieces.next(t) ?? second(values.size())) - t).to(DurationUnit::seconds));
      highest = max(highest, piece.getDegrees());
    }
    for (_, e in errors) {
      Assert::isTrue(e <= error);
    }
    println("\${pieces.size()} \${longest} \${highest}");
  }

  fn squeeze_each(values: Array<float>, cases: Array<Array<float>>) {
    for (_, limits in cases) {
      squeeze(values, limits[0] as int, limits[1], limits[2] as int);
    }
  }

  fn squeeze_again() {
    var pieces = nodeTime<Polynomial> {};
    pieces.setAt(second(-5), Polynomial {});
    pieces.setAt(second(1), Polynomial {});
    Polynomial::compress(floats([2.0, null, 2.0, NaN, 7.0]), pieces, 2, 0.1, 10);
    for (t, piece in pieces) {
      println("\${t.to(DurationUnit::seconds)} \${piece.coefficients}");
    }
    Polynomial::decompress(floats([2.0, 3.0]), pieces, 0.1, nodeTime<float> {}, nodeTime<float> {});
  }

  fn autumn() {
    var meter = nodeTime<int> {};
    for (var i = 0; i < 2 * 27; i++) {
      meter.setAt('2023-10-28T21:00:00Z' + 30min * i, 1);
    }
    var hours = nodeTime<int> {};
    var days = nodeTime<float> {};
    var weeks = nodeTime {};
    var months = nodeTime {};
    TimeSeriesDecomposition::calculateAll(meter, hours, days, weeks, months, null, TimeZone::"Europe/Paris", null);
    println(hours.size());
    list(days);
    list(weeks);
    list(months);

    meter.setAt('2023-10-28T21:00:00Z', 1000);
    meter.setAt('2023-10-28T22:00:00Z', 101);
    meter.removeAt('2023-10-29T23:00:00Z');
    meter.removeAt('2023-10-29T23:30:00Z');
    TimeSeriesDecomposition::calculate(meter, days, TimeZone::"Europe/Paris", DatePart::days, '2023-10-29T12:00:00Z');
    list(days);
    TimeSeriesDecomposition::reset(days, TimeZone::"Europe/Paris", CalendarUnit::day, '2023-10-29T12:00:00Z');
    list(days);
  }

  fn sum_of(values: Array, factor: float?, sums: nodeTime): any? {
    var series = nodeTime {};
    for (i, value in values) {
      series.setAt(second(i), value);
    }
    if (factor == null) {
      TimeSeriesDecomposition::calculateWeekly(series, sums, TimeZone::UTC, null);
    } else {
      TimeSeriesDecomposition::calculateWeeklyWithFactor(series, sums, TimeZone::UTC, factor, null);
    }
    return sums.first();
  }

  fn kinds() {
    println(sum_of([9007199254740993, null, 2], null, nodeTime {}));
    println(sum_of([1, 2.0], null, nodeTime {}));
    println(sum_of([1s, 2s], 0.5, nodeTime {}));
    println(sum_of([1, 2], 0.5, nodeTime {}));
    println(sum_of([1, 2], 0.5, nodeTime<int> {}));
  }

  fn forecast() {
    var model = FFTModel::train(floats([6.0, -2.0, 2.0, -2.0]), second(0), second(3));
    println("\${model.best_size} \${model.sampling_step} \${model.frequency_table.get_cell(0, 4)}");
    for (_, harmonics in [null, 0, 1]) {
      var table = model.extrapolate(second(8), second(8), null, harmonics, null);
      println("\${tidy(model.extrapolate_value(second(8), null, harmonics))} \${tidy(table.get_cell(0, 1) as float)}");
    }
    show(FFTModel::train(floats([1.0, 2.0, 3.0]), second(-4), second(2)).time_complex);
  }

  fn store() {
    kept.set(Tuple<GaussianND, Polynomial> { x: GaussianND {}, y: Polynomial {} });
    kept->x.learn(tensor([1, 1], [1e9 + 1]));
    kept_model.set(FFTModel::train(floats([1.0, 3.0]), second(0), second(1)));
  }

  fn learn_more() {
    kept->x.learn(tensor([2, 1], [1e9 + 2, 1e9 + 3]));
    kept->y.learn(1, vector([0, 1]), vector([1, 3]));
  }

  fn read_back() {
    show(kept->x.std());
    println("\${tidy(kept->y.predictValue(2.0))} \${tidy(kept_model->extrapolate_value(second(5), null, null))}");
  }
  `,
  [
    ["Polynomial {}.predictValue(1.0)", "call `learn` first"],
    ["Polynomial {}.learn(-1, vector([1]), vector([1]))", "`degrees` must be at least 0, not -1"],
    ["Polynomial {}.learn(1, vector([]), vector([]))", "`X` has the shape [0], where [n] with n from 1 is needed"],
    ["Polynomial {}.learn(1, vector([1, 2]), vector([1]))", "`Y` has the shape [1], where [2] is needed"],
    [
      "Polynomial::compress(floats([]), nodeTime<Polynomial> {}, 1, 0.1, 0)",
      "`maxBufferSize` must be at least 1, not 0",
    ],
    [
      "Polynomial::compress(floats([]), nodeTime<Polynomial> {}, 1, -0.1, 9)",
      "`maxError` must be at least 0, not -0.1",
    ],
    ['sum_of(["a"], null, nodeTime {})', "a series to sum holds `int`, `float` or `duration`, not `String`"],
    ["sum_of([1, 1s], null, nodeTime {})", "a period has both numbers and durations to sum"],
    [
      "var s = floats([1.0]); TimeSeriesDecomposition::calculateWeekly(s, s, TimeZone::UTC, null)",
      "`destinationTS` must be another series than `originalTS`",
    ],
    [
      "FFTModel::train(floats([1.0, 2.0]), second(1), second(9))",
      "an FFTModel needs at least 2 entries from `from` to `to`, and there are 1",
    ],
    ["FFTModel::train(floats([1.0, null]), second(0), second(1))", "the series is null or NaN at 1970-01-01T00:00:01Z"],
    [
      "FFTModel::train(floats([1.0, 2.0]), time::min, time::max)",
      "`from` and `to` are too close or too far apart for 2 samples: use the series' own times",
    ],
    [
      'var s = nodeTime {}; s.setAt(0time, "a"); s.setAt(1time, "b"); FFTModel::train(s, 0time, 1time)',
      "the series must hold ints or floats, not `String`",
    ],
    ["FFT::frequency_to_period(NaN)", "no duration is the period of the `frequency` NaN"],
  ],
);

describe("Polynomial", () => {
  test("returns its largest residual, and lowers its degree to what the points allow", async () => {
    expect(await app.lines("fits")).toEqual(["2.0", "1.0", "1 5.0 2.0 10.0", "2x1: 2.0 4.0"]);
  });

  test("compresses within the error, the degree and the buffer size", async () => {
    const limits = fc.tuple(fc.nat(5), fc.constantFrom(0, 0.01, 0.5), fc.integer({ min: 1, max: 200 }));
    const cases = fc.sample(limits, { ...SEEDED, numRuns: 30 });
    const values = [...noise(300, 1)].map((x, i) => Math.sin(i / 20) + x / 200 + Math.floor(i / 110));
    const lines = await app.lines("squeeze_each", JSON.stringify(values), JSON.stringify(cases));
    for (const [i, [degree, , buffer]] of cases.entries()) {
      const [, longest, highest] = lines[i].split(" ").map(Number);
      expect(longest).toBeLessThanOrEqual(buffer);
      expect(highest).toBeLessThanOrEqual(degree);
    }
  });

  test("needs one segment for a parabola", async () => {
    const values = Array.from({ length: 50 }, (_, i) => i * i);
    expect(await app.lines("squeeze", JSON.stringify(values), "4", "0.001", "100")).toEqual(["1 50 2"]);
  });

  test("replaces the segments in the source's range, and warns of a large error", async () => {
    expect(await app.lines("squeeze_again")).toEqual([
      "-5 null",
      "0 Array<float>{2.0}",
      "3 Array<float>{NaN}",
      "4 Array<float>{7.0}",
      expect.stringMatching(/^WARN .*the error at 1970-01-01T00:00:01Z is 1.0, over 0.1/),
    ]);
  });
});

describe("TimeSeriesDecomposition", () => {
  test("sums a day of 25 hours, and updates only from the period that it is told", async () => {
    expect(await app.lines("autumn")).toEqual([
      "27",
      "10-27 22:00=2.0 10-28 22:00=50.0 10-29 23:00=2.0",
      "10-22 22:00=52.0 10-29 23:00=2.0",
      "09-30 22:00=54.0",
      "10-27 22:00=2.0 10-28 22:00=150.0 10-29 23:00=0.0",
      "10-27 22:00=2.0 10-28 22:00=0.0 10-29 23:00=0.0",
    ]);
  });

  test("keeps the type of what it sums", async () => {
    expect(await app.lines("kinds")).toEqual(["9007199254740995", "3.0", "1s500ms", "1.5", "2"]);
  });
});

test("an FFTModel continues a series from its lowest frequencies", async () => {
  expect(await app.lines("forecast")).toEqual(["4 1s 2s", "6.0 6.0", "6.0 1.0", "3.0 3.0", "3: 1.0 1.0 3.0"]);
});

test("models are stored, and go on learning in place", async () => {
  await app.lines("store");
  await app.lines("learn_more");
  expect(await app.lines("read_back")).toEqual(["1: 1.0", "5.0 3.0"]);
});
