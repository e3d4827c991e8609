import fs from "node:fs";
import path from "node:path";
import { originalPositionFor, sourceContentFor, TraceMap } from "@jridgewell/trace-mapping";
import { compiled, GCLC, ROOT, ScratchProject, succeeded } from "../support/project.ts";

const COUNTER = {
  "project.gcl": '@include("src");\nvar runs: int?;\nfn main() { runs = (runs ?? 0) + 1; println(runs); }',
  "src/fail.gcl": 'fn fail() {\n  throw "a marker";\n}',
};

function contents(project, folder) {
  const files = fs.readdirSync(project.path(folder), { recursive: true }).map((file) => path.join(folder, file));
  return new Map(
    files.filter((file) => fs.statSync(project.path(file)).isFile()).map((file) => [file, project.read(file)]),
  );
}

describe("a bundle", () => {
  const app = compiled(COUNTER);

  test.each([["commonjs"], ["module"], [undefined]])("runs anywhere, under a package of type %s", async (type) => {
    const target = new ScratchProject(type ? { "package.json": JSON.stringify({ type }) } : {});
    fs.cpSync(app.path("dist"), target.path("a folder é/app"), { recursive: true });
    const run = (...args) => target.node(["a folder é/app/project.js", ...args]);
    expect([await run(), await run()]).toEqual(["1\n", "2\n"].map((stdout) => ({ code: 0, stdout, stderr: "" })));
    expect((await run("run", "fail")).stderr).toContain("fail (src/fail.gcl:2:");
  });

  test("is the same wherever it is built", async () => {
    const other = await new ScratchProject(COUNTER).build();
    for (const [file, content] of [...contents(app, "dist"), ...contents(app, "gen")]) {
      expect([file, other.read(file) === content, content.includes(`${ROOT}/`)]).toEqual([file, true, false]);
    }
  });

  test("has a source map that leads a debugger to the GCL", () => {
    const lines = app.read("dist/project.js").split("\n");
    const line = lines.findIndex((text) => text.includes("a marker"));
    const map = new TraceMap(app.read("dist/project.js.map"), app.path("dist/project.js.map"));
    const place = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("a marker") });
    expect(place).toMatchObject({ source: app.path("src/fail.gcl"), line: 2 });
    expect(sourceContentFor(map, place.source)).toBe(COUNTER["src/fail.gcl"]);
  });

  test("holds no compiler and no unused library", () => {
    const runtime = app.read("dist/project.runtime.js");
    const found = ["nodeTimeCursor", "parseModule", "ComputeEngine", "CsvReader"].filter((name) =>
      runtime.includes(name),
    );
    expect(found).toEqual(["nodeTimeCursor"]);
  });

  // esbuild makes a module that is imported dynamically lazy, with all that it imports. V8 then no longer treats
  // their constants and classes as constant, which slows every program.
  test("initialises the runtime's modules at once", () => {
    expect(app.read("dist/project.runtime.js")).not.toContain("__esm(");
  });

  test("says so if it was copied without its runtime", async () => {
    const lone = new ScratchProject({ "project.js": app.read("dist/project.js") });
    expect(await lone.node(["project.js"])).toMatchObject({ code: 1, stderr: expect.stringContaining("whole folder") });
  });
});

describe("the cache of V8's code", () => {
  const app = compiled('fn main() { println("import { add } from \\"gclc/runtime\\";"); }');
  const PRINTED = { code: 0, stdout: 'import { add } from "gclc/runtime";\n', stderr: "" };
  const runWith = (cache: ScratchProject, more = {}) => app.bundle([], { XDG_CACHE_HOME: cache.dir, ...more });

  test("is written once, and again if V8 refuses it", async () => {
    const cache = new ScratchProject();
    expect(await runWith(cache)).toEqual(PRINTED);
    const [file, ...others] = contents(cache, "gclc").keys();
    const written = fs.statSync(cache.path(file));
    expect(await runWith(cache)).toEqual(PRINTED);
    expect([others, fs.statSync(cache.path(file)).mtimeMs]).toEqual([[], written.mtimeMs]);
    fs.truncateSync(cache.path(file), 1000);
    expect(await runWith(cache)).toEqual(PRINTED);
    expect(fs.statSync(cache.path(file)).size).toBeGreaterThan(100_000);
  });

  test("keeps the newest files only", async () => {
    const cache = new ScratchProject(Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`gclc/old${i}`, ""])));
    await runWith(cache);
    const files = fs.readdirSync(cache.path("gclc"));
    expect([files.length, files.some((name) => name.includes(process.version))]).toEqual([48, true]);
  });

  test("is done without where it is turned off, or cannot be written", async () => {
    const cache = new ScratchProject();
    expect(await runWith(cache, { NODE_DISABLE_COMPILE_CACHE: "1" })).toEqual(PRINTED);
    expect(cache.has("gclc")).toBe(false);
    expect(await runWith(cache.write({ gclc: "a file" }))).toEqual(PRINTED);
  });
});

