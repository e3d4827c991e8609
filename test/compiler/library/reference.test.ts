import fs from "node:fs";
import { modulesByLibrary } from "../../../compiler/library/check.ts";
import { referencePages } from "../../../compiler/library/reference.ts";

const folder = new URL("../../../docs/reference/", import.meta.url);
const pages = referencePages(modulesByLibrary());

test("docs/reference is current; if not, run `npm run docs`", () => {
  const written = (name) => fs.readFileSync(new URL(name, folder), "utf8").replaceAll("\r\n", "\n");
  expect(fs.readdirSync(folder).sort()).toEqual([...pages.keys()].sort());
  expect([...pages.keys()].filter((name) => written(name) !== pages.get(name))).toEqual([]);
});

test("a member is shown with its comment, or with that of the member it implements", () => {
  const section = pages.get("util.md").split("\n## LinearQuantizer\n")[1].split("\n## ")[0];
  expect(section).toContain("`type LinearQuantizer<T> extends Quantizer<T>`");
  expect(section).toContain("| `bins: int` | The number of slots. |");
  expect(section).toContain("| `fn quantize(value: T): int` | The slot of `value`, or -1 if it has none. |");
});

test("what projects cannot name is left out", () => {
  expect(pages.get("util.md")).not.toMatch(/DenseQuantizer|ExactHistogram|packed/);
});

test("every link of the index leads to a heading", () => {
  const links = [...pages.get("README.md").matchAll(/\[(\w+)\]\((\w+\.md)#/g)];
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter(([, title, file]) => !pages.get(file).includes(`\n## ${title}\n`))).toEqual([]);
});
