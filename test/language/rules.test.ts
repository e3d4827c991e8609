// Runs the projects of GCL tests in fixtures/, and checks the TypeScript that they compile to.
import fs from "node:fs";
import { copyOf, succeeded } from "../support/project.ts";
import { typeCheck } from "../support/typescript.ts";

describe.each(["language", "language-6"])("fixtures/%s", (fixture) => {
  const project = copyOf(fixture);

  test("passes its own tests", async () => {
    const sources = fs.readdirSync(project.dir, { recursive: true }).filter((file) => file.endsWith(".gcl"));
    const count = sources.flatMap((file) => project.read(file).match(/^@test/gm) ?? []).length;
    const { stdout } = await project.gclc(["test"]);
    expect(stdout.split("\n").filter((line) => !line.startsWith("ok "))).toEqual([`${count} passed, 0 failed`, ""]);
  });

  test("compiles to strict TypeScript", async () => {
    await project.linkPackage().build();
    expect(await typeCheck(project)).toBe("");
  });
});

test.each(["cycle_a", "cycle_b"])("a cycle of modules loads from %s", async (first) => {
  const project = await copyOf("language").linkPackage().build();
  project.write({
    "main.ts": `import "./gen/modules/${first}.js"; import { Tip } from "./gen/modules/cycle_a.js"; console.log(new Tip().grown());`,
  });
  const { outputFiles } = require("esbuild").buildSync({
    entryPoints: [project.path("main.ts")],
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20",
    write: false,
  });
  expect(succeeded(await project.write({ "main.mjs": outputFiles[0].text }).node(["main.mjs"])).stdout).toBe("8\n");
});
