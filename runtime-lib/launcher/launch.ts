// What `node dist/project.js …` does.
import { fstatSync } from "node:fs";
import { runBridge } from "../bridge.ts";
import { bufferOutput, flushOutput, OutputClosed, writeError, writeOutput } from "../host/output.ts";
import { settings } from "../host/settings.ts";
import { POOL_ROLE } from "../tasks/pool/messages.ts";
import { suggest } from "../text/suggest.ts";
import { BRIDGE_ROLE } from "../threads/bridge.ts";
import { assignment, setWorkerScript } from "../threads/workers.ts";
import type { Program } from "../types/program.ts";
import { COMMANDS } from "./commands.ts";
import { readDotenv } from "./dotenv.ts";
import { describeFailure } from "./failure.ts";
import { optionsHelp, resolveOptions, splitCommandLine } from "./options.ts";
import { joinPool } from "./routines.ts";
import { COMMAND_USAGE, type CommandName, helpColumns, UsageError } from "./usage.ts";

const FAILED = 1;
const MISUSED = 2;
/** What a shell reports for a program that SIGPIPE ended. */
const OUTPUT_CLOSED = 141;

/** The bundle's entry point. `bundle` is its path. */
export async function launch(program: Program, bundle: string): Promise<void> {
  // JavaScript's ten would be used up by the runtime's own frames.
  Error.stackTraceLimit = 64;
  // The bundle is also the script of its own threads.
  setWorkerScript(bundle);
  const given = assignment();
  if (given?.role === BRIDGE_ROLE) return runBridge(given.data);
  if (given?.role === POOL_ROLE) return joinPool(program, given.data);
  const code = await execute(program, process.argv.slice(2)).catch(report);
  process.exit(tryToWrite(flushOutput) ? code : code || FAILED);
}

async function execute(program: Program, args: readonly string[]): Promise<number> {
  const { operands, flags, wantsHelp, force } = splitCommandLine(args);
  const [name = "run", ...rest] = operands;
  if (wantsHelp || name === "help") {
    writeOutput(help());
    return 0;
  }
  const command = COMMANDS[knownCommand(name)];
  const dotenv = readDotenv();
  const options = resolveOptions(flags, process.env, dotenv);
  Object.assign(settings, { dotenv, zone: options.tz, log: options.log });
  bufferOutput(!fstatSync(1).isCharacterDevice());
  // A root file, as in `run project.gcl import`, has had its effect when the bundle was built.
  return command({ program, options, force, operands: rest[0]?.endsWith(".gcl") ? rest.slice(1) : rest });
}

function knownCommand(name: string): CommandName {
  if (Object.hasOwn(COMMANDS, name)) return name as CommandName;
  const meant = suggest(name, Object.keys(COMMANDS)) ?? `run ${name}`;
  throw new UsageError(`there is no command \`${name}\`; did you mean \`${meant}\`?`);
}

function help(): string {
  const rows = Object.entries(COMMAND_USAGE).map(
    ([name, { operands, summary }]) => [`${name} ${operands}`, summary] as const,
  );
  return `Usage: node project.js [command] [options]\n\nCommands:\n${helpColumns(rows)}\n${optionsHelp()}`;
}

function report(thrown: unknown): number {
  if (thrown instanceof OutputClosed) return OUTPUT_CLOSED;
  tryToWrite(flushOutput);
  tryToWrite(() => writeError(`error: ${describeFailure(thrown)}\n`));
  return thrown instanceof UsageError ? MISUSED : FAILED;
}

/** Once the work is done, a reader that has gone is no failure; a full disk is one. */
function tryToWrite(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (error instanceof OutputClosed) return true;
    console.error(`error: the output could not be written: ${(error as Error).message}`);
    return false;
  }
}
