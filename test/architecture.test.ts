// Guards the direction of imports that docs/architecture.md states.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = path.resolve(fileURLToPath(import.meta.url), "../..");
const STAGES = ["source", "syntax", "project", "names", "check", "emit", "library"];

const sources = ["compiler", "runtime-lib", "cli"]
  .flatMap((top) =>
    fs.readdirSync(path.join(ROOT, top), { recursive: true }).map((file) => `${top}/${file.replaceAll("\\", "/")}`),
  )
  .filter((file) => /\.tsx?$/.test(file) && !file.endsWith(".gen.ts"));

/** Every import of one of our files, of types too, as [importer, imported]. */
const imports = sources.flatMap((file) =>
  [
    ...fs
      .readFileSync(path.join(ROOT, file), "utf8")
      .matchAll(/^(?:import|export|\})[^"\n;]*from "(\.[^"]+)"|await import\("(\.[^"]+)"\)/gm),
  ].map((match) => [file, path.posix.join(path.posix.dirname(file), match[1] ?? match[2])]),
);

const breaking = (isWrong) => imports.filter(([from, to]) => isWrong(from, to)).map((pair) => pair.join(" -> "));

test("the runtime imports nothing from the compiler or the command line", () => {
  expect(imports.length).toBeGreaterThan(1000);
  expect(breaking((from, to) => from.startsWith("runtime-lib/") && !to.startsWith("runtime-lib/"))).toEqual([]);
  expect(breaking((from, to) => from.startsWith("compiler/") && to.startsWith("cli/"))).toEqual([]);
});

test("each stage of the compiler reads only the ones before it", () => {
  const stageOf = (file) => (file.startsWith("compiler/") ? STAGES.indexOf(file.split("/")[1]) : -1);
  expect(breaking((from, to) => stageOf(from) >= 0 && stageOf(to) > stageOf(from))).toEqual([]);
});

test("no folders of the runtime import each other in a cycle", () => {
  const folderOf = (file) => /^runtime-lib\/((std|algebra)\/[^/]+|[^/]+)\//.exec(file)?.[1];
  const edges = new Map();
  for (const [from, to] of imports) {
    const [a, b] = [folderOf(from), folderOf(to)];
    if (a && b && a !== b) edges.set(a, (edges.get(a) ?? new Map()).set(b, `${from} -> ${to}`));
  }
  const cycleFrom = (start) => {
    const ways = new Map([[start, []]]);
    for (const [folder, way] of ways) {
      for (const [next, step] of edges.get(folder) ?? []) {
        if (next === start) return [[...way, step].sort().join(", ")];
        if (!ways.has(next)) ways.set(next, [...way, step]);
      }
    }
    return [];
  };
  expect([...new Set([...edges.keys()].flatMap(cycleFrom))]).toEqual([]);
});
