import { algebraProgram } from "./program.ts";

const app = algebraProgram(
  `
  /// 1 + 2 cos(2πj/4) + 3 cos(πj)
  fn signal(): Tensor {
    return vector([6, -2, 2, -2]);
  }

  fn spectrum(): Tensor {
    var bins = Tensor {};
    FFT::new(4, false).transform(signal(), bins);
    return bins;
  }

  fn both_ways() {
    var samples = Tensor::wrap_1d(TensorType::i32, [0, 7, 0, 0, 0, 0, 0]);
    var bins = Tensor {};
    FFT::new(7, false).transform(samples, bins);
    println("\${bins.type()} \${tidy(bins.get([1]) as float)} \${tidy(bins.getImag([1]))}");
    FFT::new(7, true).transform(bins, bins);
    show(bins);
  }

  fn tables() {
    println(FFT::get_frequency_table(spectrum(), 250ms));
    var rows = Table {};
    for (i, value in [-1.0, -1.0]) {
      rows.add_row([second(2 * i), value]);
    }
    println(FFT::new(2, false).transform_table(rows, Tensor {}, Tensor {}));
    show(FFT::get_frequency_labels(1s, 5));
  }

  fn filters() {
    var out = Tensor {};
    for (_, cut in [null, -1, 1, 2, 99]) {
      FFT::apply_low_pass_filter(spectrum(), out, cut);
      show(out);
    }
    FFT::get_frequency_spectrum(spectrum(), out, false, 2);
    show(out);
    println("\${FFT::get_low_pass_filter_size(spectrum(), 0.0)} \${FFT::get_low_pass_filter_size(spectrum(), 0.4)}");
  }

  fn beyond() {
    println(tidy(FFT::extrapolate(spectrum(), 2s, second(100), second(101), 2)));
    println(tidy(FFT::extrapolate(spectrum(), 2s, second(100), second(96), null)));
    for (_, skip in [null, 1]) {
      var table = FFT::extrapolate_table(signal(), 2s, second(100), second(97), second(101), skip);
      for (var row = 0; row < table.rows(); row++) {
        print("\${(table.get_cell(row, 0) as time).to(DurationUnit::seconds)}:\${table.get_cell(row, 1)} ");
      }
      println(FFT::extrapolate_table(signal(), 2s, 0time, second(1), 0time, skip).rows());
    }
  }
  `,
  [
    ["FFT::new(0, false)", "`nb_samples` must be from 1 to 25000000, not 0"],
    [
      "FFT::new(3, false).transform(signal(), Tensor {})",
      "`timeseries_complex` has the shape [4], where [3] is needed",
    ],
    ["FFT::new(4, true).transform(signal(), Tensor {})", "`frequency_complex` has the shape [], where [4] is needed"],
    ["FFT::get_frequency_table(spectrum(), 0s)", "`sampling_step` must be positive, not 0s"],
    ["FFT::get_low_pass_filter_size(spectrum(), 2.0)", "`ratio` must be from 0 to 1, not 2.0"],
    ["FFT::extrapolate_table(signal(), 1s, 0time, 0time, 9time, -1)", "`skip_elements` must be at least 0, not -1"],
    [
      "FFT::extrapolate_table(signal(), 1us, 0time, 0time, second(3600), null)",
      "the table from `from` to `to` would be past the limit of 10000000 rows: use `skip_elements`",
    ],
    [
      "FFT::new(3, false).transform_table(Table { [second(0), 1], [second(1), 1], [second(3), 1] }, Tensor {}, Tensor {})",
      "the times of `timeseries` must rise evenly, but row 2 is at 1970-01-01T00:00:03Z",
    ],
  ],
);

test("a transform takes any real type and a prime size, and can work in place", async () => {
  expect(await app.lines("both_ways")).toEqual([
    "TensorType::c128 4.364429 -5.47282",
    "7: 0.0 7.0 0.0 0.0 0.0 0.0 0.0",
  ]);
});

test("the frequency table describes each frequency once", async () => {
  expect(await app.lines("tables")).toEqual([
    "Table{[0.0,4.0,0.0,0,0s,12.0411998266,0.2],[1.0,4.0,0.0,1,1s,12.0411998266,0.4],[2.0,12.0,0.0,2,500ms,21.583624921,1.0]}",
    "Table{[0.0,2.0,3.1415926536,0,0s,6.0205999133,1.0],[0.25,0.0,0.0,1,4s,-6666.0,1.0]}",
    "3: 0.0 0.2 0.4",
  ]);
});

test("a low-pass filter keeps both bins of each frequency below the cut", async () => {
  expect(await app.lines("filters")).toEqual([
    "4: 4.0 4.0 12.0 4.0",
    "4: 0.0 0.0 0.0 0.0",
    "4: 4.0 0.0 0.0 0.0",
    "4: 4.0 4.0 0.0 4.0",
    "4: 4.0 4.0 12.0 4.0",
    "2: 4.0 4.0",
    "1 2",
  ]);
});

test("a signal goes on between and before its samples", async () => {
  expect(await app.lines("beyond")).toEqual(["2.414214", "2.0", "97:2.0 99:-2.0 101:6.0 0", "97:2.0 101:6.0 0"]);
});
