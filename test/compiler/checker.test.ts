// One sample for each rule of the checker, with the place and the text of what it reports.
import { check } from "../../compiler/index.ts";
import { diagnosticsOf, expectMarked } from "../support/diagnostics.ts";

const fixesOf = (source) => check({ files: { "project.gcl": source } }).diagnostics.map(({ fix }) => fix);

describe("names", () => {
  test("unknown and repeated names", () => {
    expectMarked(`
type Gate { open: bool; open: bool; }
//                      ^^^^ error: \`open\` is already declared on line 2
fn main(gate: Gait, twice: int) {
//            ^^^^ error: unknown type \`Gait\`
  var twice = 1;
  //  ^^^^^ error: \`twice\` is already declared in this block
  if (true) { var twice = later; }
  //                      ^^^^^ error: unknown name \`later\`
  var later = gate.anything;
  nowhere::f();
//^^^^^^^ error: there is no type or module \`nowhere\`
  project::f();
  //       ^ error: module \`project\` has no \`f\`
  Gate::shut();
  //    ^^^^ error: \`Gate\` has no static member \`shut\`
}`);
  });

  test("the project comes before the libraries, and `use` settles a tie", () => {
    const modules = {
      "src/a.gcl": "fn pick(): int { return 1; }",
      "src/b.gcl": 'fn pick(): String { return ""; } type Table {}',
    };
    const main = "fn main() { println(pick().size()); var t: b::Table = Table {}; core::Table {}.rows(); }";
    expect(diagnosticsOf({ ...modules, "project.gcl": `@include("src"); use b; ${main}` })).toEqual([]);
    expect(diagnosticsOf({ ...modules, "project.gcl": `@include("src"); ${main}` })).toEqual([
      "project.gcl:1:38: error: `pick` is declared in more than one module",
    ]);
  });

  test("a lambda captures nothing", () => {
    expectMarked(`
type Gate { fn make(width: int) {
  return fn () { return [width, this]; };
  //                     ^^^^^ error: a lambda captures nothing, so it cannot use \`width\`
  //                            ^^^^ error: a lambda captures nothing, so it cannot use \`this\`
} }`);
  });

  test("each mistake comes with its way out", () => {
    expect(
      fixesOf(`
abstract type Shape {} type Disc extends Shape { radius: float; fn area(): float { return radius; } }
fn main(n: node<Disc>, shape: Shape, disc: Disc, map: Map<int, int>) {
  n.radius; shape.radius; disc.radios; disc.area; disc->radius; map[1]; var i: int = 0.5; PCA {};
}`),
    ).toEqual([
      "write `this.radius`",
      "reach into the node with `->radius`",
      "`Disc` has it: test with `is Disc` first",
      "did you mean `radius`?",
      "it is a method: write `area()`",
      "write `.radius`",
      "call `.get(…)`",
      "add `as int` to round it",
      'add `@library("algebra");` to project.gcl',
    ]);
  });

  test("what is not built says so", () => {
    expectMarked(`
fn main(index: VectorIndex) {}
//             ^^^^^^^^^^^ error: \`VectorIndex\` is not supported in this version of gclc`);
  });
});

describe("declarations", () => {
  test("inheritance", () => {
    expectMarked(`
abstract type Hull { size: int; abstract fn sail(knots: float); fn moor() {} }
type Skiff extends Hull { size: int; fn sail(knots: int) {} fn moor() {} }
//                        ^^^^ error: \`size\` is already a field of \`Hull\`
//                                      ^^^^ warning: \`sail\` has other parameters than in \`Hull\`
//                                                             ^^^^ error: \`moor\` of \`Hull\` cannot be overridden
type Raft extends Hull { abstract fn drift(); }
//   ^^^^ error: \`Raft\` does not implement \`sail\`
//                                   ^^^^^ error: \`drift\` is abstract, but \`Raft\` is not
type Dinghy extends Skiff {}
//                  ^^^^^ error: \`Skiff\` is not abstract, so it cannot be extended
abstract type Knot extends Knot {}
//                         ^^^^ error: \`Knot\` would be its own ancestor`);
  });

  test("annotations", () => {
    expectMarked(`
@lint_anything("x");
  @expoze fn a() {}
// ^^^^^^ warning: \`@expoze\` means nothing here
type Row { @precision(-1) x: float; @format(3) t: time; @expose fn f() {} }
//         ^^^^^^^^^^^^^^ error: \`@precision\` takes one positive number
//                                          ^ error: \`@format\` takes a pattern
//                                                      ^^^^^^^ error: a method needs an object`);
  });

  test("type arguments are an error in dialect 7 and a warning in 6", () => {
    const source = "var a: Array<Nope>; var b: node<int, int>;";
    const places = ["1:14: %: unknown type `Nope`", "1:38: %: `node` takes 1 type argument, not 2"];
    const as = (severity) => places.map((place) => `project.gcl:${place.replace("%", severity)}`);
    expect(diagnosticsOf(source, { dialect: 7 })).toEqual(as("error"));
    expect(diagnosticsOf(source, { dialect: 6 })).toEqual(as("warning"));
  });
});

