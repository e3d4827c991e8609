import { mkdtempSync, rmSync } from "node:fs";
import path from "node:path";
import { OutputClosed, writeOutput } from "../host/output.ts";
import { suggest } from "../text/suggest.ts";
import type { Module } from "../types/module.ts";
import type { Program } from "../types/program.ts";
import type { Signature } from "../types/signature.ts";
import type { Invocation } from "./commands.ts";
import { type Runner, withRunner } from "./engine.ts";
import { describeFailure } from "./failure.ts";
import { UsageError } from "./usage.ts";

/** `test [name]`. Whatever `--data` says, the graph is a new one in a temporary folder. */
export async function test(invocation: Invocation): Promise<number> {
  const { program, operands, options } = invocation;
  const tests = selectTests(program, operands);
  const scratch = mkdtempSync(path.join(process.getBuiltinModule("node:os").tmpdir(), "gclc-graph-"));
  try {
    return await withRunner(
      { ...invocation, options: { ...options, data: path.join(scratch, "gcdata") } },
      async (runner) => {
        const suite = new Suite(runner);
        for (const module of program.modules) await suite.runModule(module, tests);
        writeOutput(`${suite.passed} passed, ${suite.failed} failed\n`);
        return suite.failed === 0 ? 0 : 1;
      },
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** All tests, or those that go by one of `names`, as a function or as a module. */
function selectTests(program: Program, names: readonly string[]): Signature[] {
  const tests = program.functions.filter((signature) => signature.annotation("test") !== undefined);
  const namesOf = ({ name, localName, qualifiedName, module }: Signature): string[] => [
    name,
    localName,
    qualifiedName,
    module.name,
  ];
  const wanted = names.map((name) => name.replaceAll(".", "::"));
  const known = tests.flatMap(namesOf);
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const meant = suggest(unknown, known);
    throw new UsageError(`there is no test \`${unknown}\`${meant ? `; did you mean \`${meant}\`?` : ""}`);
  }
  return wanted.length === 0 ? tests : tests.filter((each) => namesOf(each).some((name) => wanted.includes(name)));
}

class Suite {
  passed = 0;
  failed = 0;

  constructor(private readonly runner: Runner) {}

  async runModule(module: Module, selected: readonly Signature[]): Promise<void> {
    const tests = selected.filter((each) => each.module === module);
    if (tests.length === 0) return;
    const hook = (name: string): Signature | undefined => module.functions.find((each) => each.name === name);
    if (!(await this.succeeds(hook("setup")))) {
      for (const each of tests) reportFailure(each, "not run, because setup failed");
      this.failed += tests.length;
      return;
    }
    for (const each of tests) {
      if (await this.succeeds(each)) {
        writeOutput(`ok     ${each.qualifiedName}\n`);
        this.passed++;
      } else this.failed++;
    }
    if (!(await this.succeeds(hook("teardown")))) this.failed++;
  }

  /** Runs a function, if there is one, as a transaction, and reports it if it or one of its tasks fails. */
  private async succeeds(signature: Signature | undefined): Promise<boolean> {
    if (signature === undefined) return true;
    try {
      await this.runner.call({ name: signature.qualifiedName, texts: [] });
      const failures = await this.runner.finishTasks();
      if (failures.length > 0) throw failures[0];
      return true;
    } catch (error) {
      if (error instanceof OutputClosed) throw error;
      reportFailure(signature, describeFailure(error));
      return false;
    }
  }
}

function reportFailure({ qualifiedName }: Signature, reason: string): void {
  writeOutput(`FAILED ${qualifiedName}\n${reason.replace(/^/gm, "  ")}\n`);
}
