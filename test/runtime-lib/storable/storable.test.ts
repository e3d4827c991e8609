// One test for every storable type of every library, found from the declarations. It does not know what a method
// should give: only that it gives the same through an `any`, on a clone, and on a value that is stored in the graph.
import fs from "node:fs";
import { modulesByLibrary } from "../../../compiler/library/check.ts";
import { compiled } from "../../support/project.ts";
import { casesOf, moduleOf } from "./cases.ts";

const cases = casesOf(modulesByLibrary());
const app = compiled({
  "project.gcl": fs.readFileSync(new URL("project.gcl", import.meta.url), "utf8"),
  "src/cases.gcl": moduleOf(cases),
});

/** Node handles differ from one run to the next. */
const normalised = (lines) => lines.map((line) => line.replace(/"[0-9a-f]{16}"/g, "…")).sort();

let expected: string[];

beforeAll(async () => {
  expected = normalised(await app.lines("main"));
});

/** For each type, the first line that should not have been printed, beside the one that should. */
function differences(lines) {
  const place = (line) => line.split(" ", 2).join(" ");
  const [wanted, found] = [expected, normalised(lines)].map((all) => new Map(all.map((line) => [place(line), line])));
  const wrong = [...new Set([...wanted.keys(), ...found.keys()])].filter((key) => wanted.get(key) !== found.get(key));
  const firsts = wrong.filter((key, i) => key.split(" ")[0] !== wrong[i - 1]?.split(" ")[0]);
  return firsts.map((key) => ({ expected: wanted.get(key), received: found.get(key) }));
}

test("every storable type has a sample on which a method works; if not, add one to samples.ts", () => {
  const works = ({ name, calls }) =>
    calls.length === 0 ||
    calls.some((_, step) =>
      expected.some((line) => line.startsWith(`${name} 0.${step} `) && !line.includes(" error: ")),
    );
  expect(cases.filter((each) => each.making === undefined || !works(each)).map(({ name }) => name)).toEqual([]);
  expect(cases.map(({ name }) => name)).toEqual(expect.arrayContaining(["core::Tensor", "util::Random", "ml::PCA"]));
});

test("no step ends in a JavaScript error", () => {
  expect(
    expected.filter((line) => /undefined|is not (a function|iterable)|Cannot (read|set|convert|mix)/.test(line)),
  ).toEqual([]);
});

test("each works the same through an `any`", async () => {
  expect(differences(await app.lines("through_any"))).toEqual([]);
});

test("a clone goes on as its original would have, and leaves it alone", async () => {
  expect(differences(await app.lines("on_clones"))).toEqual([]);
});

test("each survives the graph and keeps working, with every change in place saved", async () => {
  await app.lines("store");
  const steps = Math.max(...cases.map((each) => each.steps.length));
  const lines = [];
  // A process for each step: nothing but the store carries a value from one to the next.
  for (let step = -1; step < steps; step++) lines.push(...(await app.lines("in_graph", "0", `${step}`, `${step}`)));
  lines.push(...(await app.lines("in_graph", "1", "-1", `${steps}`)));
  expect(differences(lines)).toEqual([]);
});
