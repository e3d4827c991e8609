// Runs the examples of the manual. Each `gcl` block is a program; a `ts` block after it imports it; a `text` block
// after those is what it prints.
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { ROOT, ScratchProject, succeeded } from "./support/project.ts";
import { typeCheck } from "./support/typescript.ts";

const PAGES = ["README.md", "docs/language.md", "docs/typescript.md", "docs/tasks.md"];

function examplesOf(page) {
  const blocks = [...fs.readFileSync(path.join(ROOT, page), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  return blocks.flatMap(([, language, gcl], i) => {
    if (language !== "gcl") return [];
    const script = blocks[i + 1]?.[1] === "ts" ? blocks[i + 1][2] : undefined;
    const output = blocks[i + (script ? 2 : 1)];
    return [{ page, start: gcl.split("\n")[0], gcl, script, printed: output?.[1] === "text" ? output[2] : undefined }];
  });
}

async function runScript(project, script) {
  project.linkPackage().write({ "main.ts": script });
  expect(await typeCheck(project)).toBe("");
  const options = { bundle: true, packages: "external", format: "esm", platform: "node", target: "node20" } as const;
  buildSync({ ...options, absWorkingDir: project.dir, entryPoints: ["main.ts"], outfile: "main.js" });
  return project.node(["main.js"]);
}

test.each(PAGES.flatMap(examplesOf))("$page: $start", async ({ gcl, script, printed }) => {
  const project = new ScratchProject(gcl);
  expect(succeeded(await project.gclc(["build"])).stderr).not.toContain("warning");
  const { stdout } = succeeded(await (script ? runScript(project, script) : project.bundle([])));
  expect(stdout).toBe(printed);
});
