import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { diskFiles, memoryFiles } from "../../../compiler/project/files.ts";
import { loadProject } from "../../../compiler/project/load.ts";
import { diagnosticsToJson } from "../../../compiler/source/render.ts";

const load = (files, options?) => loadProject(memoryFiles(files), options);
const paths = (project) => project.modules.map(({ tree }) => tree.file.path);
const problems = (files) =>
  diagnosticsToJson(load(files).diagnostics).map((d) => `${d.file}:${d.line}:${d.column} ${d.message}`);

test("loads included folders and libraries, and tests only when asked", () => {
  const files = {
    "project.gcl": '@include("./src/"); @include("src"); @library("units", "1.0"); @library("algebra");',
    "src/z.gcl": "",
    "src/deep/a.gcl": "",
    "src/a_test.gcl": "",
    "lib/units/units.gcl": "",
    "other/unused.gcl": "",
  };
  const project = load(files);
  expect(paths(project)).toEqual(["project.gcl", "lib/units/units.gcl", "src/deep/a.gcl", "src/z.gcl"]);
  expect(project.modules.filter((module) => module.fromLibrary).map(({ name }) => name)).toEqual(["units"]);
  expect([...project.libraries]).toEqual(["std", "algebra"]);
  expect(project.diagnostics).toEqual([]);
  expect(paths(load(files, { tests: true }))).toContain("src/a_test.gcl");
});

test("an installed copy of a built-in library is ignored", () => {
  expect(paths(load({ "project.gcl": '@library("std"); @include(".");', "lib/std/core.gcl": "???" }))).toEqual([
    "project.gcl",
  ]);
});

test("reports what cannot be loaded", () => {
  expect(problems({})).toEqual(["project.gcl:1:1 there is no `project.gcl` in this folder"]);
  expect(
    problems({
      "project.gcl": '@include("no");\n@include(1);\n@library("kafka");\n@include("a");',
      "a/x.gcl": "",
      "a/b/x.gcl": "",
    }),
  ).toEqual([
    "a/x.gcl:1:1 there is already a module `x`, in `a/b/x.gcl`",
    "project.gcl:1:10 there is no folder `no` to include",
    "project.gcl:2:1 `@include` takes the name of a folder",
    "project.gcl:3:10 the library `kafka` is neither built in nor in `lib/`",
  ]);
});

test.each([
  ["fn main() {}", 7],
  ['@library("std", "6.10.0");', 6],
  ['@library("std", "7.0.0"); use util;', 7],
  ['@library("std"); use util;', 6],
  ["task t() {}", 6],
  ["type T { @write static fn f() {} }", 6],
  ["fn f() { if (true) { g(nodeTime<int>::new()); } }", 6],
  ["@write fn f() { node::new(node<int> { 1 }); }", 7],
  ["fn f() { time::new(1, DurationUnit::seconds); }", 7],
])("%s is dialect %i", (text, dialect) => expect(load({ "project.gcl": text }).dialect).toBe(dialect));

test("a given dialect wins", () => expect(load({ "project.gcl": "use io;" }, { dialect: 7 }).dialect).toBe(7));

test("on disk, follows links once, passes over hidden files, and reads any line ending", () => {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), "gclc-"));
  fs.mkdirSync(path.join(directory, "src"));
  fs.writeFileSync(path.join(directory, "src/a.gcl"), "a\rb\r\n");
  fs.writeFileSync(path.join(directory, "src/._a.gcl"), "");
  fs.symlinkSync(".", path.join(directory, "src/circle"));
  fs.symlinkSync("gone", path.join(directory, "src/dangling.gcl"));
  expect(diskFiles(directory).list("src")).toEqual(["src/a.gcl"]);
  expect(diskFiles(directory).read("src/a.gcl")).toBe("a\nb\r\n");
  expect(diskFiles(directory).read("src")).toBeUndefined();
  fs.rmSync(directory, { recursive: true });
});
