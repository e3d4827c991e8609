import fs from "node:fs";
import path from "node:path";
import { compiled, ROOT } from "../../support/project.ts";

const guide = fs.readFileSync(path.join(ROOT, "docs/algebra.md"), "utf8");
const examples = [...guide.matchAll(/```gcl\n@library\("algebra"\);\n(.*?)```/gs)].map(([, source]) => source);

const app = compiled(
  `@library("algebra");${examples.map((each, i) => each.replace("fn main", `fn example${i}`)).join("")}`,
);

test.each([...examples.keys()])("example %d of the guide prints what its comments say", async (i) => {
  const expected = [...examples[i].matchAll(/println\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  expect(expected).not.toEqual([]);
  expect(await app.lines(`example${i}`)).toEqual(expected);
});
