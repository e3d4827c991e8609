// The graph as GCL programs see it. Each function that is run is a process of its own, so what it reads was on disk.
import { compiled } from "../../support/project.ts";

const app = compiled(`
enum Tide { low; high; }
type Inner { count: int; tags: Array<String>; }
type Outer { inner: Inner; other: Inner?; next: Outer?; extra: any?; }
type Box<T> { value: T; }
type Price { @precision(0.01) cents: float; @precision(0.5) halves: float; }
@volatile type Scratch { text: String; }

var anything: node<any?>;
var outers: nodeList<Outer>;
var nodes: nodeList<node<Outer>>;
var mixed: nodeIndex<any?, int>;
var series: nodeTime<float>;
var other: nodeTime<int>;
var places: nodeGeo<int>;
var starts: int = 41;
var cursor: nodeTimeCursor<float>?;

fn outer(count: int): Outer { return Outer { inner: Inner { count: count, tags: Array<String> {} } }; }

fn samples(): Array {
  var tensor = Tensor {};
  tensor.init(TensorType::f32, Array<int> { 2 });
  tensor.fill(1.5);
  return [
    null, true, 63, 64, -1, int::min, 5.0, 0.1 + 0.2, -12.25, 1e300, NaN, 'é', "", "ünï😀", time::max, -3s, geo { 49.6, 6.1 },
    Tide::high, Outer, Outer::inner, project::outer, (1, 2.0), Box<float> { value: 2 }, Box<any> { value: 2.0 }, tensor,
    Array<float> { 1, 2, 3, 4, 5, 6, 7, 8.5 }, [1, 2.0, 3, 4, 5, 6, 7, 8], Map<time, Array<int>> { 1_time: Array<int> { 1 } },
    Table { [1, "a"] },
  ];
}

fn store_samples() { anything.set(samples()); }
fn compare_samples() { println(*anything); println(samples()); }

fn attempt(value: any?) {
  try { anything.set(value); println("stored"); } catch (e) { println(e.message); }
}

fn refusals() {
  anything.set(1);
  var ring = outer(0);
  ring.next = ring;
  attempt(ring);
  var innocent = outer(0);
  attempt([innocent, Scratch { text: "" }]);
  attempt(fn () {});
  var chain = outer(0);
  for (var i = 0; i < 1000; i++) { chain = Outer { inner: outer(i).inner, next: chain }; }
  attempt(chain);
  println("\${*anything} \${outers.add(innocent) == innocent}");
  try { innocent.next = innocent; } catch (e) { println(e.message); }
  try { mixed.set(innocent, 1); } catch (e) { println(e.message); }
  try { println(*(123456 as node)); } catch (e) { println(e.message); }
  try { (series as int as nodeList).size(); } catch (e) { println(e.message.replace("\${series as int}", "N")); }
}

fn place_objects() {
  var first = outers.add(outer(1));
  var second = outers.add(first);
  first.other = first.inner;
  first.inner.count = 2;
  var removed = outers.add(outer(3));
  outers.remove(2);
  println("\${first == second} \${outers.set(0, first) == first} \${outers.add(removed) == removed}");
  removed.next = outer(4);
  var kept = removed.next!!;
  outers.set(2, kept);
  kept.inner.count++;
  anything.set(Price { cents: 2.345678, halves: -1.3 });
  starts++;
}

fn show_objects() {
  for (_, each in outers) { print("\${each.inner.count}/\${each.other?.count} "); }
  println("\${*anything} \${starts}");
}

fn bump(target: node<Outer>) { target->inner.count++; }

/// What the compiler takes for a glance, or for an unshared value, must behave as a live object does.
fn shortcuts() {
  var shared = Inner { count: 1, tags: Array<String> {} };
  nodes.add(node<Outer> { Outer { inner: shared } });
  shared.count = 2;
  var made = outers.add(Outer { inner: Inner { count: 1, tags: Array<String> {} } });
  made.inner.count = 3;
  var n = node<Outer> { Outer { inner: Inner { count: 4, tags: Array<String> {} } } };
  print("\${nodes.last()!!->inner.count} \${outers.last()!!.inner.count} \${n->inner.count} ");
  n->inner.count = n->inner.count + 1;
  print("\${n->inner.count} ");
  n.set(Outer { inner: Inner { count: 6, tags: Array<String> {} } });
  if (true) { var held = *n; bump(n); print("\${held.inner.count} "); }
  n.set(Outer { inner: Inner { count: 7, tags: Array<String> {} } });
  if (true) { var held = *n; n->inner.count = 8; print("\${held.inner.count} "); }
  n.set(Outer { inner: Inner { count: 9, tags: Array<String> {} } });
  n->inner.tags.add("t");
  println(n->inner.tags.size());
}

fn fill_keys() {
  for (i, key in [(1, "b"), Tide::high, "z", 1.0, 2s, null, 1, Tide::low, 'c', (1, "a"), true, 0.5, 1_time]) { mixed.set(key, i); }
}

fn show_keys() {
  for (key, _ in mixed) { print("\${key} "); }
  println("\${mixed.get(1)} \${mixed.get(1.0)} \${mixed.get((1, "a"))}");
}

fn s(n: int): time { return time::new(n, DurationUnit::seconds); }

fn walks() {
  for (var i = 0; i < 3000; i++) { series.setAt(s(i * 10), i); }
  for (_, v in series[s(10_250)..s(10_220)[) { print("\${v} "); }
  for (_, v in series]s(-25)..s(45)] sampling 20s) { print("\${v} "); }
  println("\${series.rangeSize(s(29_990), s(5))} \${series.resolveAtWithin(s(19), 8s)} \${series.prev(time::max) == s(29_990)}");
  var rounds = 0;
  for (t, v in series) {
    rounds++;
    series.removeAt(t + 10s);
    if (v == 0.0) { series.setAt(s(5), -1.0); }
  }
  println("\${rounds} \${series.size()}");
  other.setAt(s(7), 3);
  println(nodeTime::sample([series, other], s(0), s(30), 3, SamplingMode::fixed_reg, 4s, null));
  println(nodeTime::sample([series], null, null, 3, SamplingMode::adaptative, null, null).get_cell(2, 1));
  for (i, lat in [1.0, 2.0, 30.0]) { places.set(geo { lat, 5.0 }, i); }
  var inside = nodeGeo::sample([places], geo { 3, 6 }, geo { 0, 0 }, 9, SamplingMode::dense);
  println("\${inside.rows()} \${places.rangeSize(geo { 1.5, 0 }, geo { 40, 9 })} \${nodeTime::info([other])[0].size}");
  cursor = nodeTimeCursor<float> { n: series };
  cursor!!.skip_values(2);
}

fn resume() { cursor!!.next(); println(cursor!!.current()); }

fn pure(): int { return 1; }
`);

