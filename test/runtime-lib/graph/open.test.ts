import { cpSync } from "node:fs";
import { buildSync } from "esbuild";
import { ScratchProject, succeeded } from "../../support/project.ts";

const PROGRAM = `
type Note { text: String; }
var notes: nodeList<Note>;
fn write(text: String): Note { return notes.add(Note { text: text }); }
fn note(i: int): Note { return notes.get(i)!!; }
fn pin(text: String): node<Note> { return node<Note> { Note { text: text } }; }
fn peek(pinned: node<Note>): String { return pinned->text; }`;

const MAIN = `
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { open } from "./gen/index.js";
import { note, notes, peek, pin, write } from "./gen/modules/project.js";
import * as second from "./second/gen/index.js";

const show = (work: Promise<unknown>) => work.then(console.log, (error) => console.log(error.message));
const graph = await open({ data: "one", cache: "1M" });
const other = await second.open({ data: "two" });

const leaked = await graph.transaction(() => write("first"));
leaked.text = "outside";
await show(graph.transaction(() => note(0).text));

await graph.transaction(() => {
  const held = note(0);
  for (let i = 0; i < 20_000; i++) write("").text = "assigned";
  held.text = "late";
});
await show(graph.transaction(() => [note(0).text, [...notes.value].filter(([, { text }]) => text === "assigned").length]));

await show(graph.transaction(() => { note(0).text = "undone"; throw new Error("failed"); }));
await show(graph.transaction(async () => { write("async"); }));
await show(graph.transaction(() => [note(0).text, notes.value.size()]));
await show(other.transaction(() => second.project.notes.value.size()));
await show(other.transaction(() => note(0)));
await show(graph.transaction(() => {
  const pinned = pin("old");
  peek(pinned);
  pinned.resolve().text = "new";
  return peek(pinned);
}));
await show(graph.transaction(() => notes.value.set(5n, note(0))));
await show(open({ data: "one" }));
await show(once(new Worker(new URL(import.meta.url)), "error").then(([error]) => error.message));
await Promise.all([graph.close(), other.close()]);
await show(graph.transaction(() => note(0)));`;

test("TypeScript's transactions save direct assignments, and refuse misuse", async () => {
  const app = new ScratchProject({ "project.gcl": PROGRAM, "main.ts": MAIN }).linkPackage();
  await app.build();
  cpSync(app.path("gen"), app.path("second/gen"), { recursive: true });
  const options = { bundle: true, packages: "external", format: "esm", platform: "node" } as const;
  buildSync({ ...options, entryPoints: [app.path("main.ts")], outfile: app.path("main.mjs") });
  expect(
    succeeded(await app.node(["main.mjs"]))
      .stdout.trim()
      .split("\n"),
  ).toEqual([
    "first",
    "[ 'late', 20000 ]",
    "failed",
    "a transaction takes a synchronous function, not an async one: await what it needs first, then start it",
    "[ 'late', 20001 ]",
    "0",
    "`project::notes` belongs to another project than the transaction that is running",
    "new",
    "the key 5n is no int: that is a whole number, or a bigint of 64 bits beyond ±(2^53 − 1)",
    "the graph in one is already open in this process; close it first",
    "the graph in one is already open in this process; close it first",
    "the graph in one has been closed",
  ]);
});
