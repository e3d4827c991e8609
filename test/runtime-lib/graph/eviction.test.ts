// Live objects under a cache that is far too small for the work.
import { compiled, succeeded } from "../../support/project.ts";

/** Each changes the object at `i` in its collection so that `marks` counts 1, after all has been evicted. */
const ROUTES = {
  outers: [
    "var part = outers.get(i)!!.inner; churn(); part.count = 1;",
    `var tags = outers.get(i)!!.inner.tags; churn(); tags.add("x");`,
    "var parts = outers.get(i)!!.named.values(); churn(); parts[0].count++;",
    "var entry = outers.resolveEntry(i)!!; churn(); entry.y.bump();",
    "var held = [outers.get(i)]; churn(); held[0].inner.count = 1;",
    "for (_, each in outers[i..i]) { churn(); each.pair.y.count = 1; }",
    "for (_, each in outers[i..i]) { outers.get(i)!!.inner.count = 1; Assert::equals(each.inner.count, 1); }",
  ],
  nodes: [
    "var all = node::resolve_all(Array<node?> { n }); churn(); all[0].inner.count = 1;",
    "var made = outer(); n.set(made); churn(); made.bump();",
    "var part = inner(); n->inner = part; churn(); part.count = 1;",
    "var part = Inner { count: 0, tags: Array<String> {} }; n.set(Outer { inner: part, named: outer().named, pair: outer().pair }); part.count = 1;",
    "n->inner.count++;",
    "n->extra ?= inner(); n->extra.count = 1;",
    "(n->extra ?? n->inner).count = 1;",
    "var whole = *n; whole?.inner?.count = 1;",
    "var part = n->inner; part = n->pair.y; part.count = 1;",
    "for (_, part in n->named) { part.count = 1; }",
    "type::field_set(n->inner, 0, 1);",
    "var whole = *n; (n->inner as any).count = 1; Assert::equals(whole.inner.count, 1);",
  ],
  series: [
    "var entry = series.resolveTimeValueAt(t)!!; churn(); entry.y.bump();",
    "var rows = nodeTime::sample([series], t, t, 1, SamplingMode::dense, null, null); churn(); rows.get_cell(0, 1).bump();",
    "var cursor = nodeTimeCursor<Outer> { n: series }; cursor.lessOrEq(t); var held = cursor.current()!!; churn(); held.bump();",
    "at (t) { series.resolve()!!.inner.count = 1; }",
  ],
};

const steps = Object.values(ROUTES).flatMap((routes) =>
  routes.map((route, i) => `if (true) { var i = ${i}; var n = nodes.get(i)!!; var t = ${i}_time; ${route} }`),
);

const app = compiled(`
type Inner { count: int; tags: Array<String>; }
type Outer { inner: Inner; named: Map<String, Inner>; pair: Tuple<int, Inner>; extra: any?; fn bump() { this.inner.count++; } }
type Bag { values: Array<float>; text: String?; }

var outers: nodeList<Outer>;
var nodes: nodeList<node<Outer>>;
var series: nodeTime<Outer>;
var filler: nodeList<Outer>;
var bags: nodeList<node<Bag>>;

fn inner(): Inner { return Inner { count: 0, tags: Array<String> {} }; }
fn outer(): Outer { return Outer { inner: inner(), named: Map<String, Inner> { "k": inner() }, pair: (1, inner()) }; }
fn churn() { for (var i = 0; i < 1500; i++) { filler.add(outer()).bump(); } }

fn fill() {
  for (var i = 0; i < ${ROUTES.outers.length}; i++) { outers.add(outer()); }
  for (var i = 0; i < ${ROUTES.nodes.length}; i++) { nodes.add(node<Outer> { outer() }); }
  for (var i = 0; i < ${ROUTES.series.length}; i++) { series.setAt(time::new(i, DurationUnit::microseconds), outer()); }
}
fn change() { ${steps.join("\n")} churn(); }
fn marks(o: Outer): int { return o.inner.count + o.inner.tags.size() + o.named.get("k")!!.count + o.pair.y.count + (o.extra?.count ?? 0); }
fn show() {
  for (_, each in outers) { println(marks(each)); }
  for (_, each in nodes) { println(marks(*each)); }
  for (_, each in series) { println(marks(each)); }
}

fn new_bag(): Bag { return *bags.add(node<Bag> { Bag { values: Array<float> {} } }); }
fn grow() {
  for (var i = 0; i < 400; i++) {
    var values = new_bag().values;
    for (var j = 0; j < 25_000; j++) { values.add(0.5); }
  }
  var line = "ab";
  for (var i = 0; i < 15; i++) { line = line + line; }
  for (var i = 0; i < 1200; i++) { new_bag().text = "\${i}\${line}".uppercase(); }
}
fn weigh(): int {
  var total = 0;
  for (_, bag in bags) { total = total + bag->values.size() + (bag->text?.size() ?? 0); }
  return total;
}
`);

test("a change by any route is saved", async () => {
  await app.lines("fill");
  await app.lines("change", "--cache=1M");
  const marks = await app.lines("show");
  expect(steps.filter((_, i) => marks[i] !== "1")).toEqual([]);
});

test("objects that grow after they are stored count against the cache", async () => {
  // The arrays and the texts each take 80 MB.
  const run = (fn: string) => app.node(["--max-old-space-size=56", "dist/project.js", "run", fn, "--cache=4M"]);
  succeeded(await run("grow"));
  expect(succeeded(await run("weigh")).stdout).toBe(`${400 * 25_000 + 1200 * 65_536 + 3690}\n`);
});
