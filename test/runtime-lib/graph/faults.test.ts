// Real processes on real files: kills, a full disk, damaged files, and the commands that look after a graph.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { compiled, succeeded } from "../../support/project.ts";

const app = compiled(`
var left: nodeList<float>;
var right: nodeIndex<int, String>;
var loose: node<any?>;

fn append(count: int) {
  for (var i = 0; i < count; i++) {
    left.add(sin(left.size() as float));
    if (i % 10 == 0) { right.set(right.size(), "entry \${right.size()}"); }
  }
}
fn overwrite(seed: float) { for (i, _ in left) { left.set(i, sin(i + seed)); } }
fn audit(): String {
  for (i, value in left) { if (value != sin(i as float)) { throw "wrong value"; } }
  for (i, text in right) { if (text != "entry \${i}") { throw "wrong value"; } }
  return "\${left.size()} \${right.size() * 10}";
}
fn hold() { left.add(0.0); println("holding \${" ".replace(" ", padding())}"); while (true) {} }
/// Enough output to be written at once.
fn padding(): String { var text = " "; for (var i = 0; i < 16; i++) { text = text + text; } return text; }
fn drop_nodes() {
  var list = nodeList<float> {};
  for (var i = 0; i < 50_000; i++) { list.add(sin(i as float)); }
  loose.set([list, node<int> { 1 }]);
  loose.set(node<int> { 2 });
}
`);

let folders = 0;

/** A graph with one commit of `count` entries, and the commands on it. */
async function ledger(count = 1000) {
  const name = `data${++folders}`;
  if (count === 1000 && folders > 1) fs.cpSync(app.path("data1.first"), app.path(name), { recursive: true });
  else await app.lines("append", `${count}`, `--data=${name}`);
  if (folders === 1) fs.cpSync(app.path(name), app.path("data1.first"), { recursive: true });
  const files = (ending = "") =>
    fs
      .readdirSync(app.path(`${name}/graph`))
      .filter((file) => file.endsWith(ending))
      .map((file) => app.path(`${name}/graph/${file}`))
      .sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
  return {
    name,
    files,
    bytes: () => files().reduce((sum, file) => sum + fs.statSync(file).size, 0),
    command: (...args: string[]) => app.bundle([...args, `--data=${name}`]),
    start: (...args: string[]) => app.start(["dist/project.js", "run", ...args, `--data=${name}`, "--cache=1M"]),
    audit: async () => (await app.lines("audit", `--data=${name}`))[0],
  };
}

beforeAll(() => ledger());

function flipByte(file: string, share: number) {
  const bytes = fs.readFileSync(file);
  bytes[Math.floor(bytes.length * share)] ^= 0x10;
  fs.writeFileSync(file, bytes);
}

test("a kill at any moment leaves whole commits, and the next start sweeps up", async () => {
  const graph = await ledger();
  const began = performance.now();
  succeeded(await graph.start("append", "200000").done);
  const duration = performance.now() - began;
  let size = 201_000;
  for (const share of [0.5, 0.75, 0.9]) {
    const writer = graph.start("append", "200000");
    await setTimeout(duration * share);
    writer.child.kill("SIGKILL");
    const allowed = (await writer.done).code === 0 ? [size + 200_000] : [size, size + 200_000];
    const [left, right] = (await graph.audit()).split(" ").map(Number);
    expect([allowed.includes(left), right]).toEqual([true, left]);
    size = left;
  }
  expect((await graph.command("verify")).stdout).toMatch(/is sound: 2 nodes/);
});

test("a second process is refused at once, and changes nothing", async () => {
  const graph = await ledger();
  const first = graph.start("hold");
  await first.seen(/holding/);
  const refusal = `error: the graph in ${graph.name} is in use by another process; stop that one, or choose another folder with --data\n`;
  expect((await graph.command("run", "append", "10")).stderr).toBe(refusal);
  first.child.kill("SIGKILL");
  await first.done;
  expect(await graph.audit()).toBe("1000 1000");
});

const onPosix = process.platform === "win32" ? test.skip : test;

onPosix.each(["256M", "1M"])("a write that finds no room loses only its own transaction (cache %s)", async (cache) => {
  const graph = await ledger();
  const args = ["dist/project.js", "run", "append", "100000", `--data=${graph.name}`, `--cache=${cache}`];
  const limited = spawnSync("sh", ["-c", 'ulimit -f 200 && exec "$@"', "sh", process.execPath, ...args], {
    cwd: app.dir,
  });
  expect(String(limited.stderr)).toContain(
    `error: cannot write to the graph in ${graph.name}: file too large. What was committed before is safe`,
  );
  expect(await graph.audit()).toBe("1000 1000");
});

