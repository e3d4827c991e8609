// Types only make a program faster. Here random programs run twice: as written, and with every local an `any?`, which
// leaves each decision to the runtime's dynamic operations.
import { compiled } from "../support/project.ts";
import { typeCheck } from "../support/typescript.ts";
import { PRELUDE, randomBody } from "./random-program.ts";

const FIRST_SEED = Number(process.env.SEED ?? 1);
const bodies = Array.from({ length: 50 }, (_, i) => randomBody(FIRST_SEED + i));

const version = (name) => `
${bodies.map((body, i) => `fn ${name}_${i}(log: Array<String>) ${body[name]}`).join("")}
fn ${name}() { for (_, each in [${bodies.map((_, i) => `${name}_${i}`).join(", ")}]) { report(each); } }`;

const app = compiled(`${PRELUDE}
fn report(each: function) {
  var log = Array<String> {};
  try { each(log); } catch (e) { log.add("\${e.message}"); }
  println(log);
}
${version("typed")}
${version("untyped")}`);

test("a program gives the same results without its types", async () => {
  const [typed, untyped] = await Promise.all([app.lines("typed"), app.lines("untyped")]);
  expect(typed.join("").length).toBeGreaterThan(10_000);
  for (const [i, body] of bodies.entries()) {
    expect({ source: body.typed, log: typed[i] }).toEqual({ source: body.typed, log: untyped[i] });
  }
});

test("both versions compile to strict TypeScript", async () => {
  expect(await typeCheck(app.linkPackage())).toBe("");
});
