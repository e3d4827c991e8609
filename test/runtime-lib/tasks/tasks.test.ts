import { compiled } from "../../support/project.ts";
import { eventually, served } from "../../support/server.ts";

const app = compiled(`
  var count: int?;
  var ticks: int?;
  @expose fn counted(): int { return count ?? 0; }
  @expose fn bump(): int { count = counted() + 1; return count!!; }
  @expose fn fail() { bump(); throw "no"; }
  fn many() { for (var i = 0; i < 40; i++) { Task::spawn(bump, null); } }
  fn spawn_and_fail() { Task::spawn(bump, null); throw "parent"; }
  fn spawn_failing() { Task::spawn("project.fail", null); println("spawned"); }

  fn spin() { while (true) {} }
  @expose fn halfway() {
    bump();
    Task::expected_steps(4);
    Task::add_steps(2);
    await([Job { function: spin }, Job { function: spin }]);
  }
  @expose fn family(child: String): int { Task::spawn(child, null); return Task::id(); }
  @expose fn discreet() { Task::no_history(true); }
  @expose fn nap() { System::exec("${process.execPath}", ["-e", "fs.writeFileSync('pid', String(process.pid)); setInterval(() => {}, 1000)"]); }

  fn tick() { ticks = (ticks ?? 0) + 1; }
  @expose fn ticked(): int { return ticks ?? 0; }
  @expose fn schedule() {
    Scheduler::add(tick, FixedPeriodicity { every: 20ms }, null);
    Scheduler::add(spin, FixedPeriodicity { every: 1hour }, PeriodicOptions { max_duration: 50ms });
  }
  fn bad_schedule() { Scheduler::add(tick, DailyPeriodicity { hour: 24 }, null); }
  fn echo(text: String): String { return System::exec("${process.execPath}", ["-p", "process.argv[1]", text]); }
`);

describe("under run", () => {
  test("tasks that write one node all commit, before the command ends", async () => {
    await app.lines("many", "--workers=4", "--data=many");
    expect(await app.lines("counted", "--data=many")).toEqual(["40"]);
  });

  test("a spawn is dropped with its spawner", async () => {
    await app.failure("spawn_and_fail", "--data=dropped");
    expect(await app.lines("counted", "--data=dropped")).toEqual(["0"]);
  });

  test("a task's failure is reported as an uncaught error is", async () => {
    const { code, stdout, stderr } = await app.run("spawn_failing", "--data=failing");
    expect([code, stdout]).toEqual([1, "spawned\n"]);
    expect(stderr).toMatch(/^error: no\n.*fail \(project.gcl:6:/);
  });

  test("a schedule that cannot be is refused", async () => {
    expect(await app.failure("bad_schedule")).toContain("`hour` must be within 0 to 23, not 24");
  });

  test("no shell reads a program's arguments", async () => {
    expect(await app.lines("echo", "$HOME; `x`")).toEqual(["$HOME; `x`", ""]);
  });
});

describe("under serve", () => {
  const server = served(app, ["--workers=2"]);

  test("a task shows its progress, and a cancel stops its jobs and rolls it back", async () => {
    const before = await server().call("counted");
    const id = await server().spawn("halfway");
    expect(await server().task(id, "await")).toMatchObject({ fun: "halfway", progress: 0.5 });
    expect(await server().call("runtime::Task::cancel", id)).toBe(true);
    await server().task(id, "cancelled");
    expect([await server().call("counted"), await server().call("runtime::Task::cancel", id)]).toEqual([before, false]);
  });

  test("a task ends with its children, and says if one failed", async () => {
    const failed = await server().spawn("family", ["project::fail"]);
    expect(await server().task(failed, "ended", "ended_with_errors")).toMatchObject({
      status: "ended_with_errors",
      sub_tasks_all: 1,
    });
    expect(await (await server().fetch(`files/1/tasks/${failed}/result.gcb?json`)).json()).toBe(failed);

    const waiting = await server().spawn("family", ["project::spin"]);
    expect((await server().task(waiting, "await")).sub_waiting).toBe(1);
    await server().call("runtime::Task::cancel", waiting);
    await server().task(waiting + 1, "cancelled");
  });

  test("a cancel kills the program that a task waits for", async () => {
    const id = await server().spawn("nap");
    const pid = Number(await eventually(() => app.has("pid") && app.read("pid")));
    await server().call("runtime::Task::cancel", id);
    const isGone = () => new Promise((resolve) => resolve(!process.kill(pid, 0))).catch(() => true);
    expect(await eventually(isGone)).toBe(true);
  });

  test("the history has the latest first, less those that asked to be left out", async () => {
    const ids: number[] = [];
    for (const name of ["bump", "discreet", "fail"])
      ids.push((await server().task(await server().spawn(name), "ended", "error")).task_id);
    const history = await server().call("runtime::Task::history", 0, 2);
    expect(history).toMatchObject([
      { task_id: ids[2], status: "error" },
      { task_id: ids[0], status: "ended", progress: 1 },
    ]);
  });

  test("schedules fire until they are paused, and max_duration cancels a run", async () => {
    await server().call("schedule");
    await eventually(async () => (await server().call("ticked")) >= 3);
    expect(await server().call("runtime::Scheduler::deactivate", "project::tick")).toBe(true);
    await eventually(async () => (await server().call("runtime::Task::running")).length === 0);
    const entry = await server().call("runtime::Scheduler::find", "project::tick");
    expect(entry).toMatchObject({ is_active: false, every: 20_000, execution_count: await server().call("ticked") });
    const history = await server().call("runtime::Task::history", 0, 1000);
    expect(history.find(({ fun }) => fun === "spin")).toMatchObject({
      status: "cancelled",
      task_id: expect.any(Number),
    });
  });
});
