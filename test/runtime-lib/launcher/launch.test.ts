import { compiled } from "../../support/project.ts";

const app = compiled({
  "project.gcl": `@include("src");
type Point { x: float; y: float; static fn origin(): Point { return Point { x: 0.0, y: 0.0 }; } }
enum Mood { calm; busy; }
var count: int?;
fn main() { println("main"); }
fn nothing() {}
fn whole(): float { return 2.0; }
fn echo(text: String, maybe: String?) { return "[\${text}] [\${maybe}]"; }
fn typed(n: int, x: float, p: Point, t: time, m: Mood, v: any) { return [n, x, p, t, m, v]; }
fn bump(fails: bool): int { count = (count ?? 0) + 1; if (fails) { println("before"); inner(); } return count!!; }
fn flood(lines: int) { for (var i = 0; i != lines; i++) { println("line \${i}"); } }
fn spin() { println("started"); while (true) {} }
fn recurse(): int { return recurse() + 1; }`,
  "src/a.gcl": 'fn shared() { return "a"; }\nfn main() {}\nfn inner() {\n  throw "broken";\n}',
  "src/b.gcl": 'fn shared() { return "b"; }',
});

test("runs the root's main by default, and makes no graph for it", async () => {
  expect(await app.bundle([])).toEqual({ code: 0, stdout: "main\n", stderr: "" });
  expect((await app.bundle(["run", "project.gcl"])).stdout).toBe("main\n");
  expect(app.has("gcdata")).toBe(false);
});

test.each([
  ["nothing", []],
  ["whole", ["2.0"]],
  ["a::shared", ["a"]],
  ["b.shared", ["b"]],
  ["project::Point::origin", ["Point{x:0.0,y:0.0}"]],
  ["Point.origin", ["Point{x:0.0,y:0.0}"]],
])("finds %s and prints its result", async (name, lines) => expect(await app.lines(name)).toEqual(lines));

test("reads arguments by their types", async () => {
  expect(
    await app.lines("typed", "-9007199254740993", "2", '{"x":1,"y":2}', "2025-01-02T03:04:05Z", "busy", "1.0"),
  ).toEqual(["Array{-9007199254740993,2.0,Point{x:1.0,y:2.0},'2025-01-02T03:04:05Z',Mood::busy,1.0}"]);
  expect(await app.lines("echo", "42")).toEqual(["[42] [null]"]);
  expect(await app.lines("echo", "null", '"a\\tb"')).toEqual(["[null] [a\tb]"]);
  expect(await app.lines("echo", "--", "--data", "{")).toEqual(["[--data] [{]"]);
});

test.each([
  [["run", "ecko"], "there is no function `ecko`; did you mean:\n  project::echo(text: String, maybe: String?)\n"],
  [["run", "shared"], "several modules have a function `shared`; name one:\n  a::shared()\n  b::shared()\n"],
  [["run", "flood"], "the argument `lines` of project::flood(lines: int) is missing\n"],
  [["run", "flood", "1", "2"], "too many arguments for project::flood(lines: int)\n"],
  [["run", "flood", "many"], "the argument `lines` must be `int`"],
  [["whole"], "there is no command `whole`; did you mean `run whole`?\n"],
])("refuses %j", async (args, message) => {
  expect(await app.bundle(args)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(`error: ${message}`) });
});

test("an uncaught error shows GCL frames and rolls back", async () => {
  expect(await app.lines("bump", "false", "--data=rollback")).toEqual(["1"]);
  const { code, stdout, stderr } = await app.run("bump", "true", "--data=rollback");
  expect([code, stdout]).toEqual([1, "before\n"]);
  expect(stderr).toMatch(/^error: broken\n {2}at inner \(src\/a\.gcl:4:\d+\)\n {2}at bump \(project\.gcl:10:\d+\)\n$/);
  expect((await app.bundle(["run", "bump", "false"], { GREYCAT_DATA: "rollback" })).stdout).toBe("2\n");
});

test("runaway recursion is an error like any other", async () => {
  expect(await app.failure("recurse")).toMatch(/^error: stack overflow.*\n {2}at recurse \(project\.gcl:13:/);
});

test("all output arrives", async () => {
  const lines = await app.lines("flood", "100000");
  expect([lines.length, lines.at(-1)]).toEqual([100000, "line 99999"]);
});

test("a line shows while the program is still busy", async () => {
  const { child, seen, done } = app.start(["dist/project.js", "run", "spin"]);
  await seen(/started/);
  child.kill();
  expect((await done).stdout).toBe("started\n");
});

test("ends quietly when its reader goes", async () => {
  const { child, seen, done } = app.start(["dist/project.js", "run", "flood", "-1"]);
  await seen(/line 0/);
  child.stdout.destroy();
  expect(await done).toMatchObject({ code: 141, stderr: "" });
});

test("--help lists commands and options", async () => {
  expect((await app.bundle(["--help"])).stdout).toMatch(/run \[fn\].*--cache <size> .*default: 256M/s);
});
