// The library as programs see it: the `@test` functions of ./program, and what goes to standard output.
import fs from "node:fs";
import path from "node:path";
import { compiled, ROOT, ScratchProject } from "../../../support/project.ts";

test("the checks written in GCL pass", async () => {
  const project = new ScratchProject();
  fs.cpSync(path.join(ROOT, "test/runtime-lib/std/core/program"), project.dir, { recursive: true });
  const { stdout, stderr } = await project.gclc(["test"]);
  expect(stdout + stderr).toMatch(/^[1-9]\d* passed, 0 failed$/m);
});

describe("output", () => {
  const app = compiled(`
    type Pump { rate: float; }
    fn noisy(): String { println("evaluated"); return "detail"; }
    fn logs() {
      error("two\\nlines");
      warn(Pump { rate: 2.0 });
      info(null);
      perf(noisy());
      debug(1);
      trace(noisy());
    }
    fn prints() {
      print("a");
      println(1.0);
      pprint([Pump { rate: 0.5 }]);
    }
    fn local_time() { println(time::parse("2020-06-01 12:00").toDate(null).to_time(TimeZone::UTC) - time::parse("2020-06-01 12:00")); }
  `);
  const withoutTime = (line) => line.replace(/ \d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}/, " T");

  test("a log line has the level, time, user, task, caller and value", async () => {
    expect((await app.lines("logs", "--tz=Asia/Kolkata")).map(withoutTime)).toEqual([
      'ERROR T+05:30 1/0 project.logs "two\\nlines"',
      "WARN T+05:30 1/0 project.logs Pump{rate:2.0}",
      "INFO T+05:30 1/0 project.logs null",
    ]);
  });

  test("only the levels up to --log are evaluated", async () => {
    const starts = (await app.lines("logs", "--log=perf")).map((line) => line.split(" ")[0]);
    expect(starts).toEqual(["ERROR", "WARN", "INFO", "evaluated", "PERF", "PERF"]);
    expect(await app.lines("logs", "--log=none")).toEqual([]);
  });

  test("print, println and pprint", async () => {
    expect(await app.lines("prints")).toEqual(["a1.0", "Array {", "  Pump {", "    rate: 0.5", "  }", "}"]);
  });

  test("a null zone is --tz", async () => {
    expect(await app.lines("local_time", "--tz=Europe/Oslo")).toEqual(["2hour"]);
  });
});

describe("in the graph", () => {
  const app = compiled(`
    type Pump { rate: float; }
    var readings: Tensor?;
    var pumps: Table?;
    fn create() {
      readings = Tensor {};
      readings!!.init(TensorType::f32, [0, 2]);
      for (var i = 0; i < 3; i++) { readings!!.append([i, 0]); }
      pumps = Table { [3, Pump { rate: 3.0 }], [1, Pump { rate: 1.0 }], [2, Pump { rate: 2.0 }] };
    }
    fn change() {
      readings!!.get([0, 0]);
      readings!!.set([2, 1], 0.5);
      var last = pumps!!.get_cell(0, 1) as Pump;
      pumps!!.sort(0, SortOrder::asc);
      pumps!!.remove_row(0);
      last.rate = 9.0;
    }
    fn show() { println(readings); println(pumps); }
  `);

  test("changes in place are kept, and sorting keeps a cell's object live", async () => {
    await app.lines("create");
    await app.lines("change");
    expect(await app.lines("show")).toEqual([
      "Tensor{dim:2,shape:[3,2],type:TensorType::f32,data:[[0.0,0.0],[1.0,0.0],[2.0,0.5]]}",
      "Table{[2,Pump{rate:2.0}],[3,Pump{rate:9.0}]}",
    ]);
  });
});

test("a type that is not built is a compile error that says so", async () => {
  const { code, stderr } = await new ScratchProject("fn main() { var pair = t2 { 1, 2 }; }").gclc(["check"]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^project\.gcl:1:24: error: `t2` is not /);
});
