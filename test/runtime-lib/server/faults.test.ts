import fs from "node:fs";
import { compiled, GCLC, ScratchProject, succeeded } from "../../support/project.ts";
import { Served } from "../../support/server.ts";

const ACCOUNTS = 6;
const SOURCE = `
  var accounts: nodeList<node<int>>;
  var receipts: nodeIndex<int, bool>;

  fn main() {
    while (accounts.size() < ${ACCOUNTS}) { accounts.add(node<int> { 1000 }); }
  }
  @expose fn transfer(receipt: int, from: int, to: int) {
    var amount = receipt % 17;
    accounts.get(from)!!.set(*accounts.get(from)!! - amount);
    accounts.get(to)!!.set(*accounts.get(to)!! + amount);
    receipts.set(receipt, true);
  }
  @expose fn total(): int {
    var sum = 0;
    for (_, account in accounts) { sum = sum + *account; }
    return sum;
  }
  @expose fn issued(): Array<int> {
    var all = Array<int> {};
    for (receipt, _ in receipts) { all.add(receipt); }
    return all;
  }
  @expose fn hoard() {
    receipts.set(-1, true);
    var all = Array {};
    while (true) { all.add(Array<int> { all.size(), 1, 2, 3 }); }
  }
  @expose fn until(file: String): String {
    println("waiting for \${file}");
    while (File::open(file) == null) { Runtime::sleep(5ms); }
    return "came";
  }
  @expose fn interest() {
    var first = accounts.get(0)!!;
    until("pass-\${*first}");
    Runtime::sleep(300ms);
    first.set(*first * 2);
  }
  @expose fn spin() { println("spinning"); while (true) {} }
  @expose fn version(): int { throw "first"; }
`;
const app = compiled(SOURCE);

test("under concurrent writers and kill -9, no acknowledged transfer is lost, and the total holds", async () => {
  const acknowledged: number[] = [];
  let receipts = 0;
  for (const enough of [60, 250, 500]) {
    const server = await Served.start(app, ["--data=bank", "--workers=3"]);
    expect(await server.call("issued")).toEqual(expect.arrayContaining(acknowledged));
    async function writer(): Promise<void> {
      for (;;) {
        const receipt = ++receipts;
        const answer = await server
          .post("project::transfer", [receipt, receipt % ACCOUNTS, (receipt * receipt + 1) % ACCOUNTS])
          .catch(() => null);
        if (answer === null) return;
        expect(answer.status).toBe(200);
        acknowledged.push(receipt);
      }
    }
    const writers = Promise.all(Array.from({ length: 12 }, writer));
    while (acknowledged.length < enough) expect(await server.call("total")).toBe(ACCOUNTS * 1000);
    await server.stop("SIGKILL");
    await writers;
  }
  const [total, issued] = [
    await app.bundle(["run", "total", "--data=bank"]),
    await app.bundle(["run", "issued", "--data=bank"]),
  ];
  expect(total.stdout).toBe(`${ACCOUNTS * 1000}\n`);
  expect(issued.stdout.match(/\d+/g)!.map(Number)).toEqual(expect.arrayContaining(acknowledged));
  succeeded(await app.bundle(["verify", "--data=bank"]));
});

test("a thread that runs out of memory fails its own call, and is replaced", async () => {
  const server = await Served.start(app, ["--data=memory", "--workers=1"], ["--max-old-space-size=64"]);
  for (let round = 0; round < 3; round++) {
    expect(await server.post("project::hoard")).toMatchObject({
      status: 500,
      body: { message: expect.stringContaining("memory") },
    });
  }
  expect(await server.call("issued")).toEqual([]);
  expect((await server.stop()).code).toBe(0);
});

test("a full queue answers 503, and what is in it is still served", async () => {
  const server = await Served.start(app, ["--data=queue", "--timeout=0"]);
  const calls = Array.from({ length: 1030 }, () => server.post("project::until", ["open"]));
  expect(await Promise.race(calls)).toMatchObject({ status: 503, body: { message: expect.stringContaining("limit") } });
  expect((await server.fetch("health")).status).toBe(200);
  app.write({ open: "" });
  const served = (await Promise.all(calls)).filter(({ body }) => body === "came");
  expect(served.length).toBeGreaterThanOrEqual(1024);
  await server.stop();
});

