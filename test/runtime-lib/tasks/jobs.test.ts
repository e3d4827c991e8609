import { buildSync } from "esbuild";
import { compiled, succeeded } from "../../support/project.ts";

const app = compiled(`
  type Sample { at: time; values: Array<float>; }
  var levels: nodeIndex<String, int>;
  var log: nodeList<int>;
  var sample: node<Sample?>;

  fn job(f: function, arguments: Array): Job { return Job { function: f, arguments: arguments }; }
  fn raise(key: String, by: int): int {
    levels.set(key, (levels.get(key) ?? 0) + by);
    log.add(by);
    return levels.get(key)!!;
  }
  fn show() {
    for (key, level in levels) { print("\${key}=\${level} "); }
    for (_, entry in log) { print(entry); }
    println("");
  }

  fn scale(given: Sample): Sample { given.values[0] = given.values[0] * 2; return given; }
  fn copies() {
    var mine = Sample { at: 5_time, values: Array<float> { 1.0 } };
    var jobs = [job(scale, [mine]), job(scale, [mine])];
    await(jobs);
    println("\${mine.values} \${jobs[1].result()}");
  }

  fn merged(strategy: MergeStrategy) {
    levels.set("a", 100);
    var jobs = [job(raise, ["a", 1]), job(raise, ["b", 2]), job(raise, ["a", 3])];
    try { await(jobs, strategy); } catch (e) { print("conflict=\${e.message!!.contains("conflict")} "); }
    show();
  }

  fn raise_and_fail(message: String) { raise("lost", 9); throw message; }
  fn failures() {
    var jobs = [job(raise, ["kept", 1]), job(raise_and_fail, ["first"]), job(raise_and_fail, ["second"]), job(raise, [1, 1])];
    try { await(jobs); } catch (e) { println(e.message); }
    println("\${jobs[0].result()} \${jobs[2].result().message} \${jobs[3].result() is Error}");
    show();
  }
  fn undone() { await([job(raise, ["a", 1])]); throw "after"; }

  fn leaves(depth: int): int {
    if (depth == 0) { return 1; }
    var jobs = [job(leaves, [depth - 1]), job(leaves, [depth - 1]), job(leaves, [depth - 1])];
    await(jobs);
    return jobs[0].result() + jobs[1].result() + jobs[2].result();
  }

  fn meet(mine: String, other: String) {
    var writer = TextWriter<String> { path: mine };
    writer.writeln("here");
    writer.flush();
    while (File::open(other) == null) { Runtime::sleep(1ms); }
  }
  fn together() { await([job(meet, ["left", "right"]), job(meet, ["right", "left"])]); println("met"); }

  fn retime() { sample->at = 9_time; }
  fn stale() {
    sample.set(Sample { at: 1_time, values: Array<float> {} });
    var held = *sample;
    await([job(retime, [])]);
    held!!.values.add(1.0);
  }

  fn flood(word: String) {
    for (var i = 0; i < 3000; i++) { println("\${word} ${"-".repeat(300)} \${word}"); }
  }
  fn floods() { await([job(flood, ["a"]), job(flood, ["b"]), job(flood, ["c"])]); }

  fn later() { Task::spawn(raise, ["task", 5]); }
`);

let folders = 0;
const output = async (...args: string[]) =>
  succeeded(await app.run(args[0], ...args.slice(1), `--data=graph${folders++}`)).stdout;

describe.each(["--workers=1", "--workers=3"])("with %s", (workers) => {
  test("arguments and results are copies with their exact types", async () => {
    expect(await output("copies", workers)).toBe(
      "Array<float>{1.0} Sample{at:'1970-01-01T00:00:00.000005Z',values:Array<float>{2.0}}\n",
    );
  });

  test.each([
    ["strict", "conflict=true a=100 \n"],
    ["first_wins", "a=101 b=2 123\n"],
    ["last_wins", "a=103 b=2 123\n"],
  ])("jobs see their parent's writes, and merge by %s", async (strategy, expected) => {
    expect(await output("merged", strategy, workers)).toBe(expected);
  });

  test("the first failure is thrown, and the other jobs' work is kept", async () => {
    expect(await output("failures", workers)).toBe("first\n1 second true\nkept=1 1\n");
  });

  test("jobs that await jobs do not deadlock", async () => {
    expect(await output("leaves", "4", workers)).toBe("81\n");
  });
});

test("jobs really run at the same time", async () => {
  expect(await output("together", "--workers=2")).toBe("met\n");
});

test("lines from several threads come whole through a pipe that is read slowly", async () => {
  const { child, done } = app.start(["dist/project.js", "run", "floods", "--workers=3"]);
  child.stdout!.on("data", () => setTimeout(() => child.stdout!.resume(), 10) && child.stdout!.pause());
  const lines = (await done).stdout.trimEnd().split("\n");
  expect([lines.length, lines.filter((line) => !/^(\w) -{300} \1$/.test(line))]).toEqual([9000, []]);
});

test("merged writes roll back with their parent", async () => {
  expect(await app.failure("undone")).toContain("after");
  expect(await app.lines("show")).toEqual([""]);
});

test("an object that a job has changed cannot be changed through an older reference", async () => {
  expect(await app.failure("stale")).toContain("before await");
});

test("jobs and tasks work in a transaction from TypeScript", async () => {
  app.linkPackage().write({
    "script.ts": `import { MergeStrategy } from "gclc/runtime/runtime";
      import { open, project } from "./gen/index.js";
      let graph = await open({ data: "embedded" });
      await graph.transaction(() => project.merged(MergeStrategy.last_wins));
      void graph.transaction(project.later);
      await graph.close();
      graph = await open({ data: "embedded" });
      await graph.transaction(project.show);
      await graph.close();`,
  });
  buildSync({
    entryPoints: [app.path("script.ts")],
    outfile: app.path("script.mjs"),
    bundle: true,
    packages: "external",
    format: "esm",
  });
  expect(succeeded(await app.node(["script.mjs"])).stdout).toBe("a=103 b=2 123\na=103 b=2 task=5 1235\n");
});
