// GCL projects in temporary folders, built and run through the real command line. They need `npm run build` first.
//
//   const app = compiled(`fn twice(n: int) { println(n * 2); }`);
//   test("doubles", async () => expect(await app.lines("twice", "4")).toEqual(["8"]));
import { type ChildProcess, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");
export const GCLC = path.join(ROOT, "lib/cli/main.cjs");

/** Files by path, or just the text of `project.gcl`. */
export type Files = string | Record<string, string | Uint8Array>;
type Environment = Record<string, string>;

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  readonly child: ChildProcess;
  readonly done: Promise<Outcome>;
  /** Waits until its output, of either kind, matches. */
  seen(pattern: RegExp): Promise<RegExpExecArray>;
}

const folders: string[] = [];
const running = new Set<Running>();

afterAll(async () => {
  for (const { child } of running) child.kill("SIGKILL");
  await Promise.all([...running].map(({ done }) => done));
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder that goes when the test file ends, along with any process still running. */
export class ScratchProject {
  readonly dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "gclc-")));

  constructor(files: Files = {}) {
    folders.push(this.dir);
    this.write(files);
  }

  path(file: string): string {
    return path.join(this.dir, file);
  }

  write(files: Files): this {
    for (const [file, content] of Object.entries(typeof files === "string" ? { "project.gcl": files } : files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), content);
    }
    return this;
  }

  read(file: string): string {
    return fs.readFileSync(this.path(file), "utf8");
  }

  has(file: string): boolean {
    return fs.existsSync(this.path(file));
  }

  /** Makes `gclc`, Node's types and `others` importable from here, as in a project that has installed them. */
  linkPackage(...others: string[]): this {
    fs.mkdirSync(this.path("node_modules"));
    fs.symlinkSync(ROOT, this.path("node_modules/gclc"), "junction");
    for (const name of ["@types", ...others]) {
      fs.symlinkSync(path.join(ROOT, "node_modules", name), this.path(`node_modules/${name}`), "junction");
    }
    return this;
  }

  /** Throws with the diagnostics if the build fails. */
  async build(...flags: string[]): Promise<this> {
    succeeded(await this.gclc(["build", ...flags]));
    return this;
  }

  /** `run fn args…` on the bundle. */
  run(fn: string, ...args: string[]): Promise<Outcome> {
    return this.bundle(["run", fn, ...args]);
  }

  /** The lines that a function prints. Throws with its error if it fails. */
  async lines(fn: string, ...args: string[]): Promise<string[]> {
    const { stdout } = succeeded(await this.run(fn, ...args));
    return stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n");
  }

  /** The error output of a function. Throws if it does not fail. */
  async failure(fn: string, ...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.run(fn, ...args);
    if (code === 0) throw new Error(`\`${fn}\` did not fail, and printed:\n${stdout}`);
    return stderr;
  }

  bundle(args: string[], environment?: Environment): Promise<Outcome> {
    return this.node(["dist/project.js", ...args], environment);
  }

  gclc(args: string[], environment?: Environment): Promise<Outcome> {
    return this.node([GCLC, ...args], environment);
  }

  node(args: string[], environment?: Environment): Promise<Outcome> {
    return this.start(args, environment).done;
  }

  /** Starts `node args…` in this folder. */
  start(args: string[], environment: Environment = {}): Running {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GREYCAT_"));
    const env = { ...Object.fromEntries(inherited), ...environment };
    return follow(spawn(process.execPath, args, { cwd: this.dir, env }));
  }
}

/** A project that is built once, before the tests of the file or the `describe` in which this is called. */
export function compiled(files: Files, ...flags: string[]): ScratchProject {
  const project = new ScratchProject(files);
  beforeAll(() => project.build(...flags));
  return project;
}

/** A copy of a project in `fixtures/`, without what building and running it there have left. */
export function copyOf(fixture: string): ScratchProject {
  const project = new ScratchProject();
  const isSource = (file: string): boolean => !/[\\/](gen|dist|gcdata|files|\.env)$/.test(file);
  fs.cpSync(path.join(ROOT, "fixtures", fixture), project.dir, { recursive: true, filter: isSource });
  return project;
}

export function succeeded(outcome: Outcome): Outcome {
  if (outcome.code !== 0) throw new Error(`exit code ${outcome.code}\n${outcome.stdout}${outcome.stderr}`);
  return outcome;
}

function follow(child: ChildProcess): Running {
  const outcome: Outcome = { code: null, stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]!.setEncoding("utf8").on("data", (text) => {
      outcome[name] += text;
    });
  }
  const done = new Promise<Outcome>((resolve) => {
    child.on("close", (code) => {
      running.delete(handle);
      resolve(Object.assign(outcome, { code }));
    });
  });
  async function seen(pattern: RegExp): Promise<RegExpExecArray> {
    for (;;) {
      const match = pattern.exec(outcome.stdout + outcome.stderr);
      if (match) return match;
      if (!running.has(handle))
        throw new Error(`ended without printing ${pattern}\n${outcome.stdout}${outcome.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }
  const handle = { child, done, seen };
  running.add(handle);
  return handle;
}
