import type { Program } from "../types/program.ts";
import { backup, defrag, restore, stats, verify } from "./admin.ts";
import type { Options } from "./options.ts";
import { run } from "./run.ts";
import { serve } from "./serve.ts";
import { test } from "./test.ts";
import type { CommandName } from "./usage.ts";
import { token, user } from "./users.ts";

export interface Invocation {
  readonly program: Program;
  /** What follows the command's name, without the options. */
  readonly operands: readonly string[];
  readonly options: Options;
  /** `--force`: the command may destroy data. It is no option, so that the environment cannot give it. */
  readonly force: boolean;
}

/** Gives the exit code. What it throws is reported; the process ends when it has settled. */
export type Command = (invocation: Invocation) => Promise<number>;

/** A new command gets a line here, and one in `COMMAND_USAGE`. */
export const COMMANDS: Readonly<Record<CommandName, Command>> = {
  run,
  serve,
  test,
  user,
  token,
  backup,
  restore,
  verify,
  stats,
  defrag,
};
