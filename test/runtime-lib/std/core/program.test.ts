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
