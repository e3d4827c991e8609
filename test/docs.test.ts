// Runs the examples of the manual. Each `gcl` block is a program; a `ts` block after it imports it; a `text` block
// after those is what it prints.
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { ROOT, ScratchProject, succeeded } from "./support/project.ts";
import { Served } from "./support/server.ts";
import { typeCheck } from "./support/typescript.ts";

const PAGES = ["README.md", "docs/language.md", "docs/typescript.md", "docs/tasks.md"];

const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const blocksOf = (page) => [...read(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)];
const codeOf = (page, language) => blocksOf(page).flatMap(([, each, code]) => (each === language ? [code] : []));

function examplesOf(page) {
  const blocks = blocksOf(page);
  return blocks.flatMap(([, language, gcl], i) => {
    if (language !== "gcl") return [];
    const script = blocks[i + 1]?.[1] === "ts" ? blocks[i + 1][2] : undefined;
    const output = blocks[i + (script ? 2 : 1)];
    return [{ page, start: gcl.split("\n")[0], gcl, script, printed: output?.[1] === "text" ? output[2] : undefined }];
  });
}

async function runScript(project, script, environment = {}) {
  project.linkPackage().write({ "main.ts": script });
  expect(await typeCheck(project)).toBe("");
  const options = { bundle: true, packages: "external", format: "esm", platform: "node", target: "node20" } as const;
  buildSync({ ...options, absWorkingDir: project.dir, entryPoints: ["main.ts"], outfile: "main.js" });
  return project.node(["main.js"], environment);
}

test.each(PAGES.flatMap(examplesOf))("$page: $start", async ({ gcl, script, printed }) => {
  const project = new ScratchProject(gcl);
  expect(succeeded(await project.gclc(["build"])).stderr).not.toContain("warning");
  const { stdout } = succeeded(await (script ? runScript(project, script) : project.bundle([])));
  expect(stdout).toBe(printed);
});

test("the server's example answers the client's", async () => {
  const project = await new ScratchProject(codeOf("docs/server.md", "gcl")[0]).build();
  const server = await Served.start(project);
  const script = codeOf("docs/server.md", "ts")[0].replace("http://127.0.0.1:8080", server.url);
  succeeded(await runScript(project, script, { TOKEN: server.token }));
  expect(await server.call("record", "north", 0.1)).toBe(0.8);
  await server.stop();
});

test("the compiler's example checks and builds", async () => {
  const project = new ScratchProject({ "twin/project.gcl": "fn main() {}" });
  const { stdout } = succeeded(await runScript(project, codeOf("docs/command-line.md", "ts")[0]));
  expect([stdout, project.has("public/server/project.js")]).toEqual(["false 1\n", true]);
});

test("the import's example reads a file, and reports a bad row as shown", async () => {
  const rows = "at,meter,kwh\n25/03/2024 14:30,pump,12.75\nsoon,fan,1\n";
  const project = new ScratchProject({ "project.gcl": codeOf("docs/importing.md", "gcl")[0], "readings.csv": rows });
  const [first, second] = await (await project.build()).lines("main");
  expect(first).toBe("pump used 12.75 kWh at 2024-03-25T13:30:00Z");
  expect(JSON.parse(second.slice(second.indexOf('"')))).toBe(codeOf("docs/importing.md", "text")[0].trim());
});

/** As GitHub makes them: a heading that repeats another gets a number. */
function anchorsOf(page) {
  const slugs = [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function brokenLinksOf(page) {
  return [...read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(([link, file, anchor]) => {
    const target = file === "" ? page : path.join(path.dirname(page), file);
    const leads = fs.existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
    return leads ? [] : [`${page}: ${link}`];
  });
}

test("every link leads to a file, and to a heading in it", () => {
  const names = fs.readdirSync(path.join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
  expect(["README.md", ...names.map((name) => `docs/${name}`)].flatMap(brokenLinksOf)).toEqual([]);
});