const inFolder = (name: string) => (fn: string) => app.lines(fn, `--data=${name}`);

test("every kind of value comes back as it was stored", async () => {
  const run = inFolder("values");
  await run("store_samples");
  const [stored, fresh] = await run("compare_samples");
  expect(stored).toBe(fresh);
});

test("what cannot be stored is refused by name, and changes nothing", async () => {
  expect(await inFolder("refusals")("refusals")).toEqual([
    "a `Outer` that contains itself cannot be stored in the graph; make the cycle with nodes",
    "a `Scratch` cannot be stored in the graph, because the type is @volatile",
    "a function without a name cannot be stored in the graph; declare it with `fn name(…)`",
    expect.stringContaining("nests past the limit of 1000 levels"),
    "1 true",
    "a `Outer` that contains itself cannot be stored in the graph; make the cycle with nodes",
    "a `Outer` cannot be a key; use a primitive, a String, an enum, a node or a Tuple of them",
    "there is no `node` with the id 123456 in the graph",
    "the node with the id N is a `nodeTime`, not a `nodeList`",
  ]);
});

test("an object has one place: a second gets a copy, and one that was let go can move", async () => {
  const run = inFolder("objects");
  expect(await run("place_objects")).toEqual(["false true true"]);
  expect(await run("show_objects")).toEqual(["2/1 1/null 5/null Price{cents:2.35,halves:-1.5} 42"]);
});

test("objects that are not kept live behave as if they were", async () => {
  expect(await inFolder("shortcuts")("shortcuts")).toEqual(["2 3 4 5 7 8 1"]);
  expect(app.read("gen/modules/project.ts")).toMatch(/unshared\(\s*new Outer[\s\S]*\.\$glance\(\)/);
});

test("keys of all kinds are in the sort order", async () => {
  const run = inFolder("keys");
  await run("fill_keys");
  expect(await run("show_keys")).toEqual([
    'null true 0.5 1 1.0 c z 1970-01-01T00:00:00.000001Z 2s Tide::low Tide::high Tuple{x:1,y:"a"} Tuple{x:1,y:"b"} 6 3 9',
  ]);
});

test("ranges, changes during a loop, samples and stored cursors", async () => {
  const run = inFolder("walks");
  expect(await run("walks")).toEqual([
    "1025.0 1024.0 1023.0 1.0 3.0 2999 null true",
    "1501 1501",
    "Table{['1970-01-01T00:00:00Z',0.0,null],['1970-01-01T00:00:10Z',null,3.0],['1970-01-01T00:00:20Z',2.0,null]}",
    "2998.0",
    "2 2 1",
  ]);
  expect(await run("resume")).toEqual(["4.0"]);
});

test("a run that leaves the graph alone makes no folder", async () => {
  expect(await inFolder("unused")("pure")).toEqual(["1"]);
  expect(app.has("unused")).toBe(false);
});
