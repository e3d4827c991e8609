// The commands of `gclc`. Each loads what it needs when it runs, so that the quick ones stay quick.
import { createRequire } from "node:module";
import type { Command } from "commander";
import { VERSION } from "../compiler/installation.ts";
import { optionsHelp } from "../runtime-lib/launcher/options.ts";
import { COMMAND_USAGE, UsageError } from "../runtime-lib/launcher/usage.ts";
import type { BuildFlags, CheckFlags } from "./flags.ts";

// An `import` would start Node's scanner of CommonJS exports, which takes longer than loading commander does.
const commander: typeof import("commander") = createRequire(import.meta.url)("commander");

const MISUSED = 2;

/** commander would drop a `--`, which the program's own arguments need to keep: so this holds it and what follows. */
let verbatim: string[] = [];

const gclc = new commander.Command("gclc")
  .description("Compiles GCL to TypeScript and JavaScript, and runs it on a persistent graph.")
  .version(VERSION)
  .enablePositionalOptions()
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : MISUSED));

function projectCommand(name: string, summary: string): Command {
  const dialect = new commander.Option("--dialect <generation>", "override the detected dialect").choices(["6", "7"]);
  return gclc.command(name).description(summary).addOption(dialect);
}

function buildingCommand(name: string, summary: string): Command {
  return projectCommand(name, summary)
    .option("--out-dir <folder>", "where the bundle goes (default: the project's dist)")
    .option("--gen-dir <folder>", "where the TypeScript goes (default: the project's gen)");
}

gclc
  .command("new")
  .description("start a small project in a new folder")
  .argument("<dir>")
  .action(async (directory: string) => (await import("./new.ts")).newCommand(directory));

buildingCommand("build", "check a project, and write its TypeScript and its bundle")
  .argument("[dir]", "the project's folder, or its root file", ".")
  .option("-w, --watch", "build again whenever a source changes")
  .action(async (place: string, flags: BuildFlags) => (await import("./build.ts")).buildCommand(place, flags));

projectCommand("check", "report the errors and warnings of a project and its tests")
  .argument("[dir]", "the project's folder, or its root file", ".")
  .addOption(
    new commander.Option("--format <format>", "how they are written").choices(["text", "json"]).default("text"),
  )
  .option("--strict", "fail on a warning too")
  .action(async (place: string, flags: CheckFlags) => (await import("./check.ts")).checkCommand(place, flags));

for (const [name, { operands, summary }] of Object.entries(COMMAND_USAGE)) {
  const command = name === "test" ? projectCommand(name, summary) : buildingCommand(name, summary);
  if (name === "serve") command.option("-w, --watch", "build and restart whenever a source changes");
  command
    .usage(`[options] ${operands}`)
    .allowUnknownOption()
    .allowExcessArguments()
    .addHelpText("after", () => `\n${optionsHelp()}`)
    .action(async (flags: BuildFlags) =>
      (await import("./run.ts")).runCommand(name, [...command.args, ...verbatim], flags),
    );
}

export async function runCommandLine(all: readonly string[]): Promise<void> {
  const args = [...all];
  verbatim = args.includes("--") ? args.splice(args.indexOf("--")) : [];
  try {
    await gclc.parseAsync(Object.hasOwn(COMMAND_USAGE, args[0]) ? args : all, { from: "user" });
  } catch (error) {
    (await import("./report.ts")).reportFailure(error);
    process.exitCode = error instanceof UsageError ? MISUSED : 1;
  }
}