test("a build gives the same runtime from the cache, and bundles it anew if the cache is damaged", async () => {
  const [app, cache] = [new ScratchProject({ "project.gcl": "fn main() {}" }), new ScratchProject()];
  const runtime = async (): Promise<string> => {
    succeeded(await app.gclc(["build"], { XDG_CACHE_HOME: cache.dir }));
    return app.read("dist/project.runtime.js");
  };
  const first = await runtime();
  const kept = cache.path([...contents(cache, "gclc").keys()].find((file) => file.endsWith(".js")));
  const { mtimeMs } = fs.statSync(kept);
  expect([(await runtime()) === first, fs.statSync(kept).mtimeMs]).toEqual([true, mtimeMs]);
  fs.truncateSync(kept, 1000);
  expect([(await runtime()) === first, fs.statSync(kept).size]).toEqual([true, first.length]);
});

test("a build keeps the user's files, removes its own stale ones, and touches nothing if it fails", async () => {
  const app = await new ScratchProject({
    ...COUNTER,
    "dist/index.html": "page",
    "gen/modules/mine.ts": "mine",
  }).build();
  expect(app.has("gen/modules/fail.ts")).toBe(true);
  await app.write("fn main() {}").build();
  expect([app.has("gen/modules/fail.ts"), app.read("dist/index.html"), app.read("gen/modules/mine.ts")]).toEqual([
    false,
    "page",
    "mine",
  ]);

  const before = [contents(app, "dist"), contents(app, "gen")];
  expect((await app.write("fn main() { nope(); }").gclc(["build"])).code).toBe(1);
  const refused = await app.write({ "project.gcl": '@include("src");', "src/mine.gcl": "" }).gclc(["build"]);
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("gen/modules/mine.ts was not written by gclc"),
  });
  expect([contents(app, "dist"), contents(app, "gen")]).toEqual(before);
});

test("run builds when, and only when, something has changed", async () => {
  const app = new ScratchProject({
    "project.gcl": '@include("src");\nfn main() { println([1]); }',
    "src/a.gcl": "",
    "spy.cjs":
      'process.on("exit", () => console.log(Object.keys(require.cache).some((file) => /esbuild|ts-morph/.test(file))));',
  });
  const run = async (...args) => succeeded(await app.node(["--require", "./spy.cjs", GCLC, "run", ...args])).stdout;
  expect(await run()).toBe("Array{1}\ntrue\n");
  expect(await run()).toBe("Array{1}\nfalse\n");
  app.write({ "src/b.gcl": "fn added() { return 2; }" });
  expect(await run("added")).toBe("2\ntrue\n");
  fs.rmSync(app.path("gen/index.ts"));
  expect(await run()).toBe("Array{1}\ntrue\n");
  expect(await run("--dialect=6")).toBe("[1]\ntrue\n");
});

test("--watch builds again after each change, and outlives errors", async () => {
  const app = new ScratchProject("fn main() { println(1); }");
  const { seen, child } = app.start([GCLC, "build", "--watch"]);
  await seen(/built dist.project\.js/);
  app.write('@include("src");\nfn main() { println(two()); }');
  await seen(/no folder `src`/);
  app.write({ "src/two.gcl": "fn two() { return 2; }" });
  await seen(/built.*built/s);
  child.kill();
  expect(await app.lines("main")).toEqual(["2"]);
});

test("programs at the limits of nesting are built and run", async () => {
  const app = await new ScratchProject(`
    type Link { next: Link?; }
    fn same(x: any): any { return x; }
    fn members(a: any, b: Link) { return [a${".next".repeat(395)}, b${".next!!".repeat(195)}]; }
    fn choose(n: int) { if (n == 0) { return 0; }${" else if (n == 1) { return 1; }".repeat(990)} return 2; }
    fn main() { var a = 1; return ${"same(".repeat(90)}a${" + a".repeat(210)}${")".repeat(90)} + choose(a${" * a".repeat(390)}); }`).build();
  expect(await app.lines("main")).toEqual(["212"]);
});
