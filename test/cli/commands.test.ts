import fs from "node:fs";
import path from "node:path";
import { ROOT, ScratchProject, succeeded } from "../support/project.ts";

test("a new project is clean, runs, and passes its test", async () => {
  const app = new ScratchProject();
  succeeded(await app.gclc(["new", "."]));
  expect(await app.gclc(["check", "--strict"])).toEqual({ code: 0, stdout: "", stderr: "" });
  expect((await app.gclc(["run"])).stdout).toBe("Hello, world! This is visit 1.\n");
  expect((await app.gclc(["run", "project.gcl", "greet", "--", "--x"])).stdout).toBe("Hello, --x! This is visit 1.\n");
  expect((await app.gclc(["run", "--log", "none"])).stdout).toBe("Hello, world! This is visit 2.\n");
  expect((await app.gclc(["test"])).stdout).toMatch(/1 passed, 0 failed\n$/);
  expect(await app.gclc(["new", "."])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("project.gcl already exists"),
  });
});

test("the example remembers its last run", async () => {
  const app = new ScratchProject(fs.readFileSync(path.join(ROOT, "fixtures/greenhouse/project.gcl"), "utf8"));
  expect(await app.gclc(["run"])).toMatchObject({
    stderr: "",
    stdout: expect.stringContaining("basil: 24 readings, mean 21.0 °C"),
  });
  expect((await app.gclc(["run"])).stdout).toContain("basil: 48 readings, mean 21.5 °C");
});

test("check reports as text or JSON, writes nothing, and with --strict fails on a warning", async () => {
  const app = new ScratchProject({ "twin/project.gcl": 'fn main() { println("\\d"); }' });
  const text = await app.gclc(["check", "twin"]);
  expect(text).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/^project\.gcl:1:22: warning: .*\n1 warning\n$/s),
  });
  const json = await app.gclc(["check", "twin/project.gcl", "--format", "json", "--strict"]);
  expect(json.code).toBe(1);
  expect(JSON.parse(json.stdout)).toMatchObject([{ file: "project.gcl", line: 1, column: 22, severity: "warning" }]);
  expect(fs.readdirSync(app.path("twin"))).toEqual(["project.gcl"]);
});

test("builds another folder into the folders given", async () => {
  const app = new ScratchProject({ "twin/project.gcl": 'fn main() { throw "here"; }' });
  await app.build("twin", "--out-dir", "out", "--gen-dir", "out");
  expect((await app.node(["out/project.js"])).stderr).toContain("main (project.gcl:1:");
  expect([app.has("out/modules/project.ts"), app.has("twin/dist")]).toEqual([true, false]);
});

test.each([
  [["biuld"], 2, "Did you mean build?"],
  [["build", "--dialect=5"], 2, "Allowed choices are 6, 7"],
  [["run", "--dtaa=x"], 2, "did you mean `--data`?"],
  [["run"], 1, "there is no `project.gcl` in this folder"],
])("%j fails with advice", async (args, code, advice) => {
  expect(await new ScratchProject().gclc(args)).toMatchObject({ code, stderr: expect.stringContaining(advice) });
});

describe("test", () => {
  const app = new ScratchProject({
    "project.gcl": '@include("test");\nvar total: int = 0;',
    "test/a_test.gcl": `fn setup() { total = 10; }
fn teardown() { println("total \${total}"); }
@test fn adds() { total++; }
@test fn fails() { total = 0; throw "wrong"; }
@test fn shares() { Assert::equals(total, 11); }`,
    "test/b_test.gcl": 'fn setup() { throw "no set-up"; }\n@test fn never_runs() { println("ran"); }',
  });

  test("runs each test as a transaction, between its module's setup and teardown", async () => {
    const { code, stdout } = await app.gclc(["test"]);
    expect(stdout.replace(/:\d+\)/g, ")").split("\n")).toEqual([
      "ok     a_test::adds",
      "FAILED a_test::fails",
      "  wrong",
      "    at fails (test/a_test.gcl:4)",
      "ok     a_test::shares",
      "total 11",
      "FAILED b_test::setup",
      "  no set-up",
      "    at setup (test/b_test.gcl:1)",
      "FAILED b_test::never_runs",
      "  not run, because setup failed",
      "2 passed, 2 failed",
      "",
    ]);
    expect(code).toBe(1);
    expect(fs.readdirSync(app.dir).sort()).toEqual(["project.gcl", "test"]);
  });

  test("picks tests by name", async () => {
    expect(await app.gclc(["test", "adds"])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/1 passed, 0 failed\n$/),
    });
    expect(await app.gclc(["test", "ads"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("did you mean `adds`?"),
    });
  });
});