describe("types", () => {
  test("what cannot work is an error", () => {
    expectMarked(`
type Buoy { id: int; private depth: float?; static most: int = 9; }
fn mark(buoy: Buoy, ids: Array<int>) {
  mark(null, Array<String> {});
  //   ^^^^ error: parameter \`buoy\` of \`mark\` cannot be null
  //         ^^^^^^^^^^^^^^^^ error: parameter \`ids\` of \`mark\` needs \`Array<int>\`, not \`Array<String>\`
  mark(buoy);
//^^^^^^^^^^ error: \`mark\` takes 2 arguments, not 1
  mark(Buoy {}, ["a"]);
  //   ^^^^ error: \`Buoy\` needs the field \`id\`
  //             ^^^ error: an element of \`Array<int>\` needs \`int\`, not \`String\`
  Buoy { id: 1, id: 2 }.depth = 1;
  //            ^^ error: \`id\` is given twice
  //                    ^^^^^ error: \`Buoy::depth\` is private
  Buoy::most++;
//^^^^^^^^^^ error: \`Buoy::most\` is static
  if (buoy.id) { 1s - 2; }
  //  ^^^^^^^ error: a condition needs \`bool\`, not \`int\`
  //             ^^^^^^ error: \`-\` cannot take \`duration\` and \`int\`
  for (_, x in buoy) { continue; }
  //           ^^^^ error: a loop cannot walk \`Buoy\`
  continue;
//^^^^^^^^^ error: \`continue\` is not inside a loop
}`);
  });

  test("what may work is a warning", () => {
    expectMarked(`
abstract type Hull {} type Skiff extends Hull {}
fn dock(skiff: Skiff, sizes: Array<int>, hull: Hull, gaps: Array<int?>, n: int?): int {
  dock(hull, gaps, skiff, gaps, 1);
  //   ^^^^ warning: parameter \`skiff\` of \`dock\` needs \`Skiff\`, and this is \`Hull\`
  //         ^^^^ warning: parameter \`sizes\` of \`dock\` needs \`Array<int>\`, and this is \`Array<int?>\`
  if ("a" == 'a') { return n; }
  //  ^^^^^^^^^^ warning: \`String\` and \`char\` are never equal
  //                       ^ warning: \`dock\` may return null
  return n + 1;
  //     ^ warning: \`n\` may be null
}`);
  });

  test("an `any` is silent", () => {
    expect(diagnosticsOf("fn f(a: any?): int { for (k, v in a.b(a)[a]->c) { f(-v * k); } return a; }")).toEqual([]);
  });

  test("one mistake gives one message", () => {
    expect(diagnosticsOf("fn f(): int { var a = nope; var b = a.x + 1; if (b) { f(); } return b[0](a); }")).toEqual([
      "project.gcl:1:23: error: unknown name `nope`",
    ]);
  });
});

describe("narrowing", () => {
  const declarations = "type Leg { next: Leg?; miles: int?; } var home: node<Leg?>; var total: int?;";
  const warningsOf = (body) =>
    diagnosticsOf(`${declarations} fn f(a: int?, b: int?, leg: Leg) { ${body} }`).map(
      (line) => line.split("warning: ")[1] ?? line,
    );

  test.each([
    "if (a != null && b != null) { a + b; }",
    "if (!(a == null || b == null)) { a + b; }",
    "if (a == null) { throw 1; } a + 1;",
    "a ?= 1; a + 1;",
    "if (leg.next?.miles != null) { leg.next.miles + 1; }",
    "if (*home != null) { home->next; }",
    "total = 1; total + 1;",
    "while (a == null) { a = b; } a + 1;",
    "a = 0; for (var i = 0; i < 9; i++) { a = a + 1; }",
    "for (var i = 0; i < 9; i++) { if (a == null) { continue; } a + 1; }",
    "if (a is int) { a + 1; }",
  ])("%s", (body) => expect(warningsOf(body)).toEqual([]));

  test.each([
    ["if (a != null || b != null) { a + 1; }", "a"],
    ["if (a != null) { a = b; a + 1; }", "a"],
    ["a = 0; while (leg.miles == null) { a + 1; a = b; }", "a"],
    ["a = 0; try { a = b; f(a, b, leg); a = 1; } catch { a + 1; }", "a"],
    ["if (leg.miles != null) { leg = Leg {}; leg.miles + 1; }", "leg.miles"],
    ["while (true) { if (a == null) { break; } } a + 1;", "a"],
  ])("%s warns", (body, name) => expect(warningsOf(body)).toEqual([`\`${name}\` may be null`]));

  test("a long chain of locals that widen each other still settles", () => {
    const count = 300;
    const locals = Array.from({ length: count }, (_, i) => `var v${i} = 0;`).join(" ");
    const shifts = Array.from({ length: count - 1 }, (_, i) => `v${i} = v${i + 1};`).join(" ");
    expect(diagnosticsOf(`fn f() { ${locals} while (true) { v0.size(); ${shifts} v${count - 1} = "s"; } }`)).toEqual(
      [],
    );
  });
});