test("a signal lets running calls answer, cancels tasks, and exits with 0", async () => {
  const server = await Served.start(app, ["--data=stop"]);
  const task = await server.spawn("spin");
  const call = server.post("project::until", ["last"]);
  await Promise.all([server.running.seen(/spinning/), server.running.seen(/waiting for last/)]);
  const stopped = server.stop();
  await server.running.seen(/stopping/);
  app.write({ last: "" });
  expect([(await call).body, (await stopped).code]).toEqual(["came", 0]);

  const again = await Served.start(app, ["--data=stop"]);
  expect((await again.call("runtime::Task::info", 1, task)).status).toBe("cancelled");
  expect(await again.spawn("total")).toBe(task + 1);
  await again.stop();
});

test("a backup made while serving restores the graph and the users", async () => {
  const server = await Served.start(app, ["--data=live"]);
  await server.call("transfer", 7, 0, 1);
  await server.call("runtime::Identity::create", "ada", "user");
  await server.call("runtime::Runtime::backup_full");
  await server.call("transfer", 8, 0, 1);
  succeeded(await app.bundle(["restore", "--data=copy"]));
  expect((await app.bundle(["run", "issued", "--data=copy"])).stdout).toBe("Array<int>{7}\n");
  expect((await app.bundle(["user", "list", "--data=copy"])).stdout).toContain("ada");
  await server.stop();
});

test("the backup command has a running server do the work, and does it itself after a kill", async () => {
  const server = await Served.start(app, ["--data=asked"]);
  await server.call("transfer", 9, 0, 1);
  succeeded(await app.bundle(["backup", "nightly", "--data=asked"]));
  expect((await app.bundle(["backup", "nightly", "--data=asked"])).stderr).toContain("exists already");
  succeeded(await app.bundle(["restore", "nightly", "--data=asked-copy"]));
  expect((await app.bundle(["run", "issued", "--data=asked-copy"])).stdout).toBe("Array<int>{9}\n");
  await server.stop("SIGKILL");
  succeeded(await app.bundle(["backup", "after", "--data=asked"]));
});

test("while a long task is run again, only the writers of its nodes wait, and it does not lose twice", async () => {
  const server = await Served.start(app, ["--data=rerun"]);
  const task = await server.spawn("interest");
  await server.running.seen(/waiting for pass-1000/);
  await server.call("transfer", 5, 0, 1);
  app.write({ "pass-1000": "" });
  await server.running.seen(/waiting for pass-995/);
  const rival = server.call("transfer", 3, 0, 1);
  await server.call("transfer", 4, 2, 3);
  expect(await server.call("issued")).toEqual([4, 5]);
  app.write({ "pass-995": "" });
  await Promise.all([rival, server.task(task, "ended")]);
  expect(await server.call("total")).toBe(ACCOUNTS * 1000 + 995);
  expect((await server.stop()).stdout.match(/waiting for/g)).toHaveLength(2);
});

test("a second server is told what is taken", async () => {
  const server = await Served.start(app, ["--data=taken"]);
  expect((await app.bundle(["serve", "--port=0", "--data=taken"])).stderr).toMatch(/^error: .*taken/);
  const samePort = await app.bundle(["serve", `--port=${new URL(server.url).port}`, "--data=free"]);
  expect([samePort.code, samePort.stderr]).toEqual([1, expect.stringContaining("--port")]);
  await server.stop();
});

test("threads that start after a rebuild still run the program that is being served", async () => {
  const project = new ScratchProject();
  fs.cpSync(app.path("dist"), project.path("dist"), { recursive: true });
  const server = await Served.start(project);
  await project.write(`\n\n${SOURCE.replace('"first"', '"second"')}`).build();
  const task = await server.spawn("version");
  await server.task(task, "error");
  const error = await (await server.fetch(`files/1/tasks/${task}/result.gcb?json`)).json();
  expect(error).toMatchObject({
    message: "first",
    stack: [{ function: "version", line: SOURCE.split("\n").length - 1 }],
  });
  await server.stop();
});

test("serve --watch restarts on a change, and serves on after a mistake", async () => {
  const source = (body: string) => `@expose @permission("public") fn word(): String { return ${body}; }`;
  const project = new ScratchProject(source('"one"'));
  const watcher = project.start([GCLC, "serve", "--watch", "--port=0"]);
  async function word(start: number): Promise<string> {
    const [, url] = await watcher.seen(new RegExp(`(?:[^]*?serving on (\\S+)){${start}}`));
    return (await fetch(`${url}project::word`, { method: "POST" })).json();
  }
  try {
    expect(await word(1)).toBe("one");
    project.write(source("nope"));
    await watcher.seen(/1 error/);
    expect(await word(1)).toBe("one");
    project.write(source('"three"'));
    expect(await word(2)).toBe("three");
  } finally {
    watcher.child.kill("SIGTERM");
  }
  expect((await watcher.done).code).toBe(0);
});