onPosix("a read-only folder is named", async () => {
  const graph = await ledger();
  fs.chmodSync(app.dir, 0o755);
  fs.chmodSync(app.path(`${graph.name}/graph`), 0o555);
  // Permissions do not bind root.
  const uid = process.getuid!() === 0 ? 65_534 : undefined;
  const { stderr } = spawnSync(process.execPath, ["dist/project.js", "run", "audit", `--data=${graph.name}`], {
    cwd: app.dir,
    uid,
  });
  fs.chmodSync(app.path(`${graph.name}/graph`), 0o755);
  expect(String(stderr)).toBe(`error: cannot write in ${graph.name}: permission denied\n`);
});

test.each([
  ["a flipped byte", (file: string) => flipByte(file, 0.5)],
  ["a lost end", (file: string) => fs.truncateSync(file, 1000)],
])("%s in LevelDB's log is not taken for a crash", async (_, harm) => {
  const graph = await ledger();
  harm(graph.files(".log")[0]);
  expect((await graph.command("run", "audit")).stderr).toContain(
    "is damaged: it had 1 commits, and only 0 can be read",
  );
});

test("damaged or missing files are errors, and verify names the node", async () => {
  const graph = await ledger(20_000);
  await graph.audit();
  const [table] = graph.files(".ldb");
  flipByte(table, 0.3);
  expect((await graph.command("run", "audit")).stderr).toMatch(/^error: the graph in data\d+ is damaged: page \d+ /);
  expect(await graph.command("verify")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^node 1, a nodeList<float>: page \d+ .*\nerror: .* is damaged in 1 place;/),
  });
  fs.truncateSync(table, 5000);
  expect((await graph.command("run", "audit")).stderr).toMatch(/^error: the graph in data\d+ is damaged: /);
  fs.rmSync(graph.files("CURRENT")[0]);
  expect((await graph.command("run", "audit")).stderr).toContain("is damaged: graph/CURRENT is missing");
  expect(fs.existsSync(table)).toBe(true);
});

test("a newer format and GreyCat's own folder are refused untouched", async () => {
  app.write({ "newer/graph/GCLC": "gclc graph, format 2\n", "theirs/meta.bin": "x" });
  expect(await app.failure("audit", "--data=newer")).toContain(
    "the graph in newer has format 2, and this program reads formats up to 1",
  );
  expect(await app.failure("audit", "--data=theirs")).toContain("theirs was written by GreyCat");
  expect([fs.readdirSync(app.path("newer/graph")), fs.readdirSync(app.path("theirs"))]).toEqual([
    ["GCLC"],
    ["meta.bin"],
  ]);
});

test("overwriting the same data does not grow the folder, and defrag frees dropped nodes", async () => {
  const graph = await ledger(50_000);
  const bytes = graph.bytes();
  for (const seed of ["1", "2", "3", "0"]) succeeded(await graph.command("run", "overwrite", seed));
  expect(graph.bytes()).toBeLessThan(bytes * 1.5);
  succeeded(await graph.command("run", "drop_nodes"));
  expect((await graph.command("stats")).stdout).toMatch(/nodeList<float> +2 nodes, 100,000 entries/);
  expect((await graph.command("defrag")).stdout).toMatch(/^deleted 2 nodes that nothing led to/);
  expect(graph.bytes()).toBeLessThan(bytes * 1.2);
  expect(await graph.audit()).toBe("50000 50000");
});

test("a backup restores the whole folder, never over a graph unasked, and never when damaged", async () => {
  const graph = await ledger();
  const note = `${graph.name}/${process.platform === "win32" ? "note" : "note of 12:00"}`;
  app.write({ [`${graph.name}/security/key`]: "secret", [note]: "" });
  const [, file] = / to (backup\/\S+)/.exec(succeeded(await graph.command("backup")).stdout)!;
  expect((await graph.command("backup", file)).stderr).toContain("exists already");
  succeeded(await graph.command("run", "append", "10"));
  expect((await graph.command("restore")).stderr).toContain(`${graph.name} is not empty; restore into another folder`);
  fs.copyFileSync(app.path(file), app.path("broken"));
  flipByte(app.path("broken"), 0.5);
  expect((await graph.command("restore", "broken", "--force")).stderr).toContain("the backup broken is damaged");
  expect(await graph.audit()).toBe("1010 1010");

  fs.rmSync(app.path(`${graph.name}/security/key`));
  succeeded(await graph.command("restore", "--force"));
  expect([await graph.audit(), app.read(`${graph.name}/security/key`)]).toEqual(["1000 1000", "secret"]);
  expect(fs.readdirSync(app.path(graph.name))).toEqual(["graph", path.basename(note), "security"]);
});
