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

const placeOf = (line) => line.split(" ", 2).join(" ");

/** For each type, the first line that should not have been printed, beside the one that should. */
function differences(lines) {
  const wanted = new Map(expected.map((line) => [placeOf(line), line]));
  const wrong = normalised(lines).filter((line) => line !== wanted.get(placeOf(line)));
  const firsts = wrong.filter((line, i) => line.split(" ")[0] !== wrong[i - 1]?.split(" ")[0]);
  return firsts.map((line) => ({ expected: wanted.get(placeOf(line)), received: line }));
}

function expectSame(lines) {
  expect(differences(lines)).toEqual([]);
  expect(lines.length).toBeGreaterThanOrEqual(expected.length);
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
  expectSame(await app.lines("through_any"));
});

test("a clone goes on as its original would have, and leaves it alone", async () => {
  expectSame(await app.lines("on_clones"));
});

test("each survives the graph and keeps working, with every change in place saved", async () => {
  // Three processes, so that nothing but the store carries a value from one to the next.
  await app.lines("store");
  expectSame([...(await app.lines("change")), ...(await app.lines("go_on"))]);
});
