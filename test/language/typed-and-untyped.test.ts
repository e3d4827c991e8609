// Types only make a program faster. Here random programs run twice: as written, and with `any?` for the type of every
// local, parameter, result and field, which leaves each decision to the runtime's dynamic operations.
import { compiled } from "../support/project.ts";
import { typeCheck } from "../support/typescript.ts";
import { PRELUDE } from "./random-expressions.ts";
import { randomFunction, typed, untyped } from "./random-program.ts";

const FIRST_SEED = Number(process.env.SEED ?? 1);
const names = Array.from({ length: 60 }, (_, i) => `seed_${FIRST_SEED + i}`);
const functions = names.map((name, i) => randomFunction(name, FIRST_SEED + i));

const source = `${PRELUDE}
${functions.join("")}
fn main() {
  for (_, each in [${names.join(", ")}]) {
    var log = Array<String> {};
    try { each(log); } catch (e) { log.add("\${e.message}"); }
    println(log);
  }
}`;
const versions = [compiled(typed(source)), compiled(untyped(source))];

test("a program gives the same results without its types", async () => {
  const [withTypes, without] = await Promise.all(versions.map((version) => version.lines("main")));
  expect(withTypes.join("").length).toBeGreaterThan(10_000);
  for (const [i, text] of functions.map(typed).entries()) {
    expect({ text, log: withTypes[i] }).toEqual({ text, log: without[i] });
  }
});

test("both versions compile to strict TypeScript", async () => {
  for (const version of versions) expect(await typeCheck(version.linkPackage())).toBe("");
});
