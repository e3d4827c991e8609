// The module as GCL programs see it, in both dialects.
import fs from "node:fs";
import { inflateSync } from "node:zlib";
import { compiled } from "../../../support/project.ts";

const app = compiled(`
type Sample { sensor: String; value: float; }

type ByParity extends Quantizer<int> {
  fn size(): int { return 2; }
  fn quantize(value: int): int { return value % 2; }
  fn bounds(slot: int): QuantizerSlotBound<int> { return QuantizerSlotBound<int> { min: slot, max: slot, center: slot }; }
}

var samples: node<TimeWindow<Sample>?>;
var digest: String?;

fn kinds() {
  var floats = Gaussian<float> {};
  var loose = Gaussian {};
  var waits = Gaussian<duration> {};
  for (var n = 1; n <= 3; n++) {
    floats.add(n);
    loose.add(n);
    waits.add(1s * n);
  }
  println(floats);
  println("\${loose.min} \${loose.avg()} \${waits.avg()} \${waits.std()}");
  var given = Stack { values: Array<float> { 1.0 } };
  given.push(2.0);
  println("\${given.pop()} \${given.pop()}");
}

fn own_quantizer() {
  var histogram = Histogram<int> { quantizer: ByParity {} };
  for (var n = 0; n < 5; n++) { histogram.add(n); }
  println(histogram.bins);
}

fn store_samples() {
  samples.set(TimeWindow<Sample> { span: 10us, field: Sample::value });
  var window = samples.resolve()!!;
  var newest = Sample { sensor: "a", value: 4.0 };
  window.add(8_time, newest);
  window.add(2_time, Sample { sensor: "late", value: 1.0 });
  newest.sensor = "renamed";
  digest = Crypto::sha256("raw");
}

fn read_samples() {
  for (t, sample in samples.resolve()!!) { println("\${t.to(DurationUnit::microseconds)} \${sample.sensor}"); }
  println(samples.resolve()!!.avg());
  println(Crypto::hex_encode(digest!!) == Crypto::sha256hex("raw"));
}

fn fills() {
  var random = Random { seed: 1 };
  var array = [];
  random.fill(array, 2, 3, 4);
  random.fill(array, 1, 5.0, 5);
  var list = nodeList<float> {};
  random.fill(list, 2, 7, 8);
  var tensor = Tensor {};
  tensor.init(TensorType::f64, Array<int> { 2, 2 });
  random.fill(tensor, 3, 2, 3);
  println("\${array} \${list.size()} \${list.get(1)} \${tensor.sum()} \${tensor.get(Array<int> { 1, 1 })}");
  try { random.fill(tensor, 5, 0, 1); } catch (e) { println(e.message); }
  try { random.fill("text", 5, 0, 1); } catch (e) { println(e.message); }
}

fn progress() {
  var tracker = ProgressTracker { start: time::max, total: 8 };
  tracker.update(0);
  println("\${tracker.duration} \${tracker.progress} \${tracker.speed} \${tracker.remaining}");
  tracker.update(2);
  println("\${tracker.duration} \${tracker.progress} \${tracker.speed} \${tracker.remaining}");
}

fn plot(path: String, column: int) {
  var table = Table { [0, 0.0, 10], [10, 10.0, "skipped"], [null, 99, 99], [5, NaN, null] };
  Plot::scatter_plot(table, 0, Array<int> { 1, column }, path);
}
`);

const app6 = compiled(`
use util;

fn main() {
  var gaussian = Gaussian::new();
  gaussian.add(2.0);
  println(gaussian);
  var window = SlidingWindow::new();
  window.configure(2);
  for (var n = 0; n < 3; n++) { window.add(n as float); }
  for (i, value in window) { println("\${i} \${value}"); }
  var histogram = HistogramFloat::new();
  histogram.add(3);
  println(histogram.all().get(0, HistogramFloat::table_off_to));
}
`);

test("results have the type of the values", async () => {
  expect(await app.lines("kinds")).toEqual([
    "Gaussian<float>{sum:6.0,sumsq:14.0,count:3,min:1.0,max:3.0}",
    "1 2.0 2s 1s",
    "2.0 1.0",
  ]);
});

test("a project can write its own quantizer", async () => {
  expect(await app.lines("own_quantizer")).toEqual(["Array<int?>{3,2}"]);
});

test("the objects in a stored window stay live, and raw bytes survive the graph", async () => {
  await app.lines("store_samples");
  expect(await app.lines("read_samples")).toEqual(["2 late", "8 renamed", "2.5", "true"]);
});

test("Random fills arrays, node lists and tensors", async () => {
  expect(await app.lines("fills")).toEqual([
    "Array{3,3,5.0} 2 7.0 6.0 0.0",
    "`Random::fill` cannot set 5 values: that is out of bounds for a Tensor of 4",
    "`Random::fill` takes an Array, a nodeList or a Tensor, not a `String`",
  ]);
});

test("a ProgressTracker never divides by zero", async () => {
  expect(await app.lines("progress")).toEqual(["1us 0.0 0.0 null", "1us 0.25 2000000.0 3us"]);
});

test("a plot has each drawable point, in the colour of its column", async () => {
  await app.lines("plot", "plots/chart.png", "2");
  const png = fs.readFileSync(app.path("plots/chart.png"));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 800, 600]);
  const rows = inflateSync(png.subarray(png.indexOf("IDAT") + 4));
  const cornersOf = (colour) => {
    const pixels = [...rows.keys()].filter((at) => rows[at] === colour);
    return new Set(pixels.map((at) => `${at / 801 < 300 ? "top" : "bottom"} ${at % 801 < 400 ? "left" : "right"}`));
  };
  expect([cornersOf(3), cornersOf(4)]).toEqual([new Set(["bottom left", "top right"]), new Set(["top left"])]);
  expect(await app.failure("plot", "chart.png", "3")).toContain("column 3 is out of bounds for size 3");
  expect(await app.failure("plot", "plots", "2")).toContain("cannot write plots: it is a folder");
});

test("dialect 6 has its own names", async () => {
  expect(await app6.lines("main")).toEqual([
    '{"_type":"util.Gaussian","sum":2.0,"sum_sq":4.0,"count":1,"min":2.0,"max":2.0}',
    "0 1.0",
    "1 2.0",
    "3.0",
  ]);
});
